import math
from fractions import Fraction

import pytest
from msgspec import UNSET

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Gate
from tests.formats.importing_support import SAMPLES, imported, needs, warned, written
from tests.support import public_file

AB = '<event name="a"/><event name="b"/>'


def tree(formula=f"<or>{AB}</or>", more="", a='<float value="0.1"/>'):
    return f"""<opsa-mef><define-fault-tree name="t">
    <define-gate name="top">{formula}</define-gate>
    <define-basic-event name="a">{a}</define-basic-event>
    <define-basic-event name="b"><float value="0.2"/></define-basic-event>{more}
    </define-fault-tree></opsa-mef>"""


@pytest.mark.parametrize(("name", "guaranteed"), [("chinese", Fraction(95, 100)), ("baobab2", Fraction(1087, 1200))])
def test_aralia_guarantees(name, guaranteed):
    model = read_model([public_file("aralia", f"{name}.xml")]).model
    assert analyse(model, expected=False).nodes["r1"].guaranteed == guaranteed


def test_aralia_tree_with_xor_is_refused_naming_the_gate():
    with pytest.raises(InputError, match='gate "g67": it uses XOR'):
        read_model([public_file("aralia", "das9601.xml")])


def test_failure_logic_is_turned_round():
    model = read_model([SAMPLES / "pumps.xml"]).model
    assert model.services == ("NoCooling", "NoAlarm")
    top, vote, both = (model.nodes[name] for name in ("NoCooling", "NoCooling/1", "NoCooling/2"))
    assert (top.gate, top.availability, top.note) == (Gate.AND, UNSET, "Kühlung fällt aus")
    assert (vote.gate, vote.k, both.gate) == (Gate.K_OF_N, 2, Gate.OR)
    figures = {name: model.nodes[name].availability for name in ("Power", "PumpA", "PumpC")}
    assert figures == {
        "Power": Fraction("0.999"),
        "PumpA": Fraction("0.98"),
        "PumpC": Fraction("0.96"),
    }


def test_m_of_n_failed_needs_n_minus_m_plus_one(tmp_path):
    events = "".join(f'<event name="{name}"/>' for name in "abcde")
    assert imported(tmp_path, "t.xml", tree(f'<atleast min="2">{events}</atleast>')).model.nodes["top"].k == 4


def test_data_in_a_second_file_and_without_it(tmp_path):
    event = '<define-basic-event name="{}"><float value="0.5"/></define-basic-event>'
    data = f"<opsa-mef><model-data>{event}</model-data></opsa-mef>"
    files = {
        "t.xml": tree(f'<or>{AB}<event name="c"/></or>', a=""),
        "a.xml": data.format("a"),
        "c.xml": data.format("c"),
    }
    paths = written(tmp_path, files)
    for order in (paths, paths[::-1]):
        assert [read_model(order).model.nodes[name].availability for name in "ac"] == [Fraction(1, 2)] * 2
    alone = read_model(paths[:1])
    assert [alone.model.nodes[name].availability for name in "ac"] == [None, None]
    assert warned(alone, "no file defines", '"c"')


def test_a_house_event_is_false_unless_set(tmp_path):
    result = imported(tmp_path, "t.xml", tree('<house-event name="h"/>', '<define-house-event name="h"/>'))
    assert result.model.nodes["top"].availability == 1


def test_a_private_event_is_another_than_the_public_one_of_its_name(tmp_path):
    component = """<define-component name="c" role="private">
        <define-gate name="g"><event name="a"/></define-gate>
        <define-basic-event name="a"><float value="0.3"/></define-basic-event></define-component>"""
    model = imported(tmp_path, "t.xml", tree('<or><gate name="c.g"/><event name="a"/></or>', component)).model
    assert needs(model) == {"top": ["a", "t.c.g"], "t.c.g": ["t.c.a"]}


def test_a_failure_law_uses_a_year_and_says_so(tmp_path):
    result = imported(
        tmp_path, "t.xml", tree(a='<exponential><float value="1e-6"/><system-mission-time/></exponential>')
    )
    assert float(result.model.nodes["a"].availability) == pytest.approx(math.exp(-0.00876), rel=1e-14)
    assert warned(result, "8,760 hours")


def test_deep_nesting_and_long_parameter_chains(tmp_path):
    depth = 5000
    chain = "".join(
        f'<define-parameter name="p{i}"><parameter name="p{i + 1}"/></define-parameter>' for i in range(depth)
    )
    chain += f'<define-parameter name="p{depth}"><float value="0.25"/></define-parameter>'
    text = tree("<or>" * depth + AB + "</or>" * depth, chain, '<parameter name="p0"/>')
    model = imported(tmp_path, "t.xml", text).model
    assert (len(model.nodes), model.nodes["a"].availability) == (depth + 2, Fraction(3, 4))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (tree('<or><not><event name="a"/></not></or>'), 'line 2, gate "top": it uses NOT'),
        (tree(f"<nand>{AB}</nand>"), "it uses NAND"),
        (tree(f'<cardinality min="1" max="1">{AB}</cardinality>'), "it uses CARDINALITY"),
        (tree(f"<priority-and>{AB}</priority-and>"), "<priority-and> cannot be honoured"),
        (tree(more='<define-CCF-group name="pumps"/>'), 'common-cause group "pumps"'),
        ('<opsa-mef><define-event-tree name="fire"/></opsa-mef>', 'event tree "fire"'),
        ('<opsa-mef><include file="data.xml"/></opsa-mef>', 'includes "data.xml"'),
        (tree(f'<atleast min="3">{AB}</atleast>'), "min is 3"),
        (tree(f'<atleast min="2">{AB}{AB}</atleast>'), 'counts "a" twice'),
        (tree('<gate name="lost"/>'), 'gate "lost" is not defined'),
        (tree('<gate name="a"/>'), "used as a gate"),
        (tree(f'<and>{AB}<gate name="top"/></and>'), "one of its own arguments"),
        (tree(a='<float value="1.5"/>'), "out of range"),
        (tree(a='<float value="0,1"/>'), '"0,1" is not a number'),
        (tree(a='<float value="NaN"/>'), "not a number"),
        (tree(a='<div><int value="1"/><int value="0"/></div>'), "<div> has no value"),
        (tree(a='<periodic-test><int value="1"/></periodic-test>'), "<periodic-test> cannot be honoured"),
        (tree(more='<define-gate name="a"><event name="b"/></define-gate>'), "defined twice"),
        (
            tree(a='<parameter name="p"/>', more='<define-parameter name="p"><parameter name="p"/></define-parameter>'),
            "depends on itself",
        ),
        ('<!DOCTYPE opsa-mef [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><opsa-mef>&b;</opsa-mef>', "entities"),
        ('<!DOCTYPE opsa-mef [<!ENTITY a SYSTEM "data.xml">]><opsa-mef>&a;</opsa-mef>', "entities"),
        ("<opsa-mef>\n<model-data></opsa-mef>", "line 2, column 15: broken XML"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(InputError) as refusal:
        imported(tmp_path, "t.xml", text)
    assert message in str(refusal.value)
    assert refusal.value.file.endswith("t.xml")


def own(name, value):
    return f'<attributes><attribute name="a2thos-{name}" value="{value}"/></attributes>'


def test_a_probability_changed_in_another_tool_wins_over_the_figure_that_we_exported(tmp_path):
    edited = tree(a=own("availability", "4319/4320") + '<float value="0.1"/>')
    assert imported(tmp_path, "t.xml", edited).model.nodes["a"].availability == Fraction("0.9")


def test_a_gates_own_failure_that_another_gate_now_uses_stays_a_shared_part(tmp_path):
    other = '<define-gate name="other"><event name="a"/></define-gate>'
    model = imported(tmp_path, "t.xml", tree(own("own-failure", "a") + f"<or>{AB}</or>", other)).model
    assert needs(model) == {"top": ["a", "b"], "other": ["a"]}


@pytest.mark.parametrize(("failed", "availability"), [("true", 0), ("false", 1)])
def test_a_constant_says_whether_it_has_failed(tmp_path, failed, availability):
    model = imported(tmp_path, "t.xml", tree(f'<constant value="{failed}"/>')).model
    assert model.nodes["top"].availability == availability
