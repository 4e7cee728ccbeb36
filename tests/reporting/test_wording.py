from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.optimisation.result import Optimisation, Status
from a2thos_gui.periods.frames import Frame
from a2thos_gui.reporting import wording
from a2thos_gui.reporting.choice import optimum_sentence
from a2thos_gui.reporting.worst_case import worst_case_sentence
from tests.support import known_model, model_from


def result_of(name, node_id):
    return analyse(known_model(name), [node_id]).nodes[node_id]


def test_a_worst_case_names_its_longest_outage():
    model = model_from(
        {
            "nodes": [
                {"id": "shop", "depends_on": ["pair"], "availability": 0.999},
                {"id": "pair", "gate": "or", "depends_on": ["a", "b"]},
                {"id": "a", "availability": 0.99},
                {"id": "b", "availability": 0.99},
            ]
        }
    )
    results = analyse(model, model.nodes).nodes
    assert worst_case_sentence("shop", results["shop"], Frame.MONTH) == (
        "At worst, shop is down for 7 h 56 min in a 30-day month (up to 8 h 12 min in a longer one), "
        "over 2 separate outages, "
        "the longest for 7 h 12 min when a and b fail together."
    )
    assert worst_case_sentence("a", results["a"], Frame.MONTH).endswith(", when it fails by itself.")
    assert "let a and b be down at the same time" in wording.difference_sentence(results["shop"])
    assert wording.difference_sentence(results["a"]) == ""


def test_no_guarantee_says_why():
    missing, overfull = result_of("no-figure", "needs-it"), result_of("nothing-guaranteed", "service")
    assert "no figure is known for new" in worst_case_sentence("needs-it", missing, Frame.MONTH)
    assert "can fill the whole month" in worst_case_sentence("service", overfull, Frame.MONTH)
    assert wording.caveats({"needs-it": missing}) == ["No figure is known for new, so it counts as always down."]


def test_an_unfinished_search_is_never_called_the_worst_case_or_a_miss():
    result = NodeResult(Fraction("0.98"), False, target=Fraction("0.99"))
    assert "at most 14 h 24 min in a 30-day month" in worst_case_sentence("s", result, Frame.MONTH)
    assert wording.targets_sentence([result]) == "The target is not proven."
    assert "stopped early for s" in wording.caveats({"s": result})[0]


def test_targets_are_counted_by_what_became_of_them():
    met, missed = (NodeResult(Fraction(text), True, target=Fraction("0.99")) for text in ("0.99", "0.98"))
    assert wording.targets_sentence([NodeResult(Fraction(1), True)]) == "No target is set."
    assert wording.targets_sentence([met] * 3) == "All 3 targets are met."
    assert wording.targets_sentence([missed] * 2) == "Both targets are missed."
    assert wording.targets_sentence([met, missed, missed]) == "Of 3 targets, 2 are missed and 1 is met."


@pytest.mark.parametrize(
    ("optimisation", "words"),
    [
        (
            Optimisation(Status.OPTIMAL, Decimal(5800), Decimal(5800)),
            "5,800 EUR a month; it is proven that none costs less",
        ),
        (Optimisation(Status.FEASIBLE, Decimal(3000), Decimal(2999)), "none below 2,999 EUR (at most 0.1% less)"),
        (Optimisation(Status.FEASIBLE, Decimal(3000)), "a cheaper one may exist."),
        (Optimisation(Status.INFEASIBLE), "this is proven"),
        (Optimisation(Status.UNKNOWN, lower_bound=Decimal(5)), "one may still exist"),
    ],
)
def test_only_a_proof_is_called_one(optimisation, words):
    sentence = optimum_sentence(known_model("running-example"), optimisation)
    assert words in sentence
    assert ("proven" in sentence) is (optimisation.status in (Status.OPTIMAL, Status.INFEASIBLE))


def test_time_frames_are_explained_only_where_they_differ():
    def mentions_frames(per):
        model = model_from({"nodes": [{"id": "a", "availability": 0.999, "per": per}]})
        return any("another time frame" in sentence for sentence in wording.assumptions(model))

    assert mentions_frames("year")
    assert not mentions_frames("month")


def test_caveats_stop_asking_where_many_services_share_many_unknown_parts(monkeypatch):
    monkeypatch.setattr("a2thos_gui.reporting.wording._MOST_NAMES_ASKED", 1)
    parts = [Node(name) for name in "abc"]
    model = model_of([*parts, Node("one", depends_on=("a", "b")), Node("two", depends_on=("c",))])
    named, more = wording.caveats(analyse(model).nodes)
    assert "for a and b," in named
    assert "more parts than these" in more
