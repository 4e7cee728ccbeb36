"""An export that is read back gives the same verdicts, or says what is lost, or stops."""

import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec import UNSET

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file, registry
from a2thos_gui.formats.exporting import SUFFIXES, write_model
from a2thos_gui.formats.merge.rules import given_fields
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.graph import Gate, Model, Node, model_of
from a2thos_gui.periods.frames import Frame
from tests.formats.importing_support import AWKWARD_NAMES, without_doubts
from tests.support import ROOT

NAMES = [
    *AWKWARD_NAMES,
    *("db 1", "db  1", " db 1", "db\n1", "db\r1", "db\t1", "db\xa01", "Bu\u0308ro", "a\x01", "a\x02", "a\0", "\u200b"),
    *("#N/A", "#REF!", "-", "n/a", "?", "TRUE", "total", "Nodes", "Dependencies", "_x0041_", "a\\", "a\\\nb", "\\N"),
    *("[root] a", "a-itself", "node-007", "2024-01-01", "1e3", "99%", "services:", "{", "'a", '"a"', "a (2)"),
]
each_format = pytest.mark.parametrize("suffix", [".a2thos", ".xlsx", ".csv", ".tsv", ".xml", ".dot"])


def repairable(mttf):
    node = f'{{"id": "a", "estimate": {{"kind": "repairable", "mttf_hours": {mttf}, "mttr_hours": 1}}}}'
    return model_file.loads(f'{{"format": "a2thos", "version": 1, "nodes": [{node}]}}').nodes["a"].estimate


def awkward_model(seed):
    """Every target lies exactly on its guarantee or a hair above, so the least change shows."""
    chance = random.Random(seed)

    def figure():
        return 1 - Fraction(1, chance.choice([1000, 4320, 7000, 1001, 2**20, 10**16, 3**30]))

    nodes = []
    for name in chance.sample(NAMES, chance.randint(1, 7)):
        below = tuple(node.id for node in chance.sample(nodes, min(len(nodes), chance.randint(0, 3))))
        gate = chance.choice(list(Gate)) if below else Gate.AND
        k = chance.randint(1, len(below) + (chance.random() < 0.2)) if gate is Gate.K_OF_N else None
        own = chance.choice(
            [
                *[{"availability": figure()}] * 3,
                {"availability": chance.choice([None, UNSET, Fraction(0), Fraction(1)])},
                {"estimate": repairable(chance.choice([4319, 1000, 6]))},
                {"options": (Option("low", figure(), Decimal(1)), Option("high", figure(), Decimal(2)))},
            ]
        )
        nodes.append(Node(name, gate, k, below, per=chance.choice([None, None, *Frame]), **own))
    model = model_of(nodes, period=chance.choice(list(Frame)))
    return model.with_nodes(
        model.nodes[name].replace(target=min(Fraction(1), guarantee + chance.choice([0, Fraction(1, 7**22)])))
        for name, (guarantee, _) in verdicts(model).items()
    )


def verdicts(model):
    return {
        name: (it.guaranteed, it.met) for name, it in analyse(model, list(model.nodes), expected=False).nodes.items()
    }


@each_format
def test_verdicts_survive_or_the_export_stops(tmp_path, suffix):
    outcomes = Counter()
    for seed in range(25 if suffix == ".xlsx" else 70):
        model, path = awkward_model(seed), tmp_path / f"{seed}{suffix}"
        try:
            warnings = " ".join(write_model(model, path))
        except InputError:
            assert not path.exists()
            outcomes["stopped"] += 1
            continue
        before, after = verdicts(model), verdicts(read_model([path]).model)
        if "these names" in warnings:
            assert Counter(before.values()) == Counter(after.values()), seed
        else:
            assert before == after, seed
            outcomes["same"] += 1
    assert outcomes["same"] > outcomes["stopped"]


@pytest.mark.parametrize(
    ("suffix", "names"),
    [
        (".csv", ("db 1", "db  1")),
        (".xlsx", ("db 1", "db  1")),
        (".dot", ("db\n1", "db\r1")),
        (".xml", ("a\x01", "a\x02")),
    ],
)
def test_two_names_never_become_one(tmp_path, suffix, names):
    with pytest.raises(InputError, match="rename"):
        write_model(model_of(map(Node, names)), tmp_path / f"model{suffix}")
    assert not list(tmp_path.iterdir())


@each_format
@pytest.mark.parametrize("name", ["#N/A", "[root] a"])
def test_a_lone_name_that_looks_like_something_else(tmp_path, suffix, name):
    model = model_of([Node(name, availability=Fraction("0.999"))])
    write_model(model, tmp_path / f"model{suffix}")
    assert without_doubts(read_model([tmp_path / f"model{suffix}"]).model) == model


@pytest.mark.parametrize("suffix", SUFFIXES[1:])
def test_an_estimate_exactly_on_its_target_is_still_met_and_its_caveat_is_reported_lost(tmp_path, suffix):
    nodes = [Node("svc", depends_on=("db",), target=Fraction(4319, 4320)), Node("db", estimate=repairable(4319))]
    warnings = write_model(model_of(nodes), tmp_path / f"model{suffix}")
    assert verdicts(read_model([tmp_path / f"model{suffix}"]).model)["svc"] == (Fraction(4319, 4320), True)
    assert any("long-run mean" in it and '"db"' in it for it in warnings)


def sample_and_its_fields(version):
    model = model_file.load(ROOT / "tests" / "formats" / f"version-{version}.a2thos")
    used = {f"model.{name}" for name in given_fields(model)}
    return model, used | {f"node.{name}" for node in model.nodes.values() for name in given_fields(node)}


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("suffix", [".csv", ".xml", ".dot"])
def test_any_field_that_a_format_does_not_declare_is_reported(tmp_path, monkeypatch, suffix, version):
    model, used = sample_and_its_fields(version)
    every = sample_and_its_fields(1)[1] | sample_and_its_fields(2)[1]
    assert len(every) >= len(Node.__struct_fields__) + len(Model.__struct_fields__) - 1
    export = registry.EXPORT_BY_SUFFIX[suffix]

    def warnings(carries):
        monkeypatch.setitem(registry.EXPORT_BY_SUFFIX, suffix, export._replace(carries=carries))
        return write_model(model, tmp_path / f"model{suffix}")

    usual = warnings(used)
    for field in used:
        assert set(warnings(used - {field})) - set(usual), field
    assert warnings(used - {"node.target"})[0] == 'this format has no place for a node\'s "target"'
