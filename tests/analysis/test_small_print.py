import copy
import random
from collections import defaultdict
from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import Analyser, analyse
from a2thos_gui.analysis.guarantee import joint_slas, time_slots
from a2thos_gui.analysis.importance.small_print_effect import small_print_effect
from a2thos_gui.analysis.importance.weak_points import explain
from a2thos_gui.analysis.result import Cause, Verdict
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.graph import Basis, Gate, Node, model_of
from a2thos_gui.model.terms import JointSla, Terms
from a2thos_gui.periods.calendar import Measure, size_in, worst_periods
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.hours import describe_period
from tests.analysis.samples import chain, gate, part, stopping_after
from tests.contract_samples import ANSWERS, both_readings, known_model, random_document, todays_design
from tests.support import seeded_model

SUNDAY = Terms(maintenance_windows=("Sun 02:00-06:00",))


def figures(analysis):
    return {
        name: (it.guaranteed, it.exact, it.met, pytest.approx(it.expected_unavailability, rel=1e-12))
        for name, it in analysis.nodes.items()
    }


@pytest.mark.parametrize("name", ANSWERS)
def test_the_known_answers(name):
    results = analyse(known_model(name)).nodes
    assert results.keys() == ANSWERS[name]["analyse"]["nodes"].keys()
    for node_id, answer in ANSWERS[name]["analyse"]["nodes"].items():
        result = results[node_id]
        assert result.exact and float(result.guaranteed) == answer["guaranteed"] and result.met == answer["met"]
        assert result.expected_unavailability == pytest.approx(answer["expected_unavailability"], rel=1e-12)


def check_against_brute_force(seed):
    model, document = both_readings(random_document(seed, design=seed % 3 == 0))
    truth, results = todays_design(document), analyse(model, model.nodes).nodes
    for node_id in truth.used & {"p0", "g2", "g3"}:
        result, guaranteed = results[node_id], truth.guaranteed(node_id)
        assert result.exact and result.guaranteed == guaranteed, node_id
        expected = truth.expected_unavailability(node_id)
        assert result.expected_unavailability == pytest.approx(float(expected), rel=1e-12), node_id
        for basis, figure in ((Basis.GUARANTEED, guaranteed), (Basis.EXPECTED, 1 - expected)):
            for target, met in ((figure, True), (figure + Fraction(1, 10**40), False)):
                varied = model.with_nodes([model.nodes[node_id].replace(target=target, basis=basis)])
                assert analyse(varied, [node_id], expected=False).nodes[node_id].met is met


@pytest.mark.parametrize("seed", range(40))
def test_both_figures_agree_with_brute_force_even_exactly_on_the_target(seed):
    check_against_brute_force(seed)


def check_worst_cases(seed):
    model, _ = both_readings(random_document(seed, parts=7, gates=6, design=seed % 3 == 0))
    own = own_figures(model)
    for node_id, result in analyse(model, sorted(model.in_use), expected=False).nodes.items():
        dates = result.worst_period or worst_periods(model.period, result.hours, frozenset())[0]
        minutes, used = dates.minutes(result.hours), defaultdict(Fraction)
        assert sum(share for _, share in result.worst_case) == 1 - result.guaranteed
        for outage in result.worst_case:
            assert node_id in model.down_with(outage.down)
            failed = {name for name in outage.down if outage.cause_of(name) is Cause.FAILURE}
            for name in outage.down:
                used[name, outage.cause_of(name)] += outage.share * minutes
                if Cause.LEFT_OUT not in outage.causes.values():
                    assert node_id not in model.down_with(set(outage.down) - {name})
            for joint in model.joint_slas_in_force:
                if len(failed.intersection(joint.parts)) >= joint.failures:
                    used[joint, None] += outage.share * minutes
        for (owner, cause), time in used.items():
            if cause is None:
                assert time <= (1 - owner.availability) * size_in(Measure(owner.per or model.period), dates)
            elif cause is Cause.LEFT_OUT:
                assert owner not in model.in_use
            elif cause in (Cause.WINDOW, Cause.UNCOVERED):
                terms = own[owner].terms
                assert time <= dates.minutes(result.hours & (terms.windows if cause is Cause.WINDOW else terms.excused))
            else:
                budget = own[owner].failure_budget if cause is Cause.FAILURE else own[owner].maintenance_budget
                amount, measure = budget(model.period)
                assert time <= amount * size_in(measure, dates)


@pytest.mark.parametrize("seed", [*range(60), 1166])
def test_a_worst_case_takes_the_node_down_and_breaks_no_contract(seed):
    check_worst_cases(seed)


@pytest.mark.parametrize("seed", range(12))
def test_edits_give_what_a_fresh_analysis_gives(seed):
    rng, analyser = random.Random(seed), Analyser()
    document = random_document(seed, design=True)
    for step in range(15):
        other, document = random_document(1000 * seed + step, design=True), copy.deepcopy(document)
        node, donor = rng.choice(document["nodes"]), rng.choice(other["nodes"])
        key = rng.choice(
            ["terms", "per", "service_hours", "left_out", "availability", "period", "common_cause", "joint"]
        )
        if key in ("period", "common_cause"):
            document[key] = other[key]
        elif key == "joint":
            document["joint_slas"] = [it | {"needed": 1} for it in document["joint_slas"][rng.randint(0, 1) :]]
        elif key in donor:
            node[key] = donor[key]
        elif key != "availability":
            node.pop(key, None)
        model, _ = both_readings(document)
        assert figures(analyser.analyse(model, model.nodes)) == figures(analyse(model, model.nodes))


@pytest.mark.parametrize("seed", range(15))
def test_work_that_is_stopped_never_overstates(seed):
    model, _ = both_readings(random_document(seed, design=True))
    truth, analyser = analyse(model, model.nodes), Analyser()
    for checks in (0, 3, 20, 45, 70, 120):
        for name, result in analyser.analyse(model, model.nodes, control=stopping_after(checks)).nodes.items():
            assert result.guaranteed <= truth.nodes[name].guaranteed <= result.at_most
    assert figures(analyser.analyse(model, model.nodes)) == figures(truth)


@pytest.mark.parametrize(("module", "limit"), [(joint_slas, "_MOST_PRODUCTS"), (time_slots, "_MOST_GATES")])
def test_small_print_that_is_too_large_gives_a_safe_figure_and_says_so(module, limit, monkeypatch):
    models = [both_readings(random_document(seed))[0] for seed in range(25)]
    truths = [analyse(model).nodes["g3"].guaranteed for model in models]
    monkeypatch.setattr(module, limit, 0)
    analyses = [analyse(model) for model in models]
    for analysis, truth in zip(analyses, truths, strict=True):
        assert analysis.nodes["g3"].guaranteed <= truth <= analysis.nodes["g3"].at_most
    assert any("may be higher" in note for analysis in analyses for note in analysis.notes)


@pytest.mark.parametrize("seed", range(20))
def test_a_gain_is_what_improving_that_part_gives(seed):
    model, _ = both_readings(random_document(seed, design=seed % 2 == 0))
    before = analyse(model, expected=False).nodes["g3"].guaranteed
    for name, gain in explain(model, "g3", improvement=Fraction(1, 2)).gains.items():
        node = model.nodes[name]
        better = model.with_nodes([node.replace(availability=(1 + (node.availability or 0)) / Fraction(2))])
        assert gain == (analyse(better, expected=False).nodes["g3"].guaranteed - before if name in model.in_use else 0)


def test_a_spare_that_is_left_out_is_in_no_cut_set():
    found = explain(known_model("expected-target"), "shop")
    assert found.single_points == ("app east", "db east", "dns") and found.cut_count == 3


def test_a_part_does_not_matter_in_its_own_window():
    importance = explain(known_model("staggered-windows"), "staggered").birnbaum
    assert importance["a"] == pytest.approx((4 + 160 * 0.001) / 168)


def test_the_worst_case_names_its_month_and_its_causes():
    results = analyse(known_model("maintenance")).nodes
    assert describe_period(results["shop"].worst_period, Frame.MONTH) == "a 30-day month that starts on a Saturday"
    assert [(it.cause_of("erp"), it.share * 720) for it in results["shop"].worst_case] == [
        (Cause.WINDOW, 20),
        (Cause.FAILURE, Fraction("3.6")),
    ]
    assert [it.cause_of("cms") for it in results["portal"].worst_case] == [Cause.MAINTENANCE, Cause.FAILURE]
    assert analyse(known_model("february")).nodes["shop"].worst_period.days == 28
    assert analyse(known_model("two-zones")).nodes["machines"].worst_period is None
    [(down, share)] = analyse(known_model("two-zones")).nodes["machines"].worst_case
    assert (down, share) == (("vm1", "vm2"), Fraction("0.0001"))


def test_what_the_small_print_costs_and_gains():
    assert small_print_effect(known_model("maintenance"), "shop") == (Fraction("0.995"), None, None)
    assert small_print_effect(known_model("two-zones"), "machines") == (None, Fraction("0.995"), None)
    assert small_print_effect(known_model("office-hours"), "payroll") == (None, None, Fraction("0.999"))


def test_an_expected_figure_that_is_not_reached_meets_no_target():
    model = model_of([part("a", "0.999", target=Fraction("0.9"))], basis=Basis.EXPECTED)
    assert analyse(model, expected=False).nodes["a"].verdict is Verdict.ROOM
    stopped = analyse(model, control=stopping_after(0))
    assert stopped.nodes["a"].verdict is Verdict.UNDECIDED and not stopped.all_met


def test_many_joint_slas_across_two_regions():
    tiers = range(12)
    machines = [part(f"{side}{tier}", "0.999") for side in "ab" for tier in tiers]
    regions = [Node(side, depends_on=tuple(f"{side}{tier}" for tier in tiers)) for side in "ab"]
    joints = tuple(JointSla(name=f"j{it}", parts=(f"a{it}", f"b{it}"), availability=Fraction(1)) for it in tiers)
    result = analyse(model_of([*machines, *regions, Node("shop", Gate.OR, depends_on=("a", "b"))], joint_slas=joints))
    assert result.nodes["shop"].exact and result.nodes["shop"].guaranteed == Fraction("0.988")


def test_a_joint_sla_on_a_wide_quorum():
    machines = [part(f"m{index}", "0.99", depends_on=(f"zone{index % 3}",)) for index in range(18)]
    names = tuple(node.id for node in machines)
    nodes = [*machines, *(part(f"zone{index}", "1") for index in range(3)), gate("api", 10, *names)]
    joint = JointSla(name="fleet", parts=names, needed=10, availability=Fraction("0.9999"))
    result = analyse(model_of(nodes, joint_slas=(joint,)), expected=False).nodes["api"]
    assert result.exact and result.guaranteed == Fraction("0.9999")


def test_every_node_of_a_deep_chain_over_a_window():
    first, *links = chain(1500)
    results = analyse(model := model_of([first.replace(terms=SUNDAY), *links]), model.nodes).nodes
    assert results["n1499"].exact and results["n1499"].guaranteed == 1 - Fraction(20, 29 * 24) - Fraction(1500, 10**5)


def test_a_contracted_estate_is_exact():
    results = analyse(seeded_model("contracted", 120)).nodes.values()
    assert all(it.exact and it.guaranteed <= it.expected for it in results)


def test_a_window_that_changes_while_a_node_does_not_need_its_part_counts_when_it_does_again():
    def model(needed, window):
        host = part("host", "0.999").replace(terms=Terms(maintenance_windows=(window,)))
        return model_of([host, part("other", "0.999"), Node("shop", depends_on=(needed,))])

    analyser = Analyser()
    for each in (model("host", "Sun 02:00-03:00"), model("other", "Sun 02:00-09:00"), model("host", "Sun 02:00-09:00")):
        assert figures(analyser.analyse(each, each.nodes)) == figures(analyse(each, each.nodes))
