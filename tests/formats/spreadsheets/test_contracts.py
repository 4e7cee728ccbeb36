"""Terms, joint SLAs, design choices and groups in spreadsheets."""

import json
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.exporting import write_model
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Basis, PartKind
from a2thos_gui.model.groups import Group
from a2thos_gui.model.terms import HourCount, JointSla, Terms
from a2thos_gui.periods.frames import Frame
from tests.contract_samples import random_document
from tests.formats.importing_support import AWKWARD_NAMES, imported, random_model
from tests.formats.spreadsheets.sheet_support import doubted
from tests.support import ROOT

HOURS = [(), ("Mon-Fri 08:00-18:00",), ("Sat 22:00-02:00", "Wed 01:00-02:30"), ("Mon-Sun 00:00-24:00",)]


def with_every_key(model, chance):
    def maybe(*values):
        return chance.choice([None, *values])

    def terms():
        allowance = maybe(HourCount(0), HourCount(4), HourCount(1, 3), HourCount(1, 7))
        full = Terms(chance.choice(HOURS), chance.choice(HOURS), allowance, chance.random() < 0.7)
        return maybe(None, Terms(), full, full)

    def with_terms(offers):
        return tuple(it.replace(terms=terms()) for it in offers)

    nodes = [
        node.replace(
            terms=terms(),
            options=with_terms(node.options),
            service_hours=chance.choice(HOURS),
            optional=chance.random() < 0.3,
            left_out=chance.random() < 0.2,
            basis=maybe(*Basis),
            downtime_cost=maybe(None, Decimal(0), Decimal("1.500"), Decimal(2000)),
            measured=maybe(None, Fraction(1), Fraction(1000, 1001)),
            kind=maybe(*PartKind),
            doubts=maybe(("=Check this.", "And this; too.")) or (),
            log_names=maybe(("none",), ("a, b", "007")) or (),
            note=maybe("Depends on the maintenance crew") or node.note,
        )
        for node in model.nodes.values()
    ]
    parts = [node.id for node in nodes if not node.virtual]
    names = chance.sample(AWKWARD_NAMES, 3)
    return model.with_nodes(nodes).replace(
        catalogues={
            name: it.replace(levels=with_terms(it.levels), terms=terms()) for name, it in model.catalogues.items()
        },
        joint_slas=tuple(
            JointSla(
                name=name,
                parts=tuple(chance.sample(parts, min(2, len(parts)))),
                availability=Fraction(999, 1001),
                per=maybe(Frame.YEAR),
            )
            for name in names[: chance.randint(0, 2)]
        ),
        groups=(Group(names[0], parent=names[1]), Group(names[1], tuple(model.nodes)[::-2], collapsed=True))[
            chance.randint(0, 2) :
        ],
        basis=chance.choice(list(Basis)),
        common_cause=chance.choice([Fraction(0), Fraction(1), Fraction("0.05"), Fraction(1, 3)]),
        time_zone=maybe("Europe/Amsterdam") or "",
        doubts=maybe(("One.", "Two,\nlines.")) or (),
    )


def there_and_back(model, path):
    return write_model(model, path), read_model([path]).model


@pytest.mark.parametrize(("suffix", "seeds"), [("csv", 120), ("xlsx", 15)])
def test_every_key_comes_back(tmp_path, suffix, seeds):
    for seed in range(seeds):
        model = with_every_key(random_model(seed), random.Random(seed))
        assert there_and_back(model, tmp_path / f"model.{suffix}") == ([], model), seed


def test_the_verdicts_come_back(tmp_path):
    for seed in range(15):
        model = model_file.loads(json.dumps(random_document(seed, design=True)))
        ours, theirs = analyse(model).nodes, analyse(there_and_back(model, tmp_path / "model.csv")[1]).nodes
        for name in ours:
            assert (ours[name].guaranteed, ours[name].met) == (theirs[name].guaranteed, theirs[name].met), seed


def test_the_second_versions_own_file_loses_only_scenarios_and_usage(tmp_path):
    model = model_file.load(ROOT / "tests" / "formats" / "version-2.a2thos")
    model = model.with_nodes(
        node.replace(estimate=None, availability=Fraction("0.99")) for node in model.nodes.values() if node.estimate
    )
    losses, back = there_and_back(model, tmp_path / "model.xlsx")
    assert losses == ["this format has no place for scenarios; functions and user classes"]
    for field in ("joint_slas", "groups", "doubts", "basis", "common_cause", "time_zone", "bundles", "layout"):
        assert getattr(back, field) == getattr(model, field)
    assert [(it.guaranteed, it.met) for it in analyse(back).nodes.values()] == [
        (it.guaranteed, it.met) for it in analyse(model).nodes.values()
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,sla,covered hours\na,99%,Mon-Fri 8-25", "cell C2: .*25 is no time of day"),
        ("name,sla,service hours\na,99%,when needed", "cell C2: .*cannot be read as hours"),
        ("name,sla,maintenance windows\na,99%,Sun 2-26", "cell C2"),
        ("name,sla,maintenance allowance\na,99%,-4", "cell C2: an allowance cannot be negative"),
        ("name,sla,judged on\na,99%,hope", 'cell C2: "hope" is no figure to judge on'),
        ("name,sla,cost of an hour down\na,99%,-5", "cell C2"),
        ("name,sla\na,99%\n\nsetting,value\ncommon cause,1.5", "cell B5: .*from 0 to 1"),
        ("name,sla\na,99%\n\njoint SLA,node,needed,availability\nj,b,1,99%", 'cell B5: unknown part "b"'),
        ("name,sla\na,99%\n\njoint SLA,node,needed,availability\nj,a,2,99%", '"needed" is 2'),
        ("name,sla\na,99%\n\ngroup,inside,node\ng,h,a\nh,g,", "lies inside itself"),
    ],
)
def test_a_fault_gets_one_clear_message(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, "list.csv", text)


@pytest.mark.parametrize(("cell", "hours"), [("24 h a year", 24), ("1 h a week", 6)])
def test_an_allowance_for_another_time_frame_is_never_understated(tmp_path, cell, hours):
    result = imported(tmp_path, "list.csv", f"name,sla,planned downtime\na,99%,{cell}")
    assert result.model.nodes["a"].terms.allowance == hours
    assert doubted(result, f"taken as {hours} h a month")
