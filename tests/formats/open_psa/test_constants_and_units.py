import math
import random
import shutil
from itertools import product

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from tests.formats.importing_support import imported, needs, warned
from tests.formats.open_psa.test_against_scram import scram_probabilities
from tests.support import ROOT

INPUTS = ROOT / "tests" / "inputs" / "drawings"


def test_house_events_are_no_parts():
    result = read_model([INPUTS / "house-events.xml"])
    assert needs(result.model) == {"top": ["disk", "g"], "g": ["pump"]}
    assert warned(result, "folded", "switch-on", "switch-off")


def random_tree(seed):
    """The text of a tree over three events and four house events, and its gates as (name, least failed, arguments)."""
    chance, names, gates, text = random.Random(seed), [*"abc", "on", "off", "on2", "off2"], [], ""
    for name in ("g1", "g2", "top"):
        arguments = chance.sample(names[:7], 3 - len(gates)) + names[7:]
        failed = chance.randint(1, 3)
        start = {1: "or", 2: 'atleast min="2"', 3: "and"}[failed]
        inside = "".join(f'<event name="{it}"/>' for it in arguments)
        text += f'<define-gate name="{name}"><{start}>{inside}</{start.split()[0]}></define-gate>'
        gates.append((name, failed, arguments))
        names.append(name)
    text += "".join(f'<define-basic-event name="{it}"><float value="0.1"/></define-basic-event>' for it in "abc")
    for name in names[3:7]:
        value = str("on" in name).lower()
        text += f'<define-house-event name="{name}"><constant value="{value}"/></define-house-event>'
    return f'<opsa-mef><define-fault-tree name="t">{text}</define-fault-tree></opsa-mef>', gates


@pytest.mark.parametrize("seed", range(40))
def test_folding_keeps_the_probability(tmp_path, seed):
    text, gates = random_tree(seed)
    expected = 0
    for state in product([False, True], repeat=3):
        down = dict(zip("abc", state, strict=True)) | {"on": True, "on2": True, "off": False, "off2": False}
        for name, failed, arguments in gates:
            down[name] = sum(down[it] for it in arguments) >= failed
        expected += down["top"] * math.prod(0.1 if it else 0.9 for it in state)
    model = imported(tmp_path, "t.xml", text).model
    assert not {"on", "off"} & model.nodes.keys()
    assert analyse(model, ["top"]).nodes["top"].expected_unavailability == pytest.approx(expected)
    if shutil.which("scram") and seed < 15:
        assert scram_probabilities(tmp_path / "t.xml")["top"] == pytest.approx(expected, rel=1e-5)


def test_a_year_is_not_an_hour():
    assert float(read_model([INPUTS / "units-years.xml"]).model.nodes["a"].availability) == pytest.approx(0.916127)


def event(expression):
    given = {"fit": ("fit", 1e4), "yearly": ("years-1", 0.0876), "year": ("years", 1), "odd": ("weeks", 1)}
    text = f'<define-basic-event name="a">{expression}</define-basic-event>'
    for name, (unit, value) in given.items():
        text = text.replace(f"[{name}]", f'<parameter name="{name}"/>')
        text += f'<define-parameter name="{name}" unit="{unit}"><float value="{value}"/></define-parameter>'
    return f"<opsa-mef><model-data>{text}</model-data></opsa-mef>"


@pytest.mark.parametrize(
    "expression",
    [
        "<exponential>[fit]<system-mission-time/></exponential>",
        "<exponential>[yearly][year]</exponential>",
        '<sub><int value="1"/><exp><neg><mul>[fit][year]</mul></neg></exp></sub>',
    ],
)
def test_units_are_honoured(tmp_path, expression):
    assert float(imported(tmp_path, "t.xml", event(expression)).model.nodes["a"].availability) == pytest.approx(
        0.916127
    )


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ('<exponential>[yearly]<float value="1"/></exponential>', "mixes years-1"),
        ('<exponential><mul>[fit]<float value="1e-9"/></mul>[year]</exponential>', "mixes fit"),
        ("<exponential>[yearly][odd]</exponential>", '"weeks" cannot be honoured'),
        ("[yearly]", "no probability"),
    ],
)
def test_units_that_leave_room_for_doubt_are_refused(tmp_path, expression, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, "t.xml", event(expression))
