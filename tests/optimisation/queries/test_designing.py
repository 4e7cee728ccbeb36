"""Terms, optional nodes, expected targets and the cost of downtime, on models whose answers are known."""

from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.analysis.bdd.probability import BddCache
from a2thos_gui.formats import model_file
from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.choice import apply_choice
from a2thos_gui.model.graph import Basis, Gate, Node, model_of
from a2thos_gui.model.terms import JointSla, Terms
from a2thos_gui.optimisation import search
from a2thos_gui.optimisation.appraisal import appraise
from a2thos_gui.optimisation.queries.alternatives import next_cheapest
from a2thos_gui.optimisation.queries.budget import best_for_budget
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.queries.frontier import frontier
from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
from a2thos_gui.optimisation.result import Hindrance, Status
from a2thos_gui.runtime import cp_sat
from a2thos_gui.runtime.control import Control
from tests.contract_samples import ANSWERS, known_model
from tests.optimisation.large_models import instances, web_platform
from tests.support import MODELS, seeded_model


def option(name, availability, price, terms=None):
    return Option(name, Fraction(availability), Decimal(price), terms=terms)


def changed(model, node_id, **changes):
    return model.with_nodes([model.nodes[node_id].replace(**changes)])


def pair(price, target="0.99", **spare):
    """A shop on either of two machines, of which the second is optional."""
    offer = (option("only", "0.99", price),)
    shop = Node("shop", Gate.OR, depends_on=("main", "spare"), target=Fraction(target))
    return model_of([shop, Node("main", options=offer), Node("spare", options=offer, optional=True).replace(**spare)])


@pytest.mark.parametrize("name", [name for name, answers in ANSWERS.items() if "optimise" in answers])
def test_the_known_answers(name):
    model, answer = known_model(name), ANSWERS[name]["optimise"]
    result = optimise(model)
    assert (result.status.value, result.cost) == (answer["status"], answer["cost"])
    assert float(result.total_cost) == pytest.approx(answer["total_cost"], rel=1e-10)
    assert len(result.left_out) == len(answer["left_out"])
    assert sorted(pick.name for pick in result.choices.values()) == sorted(answer["choices"].values())
    assert appraise(model, result.choice)[:2] == (result.cost, result.downtime_cost)


def test_the_second_region_is_not_worth_its_price_for_a_guarantee():
    result = optimise(web_platform(Basis.GUARANTEED))
    assert (result.status, result.cost, len(result.left_out)) == (Status.OPTIMAL, 4380, 1)


def test_the_next_designs_are_no_mirror_images():
    listed = next_cheapest(web_platform(Basis.GUARANTEED), 4)
    assert listed.proven and [it.cost for it in listed.entries] == [4380, 4890, 5080]


def test_many_like_instances_are_counted_not_tried_one_by_one():
    """4¹² choices. Eight of the cheapest are short of five with a chance of 4.3e-8, and seven with 4.3e-6."""
    model = changed(instances(12, 5), "service", target=Fraction("0.9999999"))
    result = optimise(model, time_limit=None)
    assert (result.status, result.cost, len(result.left_out)) == (Status.OPTIMAL, 8 * 70, 4)


@pytest.mark.parametrize("left_out", [False, True])
@pytest.mark.parametrize("spare", [{}, {"options": (), "availability": Fraction("0.99")}])
def test_a_spare_that_costs_nothing_stays_as_it_is_today(left_out, spare):
    assert optimise(pair(0, left_out=left_out, **spare)).left_out == (("spare",) if left_out else ())


def test_a_free_spare_comes_in_when_there_is_a_reason():
    model = pair(5, "0.999", left_out=True, options=(), availability=Fraction("0.99"))
    assert optimise(model).status is Status.INFEASIBLE
    assert optimise(model.replace(basis=Basis.EXPECTED)).left_out == ()
    assert optimise(changed(model, "shop", target=None, downtime_cost=Decimal(1))).left_out == ()


@pytest.mark.parametrize("left_out", [(), ("spare",)])
def test_a_spare_on_a_host_that_is_paid_for_anyway_stays_as_it_is_in_every_question(left_out):
    host = Node("host", options=(option("only", "0.999", 5),))
    main, spare = (Node(it, depends_on=("host",), optional=True, left_out=it in left_out) for it in ("main", "spare"))
    model = model_of([host, main, spare, Node("shop", Gate.OR, depends_on=("main", "spare"), target=Fraction("0.9"))])
    answers = optimise(model), best_for_budget(model, 5), frontier(model, "shop").points[-1]
    assert [it.choice.left_out for it in answers] == [left_out] * 3


def test_a_large_design_keeps_its_verdicts_on_cancel():
    control = Control(lambda it: it.partial and it.partial.lower_bound and control.cancel())
    result = optimise(seeded_model("designed", 250), control=control)
    assert result.status is Status.FEASIBLE and 0 < result.lower_bound < result.total_cost
    assert all(node.met for node in result.nodes.values())


def test_of_two_mirror_images_the_same_is_chosen_whatever_is_seen_on_the_way(monkeypatch):
    model = changed(web_platform(Basis.GUARANTEED, Decimal(20_000)), "Region North", optional=False)
    choices = []
    for watched in (slice(0), slice(None)):

        def solve(programme, settings, control, watch=None, watched=watched):
            run = cp_sat.solve(programme, settings, control)
            for solution in run.solutions[watched] if watch else ():
                seen = cp_sat.Run()
                seen.solutions.append(solution)
                watch(seen)
            return run

        monkeypatch.setattr(search, "solve", solve)
        monkeypatch.setattr(search, "_REST_FOR_EACH_CHECK", 0)
        choices.append(optimise(model).choice)
    assert choices[0] == choices[1]


def test_of_two_equal_designs_todays_is_kept():
    for gone in ("main", "spare"):
        model = changed(changed(pair(5), "main", optional=True), gone, left_out=True)
        assert optimise(model).left_out == (gone,)


def test_a_joint_sla_lapses_with_its_spare():
    joint = JointSla(name="zones", parts=("main", "spare"), availability=Fraction("0.9999"))
    assert optimise(pair(5, "0.9999").replace(joint_slas=(joint,))).cost == 10
    held_out = pair(5, "0.9999", optional=False, left_out=True).replace(joint_slas=(joint,))
    [shortfall] = out_of_reach(held_out).shortfalls
    assert (shortfall.best, shortfall.cost) == (Fraction("0.99"), 5)


def test_a_higher_figure_on_worse_terms_is_neither_bought_nor_called_the_best():
    windows = Terms(maintenance_windows=("Sun 02:00-06:00",))
    offers = (option("plain", "0.995", 5), option("windowed", "0.9999", 5, windows))
    model = model_of([Node("db", options=offers, target=Fraction("0.9"))])
    assert optimise(changed(model, "db", target=Fraction("0.995"))).choices["db"].name == "plain"
    [shortfall] = out_of_reach(changed(model, "db", target=Fraction("0.999"))).shortfalls
    assert shortfall.best == Fraction("0.995")
    assert [(it.gain, it.hindrance) for it in shortfall.obstacles] == [(Fraction("0.005"), Hindrance.TERMS)]


def test_a_measured_figure_counts_for_todays_level_alone():
    offers = (option("basic", "0.99", 5), option("better", "0.999", 5))
    node = Node("db", options=offers, availability=Fraction("0.99"), measured=Fraction("0.9999"))
    model = model_of([node.replace(target=Fraction("0.9995"))], basis=Basis.EXPECTED)
    result = optimise(model)
    assert result.choices["db"].name == "basic" and result.nodes["db"].met
    assert optimise(apply_choice(model, result.choice)).choice == result.choice


def test_what_keeps_an_expected_figure_from_its_target():
    [shortfall] = out_of_reach(pair(5, "0.99999").replace(basis=Basis.EXPECTED)).shortfalls
    assert (shortfall.basis, shortfall.best, shortfall.cost) == (Basis.EXPECTED, Fraction("0.9999"), 10)
    assert shortfall.result.guaranteed == Fraction("0.99")
    assert {it.node_id: it.gain for it in shortfall.obstacles} == dict.fromkeys(["main", "spare"], Fraction("0.0001"))


@pytest.mark.parametrize("changes", [{"basis": Basis.EXPECTED}, {"downtime_cost": Decimal(1)}])
def test_an_expected_figure_that_cannot_be_reached_proves_nothing(changes, monkeypatch):
    model = model_file.load(MODELS / "triangle.a2thos")
    model = changed(model, model.services[0], **changes)
    assert optimise(model).status is Status.OPTIMAL
    monkeypatch.setattr(BddCache, "of", lambda *_, **__: None)
    assert optimise(model).status is Status.UNKNOWN
    assert not next_cheapest(model, 2, time_limit=None).proven
