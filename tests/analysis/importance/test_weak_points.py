from fractions import Fraction
from itertools import count
from math import comb

import pytest

from a2thos_gui.analysis.bdd import cut_sets
from a2thos_gui.analysis.importance.weak_points import explain
from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import model_of
from tests.analysis.samples import Truth, chain, gate, part, random_model, stopping_after
from tests.support import known_model, public_file


def test_the_running_example():
    insight = explain(known_model("running-example"), "Service1")
    assert insight.cut_sets == (
        ("FW1",),
        ("App1", "App2"),
        ("App1", "Srv3"),
        ("App2", "Srv1"),
        ("Srv1", "Srv3"),
        ("Srv2", "Srv3"),
    )
    assert (insight.cut_count, insight.single_points, insight.notes) == (6, ("FW1",), ())
    assert next(iter(insight.birnbaum)) == "FW1"


@pytest.mark.parametrize("batch", range(6))
def test_agrees_with_brute_force(batch):
    for seed in range(batch * 30, batch * 30 + 30):
        model, improvement = random_model(seed, 9, 12), Fraction(1, 1 + seed % 3)
        truth = Truth(model, "g11")
        insight = explain(model, "g11", improvement=improvement)
        cuts = sorted((tuple(sorted(cut)) for cut in truth.cuts), key=lambda cut: (len(cut), cut))
        assert (insight.cut_count, list(insight.cut_sets)) == (len(cuts), cuts)
        assert insight.single_points == tuple(cut[0] for cut in cuts if len(cut) == 1)
        few = explain(model, "g11", cut_limit=3).cut_sets
        assert set(few) <= set(cuts)
        assert [len(cut) for cut in few] == [len(cut) for cut in cuts[:3]]
        assert insight.gains.keys() == insight.birnbaum.keys() == set(truth.parts)
        assert list(insight.gains.values()) == sorted(insight.gains.values(), reverse=True)
        today = truth.guaranteed()
        for name in truth.parts:
            better = 1 - (1 - truth.figures[name]) * (1 - improvement)
            assert insight.gains[name] == truth.guaranteed(**{name: better}) - today, (seed, name)
            slope = truth.unavailability(**{name: 0}) - truth.unavailability(**{name: 1})
            assert insight.birnbaum[name] == pytest.approx(slope, abs=1e-13)


def test_far_more_cut_sets_than_could_be_listed():
    names = [f"p{index}" for index in range(100)]
    nodes = [*map(part, names), gate("quorum", 51, *names), part("power"), gate("top", 2, "quorum", "power")]
    insight = explain(model_of(nodes), "top", cut_limit=5)
    assert insight.cut_count == comb(100, 50) + 1
    assert [len(cut) for cut in insight.cut_sets] == [1, 50, 50, 50, 50]
    assert len(set(insight.cut_sets)) == 5


@pytest.mark.parametrize(("tree", "by_scram"), [("baobab1", 46_188), ("das9201", 14_217)])
def test_counts_the_cut_sets_of_industrial_trees(tree, by_scram):
    model = read_model([public_file("aralia", f"{tree}.xml")]).model
    assert explain(model, model.services[0], improvement=Fraction(0)).cut_count == by_scram


def test_a_deep_chain():
    insight = explain(model_of(chain(10_000)), "n9999")
    assert insight.cut_count == len(insight.single_points) == 10_000
    assert set(insight.gains.values()) == {Fraction(1, 100_000)}
    assert insight.birnbaum["n0"] == pytest.approx(0.99999**9999)


def test_what_is_out_of_reach_leaves_the_rest(monkeypatch):
    monkeypatch.setattr(cut_sets, "_MOST_ENTRIES", 0)
    monkeypatch.setattr(cut_sets, "_STEPS_BETWEEN_CHECKS", 1)
    insight = explain(known_model("running-example"), "Service1")
    assert (insight.cut_count, insight.cut_sets, insight.single_points) == (None, None, ("FW1",))
    assert ["failure combinations" in note and "memory" in note for note in insight.notes] == [True]


def test_stopped_at_any_point_each_piece_is_whole_or_absent():
    model = known_model("running-example")
    whole = explain(model, "Service1")
    for checks in count():
        insight = explain(model, "Service1", control=stopping_after(checks))
        pieces = ("single_points", "gains", "birnbaum", "cut_sets")
        assert all(getattr(insight, name) in (None, getattr(whole, name)) for name in pieces)
        assert len(insight.notes) == sum(getattr(insight, name) is None for name in pieces)
        if not insight.notes:
            break


def test_bad_arguments():
    with pytest.raises(InputError, match="no node"):
        explain(known_model("triangle"), "nothing")
    with pytest.raises(InputError, match="from 0 to 1"):
        explain(known_model("running-example"), "Service1", improvement=Fraction(2))
