"""The services' full analysis under a choice that a search has settled on."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import apply_choice
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.appraisal import expected_loss
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem
from a2thos_gui.runtime.control import Control

_SECONDS_AFTER_CANCEL = 0.2
_MOST_NODES_AFTER_CANCEL = 3000
"""Beyond that, merely setting up an analysis would make Cancel slow."""
_SECONDS_AT_LEAST = 1.0


def results_under(
    problem: ChoiceProblem,
    candidate: Candidate,
    nodes: Collection[str],
    control: Control,
    analyser: Analyser | None = None,
    *,
    expected: bool = True,
) -> Mapping[str, NodeResult]:
    """The guarantees, and the expected figures where they are quick. Takes a moment even after a stop."""
    model, analyser = problem.model, analyser or Analyser()
    results: Mapping[str, NodeResult]
    if not control.cancelled:
        model, untimed = apply_choice(model, candidate.choice), replace(control.quiet(), deadline=None)
        left = None if control.seconds_left is None else max(control.seconds_left, _SECONDS_AT_LEAST)
        analyser.analyse(model, nodes, expected=False, control=untimed.limited(left))
        results = analyser.analyse(model, nodes, expected=expected, control=untimed.limited(_SECONDS_AT_LEAST)).nodes
    elif len(model.nodes) <= _MOST_NODES_AFTER_CANCEL:
        moment = Control().limited(_SECONDS_AFTER_CANCEL)
        results = analyser.analyse(apply_choice(model, candidate.choice), nodes, expected=False, control=moment).nodes
    else:
        results = {
            it.id: NodeResult(Fraction(0), False, it.target, basis=model.basis_of(it.id), hours=it.hours)
            for it in map(model.nodes.__getitem__, nodes)
        }

    def with_what_is_proven(node_id: str, result: NodeResult) -> NodeResult:
        # An analysis that was cut short may know less than the search has proven.
        known = candidate.evaluation
        if result.expected_unavailability is None and node_id in known.unavailabilities:
            result = replace(result, expected_unavailability=known.unavailabilities[node_id])
        if result.judged is None and node_id in known.exact_unavailabilities:
            result = replace(result, exact_unavailability=known.exact_unavailabilities[node_id])
        floor = max(it.guarantees.get(node_id, Fraction(0)) for it in (known, problem.worst_offers))
        return result if result.exact or floor <= result.guaranteed else replace(result, guaranteed=floor)

    return {node_id: with_what_is_proven(node_id, result) for node_id, result in results.items()}


def loss_in(model: Model, results: Mapping[str, NodeResult]) -> Decimal | None:
    """The expected loss under the choice that has these results."""
    return expected_loss(model, {node_id: result.expected_unavailability for node_id, result in results.items()})
