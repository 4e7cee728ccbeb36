from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.model.catalogue import Bundle
from a2thos_gui.model.choice import Choice, Pick, apply_choice, cost_of, offered_figure, picks_of, todays_choice
from a2thos_gui.model.edits import offers
from a2thos_gui.model.edits.fragments import fragment_of, paste
from a2thos_gui.model.edits.nodes import with_period_alone
from a2thos_gui.model.edits.references import delete_nodes, rename_node
from a2thos_gui.model.edits.scenarios import adopt_scenario, scenario_of_choice
from a2thos_gui.model.figures import todays_terms
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.model.projections import OPTIMISER
from a2thos_gui.model.rules import check
from a2thos_gui.model.scenarios import apply_scenario
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.periods.frames import Frame
from tests.contract_samples import known_model
from tests.support import ROOT

PATH = ROOT / "tests" / "formats" / "version-2.a2thos"
MODEL = model_file.load(PATH)
HOSTING = MODEL.catalogues["hosting"]
OFFICE, OWN = HOSTING.levels[0].terms, Terms(aligned=False)


def terms_of(model, node_id):
    return todays_terms(model, model.nodes[node_id])


def with_database(**changes):
    return MODEL.with_nodes([MODEL.nodes["database"].replace(**changes)])


@pytest.mark.parametrize(
    ("figure", "contract", "own", "terms"),
    [
        ("0.9995", None, OWN, OFFICE),
        ("0.9995", "standard", None, HOSTING.terms),
        ("0.998", None, OWN, HOSTING.terms),
        ("0.9999", None, OWN, NO_TERMS),
        ("0.97", "office", None, OFFICE),
        ("0.97", None, OWN, OWN),
        ("0.97", None, None, HOSTING.terms),
    ],
)
def test_a_stated_figure_has_the_terms_of_todays_level_or_else_its_own(figure, contract, own, terms):
    assert terms_of(with_database(availability=Fraction(figure), contract=contract, terms=own), "database") == terms


def test_applying_a_choice_gives_the_terms_that_it_was_judged_on():
    bundle = Bundle("all in", 1, {"database": Fraction("0.9995")})
    model = with_database(terms=OWN).replace(bundles=(bundle,))
    bundled = apply_choice(model, Choice({"line": "round the clock"}, ("all in",), ("vm 3",)))
    assert terms_of(bundled, "database") == OWN and terms_of(bundled, "line") == NO_TERMS
    assert offered_figure(model, model.nodes["database"], Pick("all in", Fraction("0.9995"), True)).terms == OWN
    assert todays_choice(bundled) == Choice({"line": "round the clock"}, ("all in",), ("vm 3",))


def test_of_two_levels_with_one_figure_todays_is_the_one_whose_terms_count():
    line = MODEL.nodes["line"]
    dear_first = MODEL.with_nodes([line.replace(options=line.options[::-1])])
    assert terms_of(dear_first, "line") == NO_TERMS and todays_choice(dear_first).levels["line"] == "round the clock"


@pytest.mark.parametrize(
    "edit",
    [
        lambda model: offers.delete_catalogue(model, "hosting"),
        lambda model: offers.set_supplier(model, ["database"], None),
        lambda model: offers.set_options(model, ["database"], ()),
        lambda model: offers.set_catalogue(model, "hosting", HOSTING.replace(levels=HOSTING.levels[1:])),
    ],
)
def test_a_figure_that_loses_its_level_keeps_its_terms(edit):
    edited = edit(with_database(availability=Fraction("0.9995"), contract="office"))
    check(edited)
    assert terms_of(edited, "database") == OFFICE


def test_renaming_follows_every_reference_and_a_joint_sla_lapses_with_a_part():
    renamed = rename_node(rename_node(MODEL, "vm 1", "x"), "vm 2", "y")
    check(renamed)
    assert "vm 1" not in model_file.dumps(renamed) and "vm 2" not in model_file.dumps(renamed)
    deleted = delete_nodes(MODEL, ["vm 1"])
    check(deleted)
    assert deleted.joint_slas == () and deleted.groups[1].nodes == ()


def test_copies_keep_their_small_print_in_a_model_with_other_settings():
    pasted = paste(Model(period=Frame.YEAR), fragment_of(model := known_model("two-zones"), model.nodes)).model
    assert [joint.per for joint in pasted.joint_slas] == [Frame.MONTH]
    twice = paste(MODEL, fragment_of(MODEL, ["vm 1", "vm 2"])).model
    check(twice)
    assert twice.joint_slas[1].parts == ("vm 4", "vm 5") and twice.nodes["vm 4"].terms == MODEL.nodes["vm 1"].terms
    assert paste(MODEL, fragment_of(MODEL, ["vm 1"])).model.joint_slas == MODEL.joint_slas
    assert paste(Model(), fragment_of(MODEL, ["shop"])).model.nodes["shop"].basis is Basis.EXPECTED


def test_a_new_period_leaves_a_joint_sla_in_its_own_frame():
    assert with_period_alone(known_model("two-zones"), Frame.YEAR).joint_slas[0].per is Frame.MONTH


def test_only_nodes_in_use_are_paid_for():
    model = known_model("expected-target")
    assert model.nodes.keys() - model.in_use == {"west", "app west", "db west"}
    assert cost_of(model, todays_choice(model)) == 500 and todays_choice(model).left_out == ("west",)
    both = Choice(dict.fromkeys(["app east", "db east", "app west", "db west"], "basic"))
    applied = apply_choice(model, both)
    assert not applied.left_out and todays_choice(applied) == both and OPTIMISER.same(model, applied)
    assert (
        not offers.sign(applied, ["app east"], "zonal").left_out and offers.sign(model, ["db east"], "zonal").left_out
    )


def test_a_scenario_holds_a_design_and_adopting_it_leaves_the_spare_optional():
    model = known_model("expected-target")
    both = Choice(dict.fromkeys(["app east", "db east", "app west", "db west"], "basic"))
    scenario = scenario_of_choice(model, "both", both)
    varied = apply_scenario(model, scenario)
    assert not varied.nodes["west"].optional and picks_of(varied, todays_choice(varied)) == picks_of(model, both)
    west = adopt_scenario(model, scenario).nodes["west"]
    assert west.optional and not west.left_out


def test_a_measured_figure_moves_only_the_expected_figure_and_goes_with_its_level():
    result, unmeasured = (analyse(it, ["database"]).nodes["database"] for it in (MODEL, with_database(measured=None)))
    assert result.guaranteed == unmeasured.guaranteed
    assert unmeasured.expected_unavailability - result.expected_unavailability == pytest.approx(0.0011, rel=1e-3)
    assert offers.sign(MODEL, ["database"], "standard").nodes["database"].measured == Fraction("0.9991")
    assert offers.sign(MODEL, ["database"], "premium").nodes["database"].measured is None


def test_a_scenario_varies_the_small_print():
    varied = apply_scenario(MODEL, MODEL.scenarios[0])
    assert (varied.joint_slas, varied.common_cause, varied.left_out) == ((), 0, frozenset())
    assert varied.nodes["vm 2"].terms is None and analyse(varied).nodes["shop"].basis is Basis.GUARANTEED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Sat 22:00-02:00", "Sat 25:00-02:00", 'node "vm 1", terms, maintenance_windows: "Sat 25:00-02:00" cannot be'),
        ("Mon-Sat 06:00-22:00", "soon", 'scenario "A third machine", node "payroll", service_hours: "soon" cannot'),
        ('["Sat 22:00-02:00"]', '"Sat 22:00-02:00"', "maintenance_windows: expected a list"),
        ('"maintenance_allowance": 4', '"maintenance_allowance": -4', 'node "vm 2", terms, maintenance_allowance: '),
        ('"maintenance_allowance": 4', '"maintenance_allowance": "4 h"', "expected a number of hours"),
        ('"aligned"', '"alligned"', 'unknown key "alligned"; did you mean "aligned"?'),
        ('["vm 1", "vm 2"],', '["vm 1", "vm2"],', 'joint SLA "across zones": unknown part "vm2"; did you mean "vm 2"?'),
        ('["vm 1", "vm 2"],', '["vm 1", "vm 1"],', 'joint SLA "across zones": duplicate part "vm 1"'),
        ('["vm 1", "vm 2"],', '["vm 1", "machines"],', '"machines" has no figure and cannot fail by itself'),
        ('"needed": 1', '"needed": 3', '"needed" is 3, but must be from 1 to the number of its parts, 2'),
        ('"needed": 1', '"needed": 0', '"needed" is 0'),
        ('"common_cause": 0.05', '"common_cause": 1.5', "common_cause: 1.5 is out of range"),
        ('"downtime_cost": 2000', '"downtime_cost": -1', 'node "shop", downtime_cost: the cost -1 is out of range'),
        ('"basis": "expected"', '"basis": "mean"', 'basis: "mean" is not one of guaranteed, expected'),
        ('"parent": "Cloud"', '"parent": "Zone A"', 'the group "Zone A" lies inside itself'),
        ('"nodes": ["machines"]', '"nodes": ["vm 1"]', 'node "vm 1" is also in the group "Cloud"'),
    ],
)
def test_bad_small_print_gets_one_clear_message(old, new, message):
    text = PATH.read_text(encoding="utf-8")
    assert old in text
    with pytest.raises(InputError) as raised:
        model_file.loads(text.replace(old, new, 1))
    assert message in str(raised.value)
