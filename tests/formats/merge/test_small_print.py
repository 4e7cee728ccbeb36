from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.formats import model_file
from a2thos_gui.formats.exporting import write_model
from a2thos_gui.model.catalogue import Catalogue, Level, Option, Tier
from a2thos_gui.model.figures import todays_terms
from a2thos_gui.model.graph import Basis, Gate, Node, Scenario, model_of
from a2thos_gui.model.terms import JointSla, Terms
from a2thos_gui.periods.frames import Frame
from tests.formats.importing_support import imported, warned

OFFICE = Terms(("Mon-Fri 08:00-18:00",))
FIGURE = Fraction("0.999")
GOLD = Level("gold", FIGURE, (Tier(1, Decimal(5)),))
BUYER = Node("a", availability=FIGURE, catalogue="line")
MODELS = {
    "node": model_of([Node("a", availability=FIGURE, terms=OFFICE)]),
    "option": model_of([Node("a", availability=FIGURE, options=(Option("gold", FIGURE, Decimal(5), OFFICE),))]),
    "level": model_of([BUYER], catalogues={"line": Catalogue((GOLD.replace(terms=OFFICE),))}),
    "catalogue": model_of([BUYER], catalogues={"line": Catalogue((GOLD,), terms=OFFICE)}),
}


@pytest.mark.parametrize("owner", MODELS)
@pytest.mark.parametrize(
    "text",
    [
        "name,availability\na,99.95%",
        "level,availability,line\nGold,99.9%,7",
        "level,availability,line\nplatinum,99.9%,7",
        "node,option,availability,price\na,gold,99.9%,7",
        "node,option,availability,price\na,other,99.5%,7",
    ],
)
def test_a_file_without_terms_never_takes_them_away(tmp_path, owner, text):
    model = imported(tmp_path, "new.csv", text, into=MODELS[owner], replace_figures=True).model
    assert todays_terms(model, model.nodes["a"]) == OFFICE


def test_kept_terms_are_named_and_new_levels_without_any_are_a_doubt(tmp_path):
    result = imported(tmp_path, "new.csv", "level,availability,line\ngold,99.9%,7\nnew,99.99%,8", into=MODELS["level"])
    assert warned(result, "model's are kept", '"gold" of "line"')
    assert '"new" of "line"' in result.model.doubts[0]


@pytest.mark.parametrize("suffix", ["dot", "xml"])
@pytest.mark.parametrize("owner", MODELS)
def test_an_export_without_terms_says_that_it_reads_back_safer(tmp_path, owner, suffix):
    model = MODELS[owner].with_nodes([Node("spare", availability=FIGURE, left_out=True)])
    losses = write_model(model, tmp_path / f"model.{suffix}")
    assert "contract terms" in losses[0]
    assert [it.rpartition(": ")[2] for it in losses if "reads back safer" in it] == ['"a"', '"spare"']


def pair(name, **settings):
    parts = (f"{name}1", f"{name}2")
    nodes = [Node(name, Gate.OR, depends_on=parts, target=FIGURE), *(Node(it, availability=FIGURE) for it in parts)]
    return model_of(nodes, joint_slas=(JointSla(name="Zones", parts=parts, availability=FIGURE),)).replace(**settings)


def merged(folder, model, into, **options):
    return imported(folder, "other.a2thos", model_file.dumps(model), into=into, **options)


def test_joint_slas_that_share_only_a_name_are_both_kept(tmp_path):
    once = merged(tmp_path, pair("b"), pair("a")).model
    assert [(it.name, it.parts) for it in once.joint_slas] == [("Zones", ("a1", "a2")), ("Zones 2", ("b1", "b2"))]
    assert merged(tmp_path, pair("b"), once).model.joint_slas == once.joint_slas


def test_a_joint_sla_or_a_scenario_that_is_replaced_is_named(tmp_path):
    base = pair("a", scenarios=(Scenario("Plan"),))
    higher = base.joint_slas[0].replace(availability=Fraction(1))
    result = merged(tmp_path, pair("a", joint_slas=(higher,), scenarios=(Scenario("Plan", "other"),)), base)
    assert warned(result, "joint SLAs replace", "Zones")
    assert warned(result, "scenarios replace", "Plan")
    assert not warned(merged(tmp_path, base, base), "replace")


def test_a_joint_sla_keeps_the_period_of_its_file(tmp_path):
    yearly = pair("b", period=Frame.YEAR)
    yearly = yearly.replace(scenarios=(Scenario("Plan", joint_slas=yearly.joint_slas),))
    model = merged(tmp_path, yearly, pair("a")).model
    assert [it.per for it in (*model.joint_slas, *model.scenarios[0].joint_slas)] == [None, Frame.YEAR, Frame.YEAR]


@pytest.mark.parametrize(("ours", "theirs"), [(Basis.GUARANTEED, Basis.EXPECTED), (Basis.EXPECTED, Basis.GUARANTEED)])
def test_every_target_is_still_judged_on_its_own_figure(tmp_path, ours, theirs):
    model = merged(tmp_path, pair("b", basis=theirs), pair("a", basis=ours)).model
    assert (model.basis_of("a"), model.basis_of("b")) == (ours, theirs)


def test_a_scenario_follows_a_part_whose_cycle_is_merged(tmp_path):
    base = pair("a")
    base = base.replace(scenarios=(Scenario("Plan", joint_slas=base.joint_slas, measured={"a1": FIGURE}),))
    [plan] = imported(tmp_path, "ring.csv", "from,to\na1,a2\na2,a1", into=base, merge_cycles=True).model.scenarios
    assert (plan.joint_slas[0].parts, list(plan.measured)) == (("a1 itself", "a2 itself"), ["a1 itself"])
