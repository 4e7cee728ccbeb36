"""What a search works on: a model's offers and objective, the question asked, and the exact judgement of a choice."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from a2thos_gui.analysis.fault_tree.module_tree import Module, Threshold
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.guarantee.solver import DowntimeSolver
from a2thos_gui.model.choice import Choice, Pick, cost_of, picks_of
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.cp_sat.dual_weights import DualWeights
from a2thos_gui.optimisation.objective import PRICE_TERMS, ObjectiveTerm
from a2thos_gui.optimisation.offers import Offers
from a2thos_gui.runtime.control import Cancelled, Control


class Requirement(NamedTuple):
    """A guarantee to reach or, if `strict`, to pass."""

    guarantee: Fraction
    strict: bool = False

    def met_by(self, guarantee: Fraction) -> bool:
        return guarantee > self.guarantee if self.strict else guarantee >= self.guarantee


Requirements = Mapping[str, Requirement]


def targets_of(model: Model, but: str | None = None) -> dict[str, Requirement]:
    """The model's targets, without that of the node `but`."""
    return {
        node.id: Requirement(node.target) for node in model.nodes.values() if node.target is not None and node.id != but
    }


@dataclass(eq=False)
class Evaluation:
    """A downtime for every part, and the guarantees that follow from them.

    Its methods raise `Cancelled` rather than give an answer that is not exact: a mere bound could make a target that
    can be reached look out of reach.
    """

    solver: DowntimeSolver
    downtimes: Mapping[str, Fraction]
    guarantees: dict[str, Fraction] = field(default_factory=dict)
    """Those that have been worked out so far."""

    def worst_case(self, node_id: str, control: Control) -> DowntimeBounds:
        control.check()
        solution = self.solver.solve(node_id, self.downtimes, control)
        if not solution.exact:
            raise Cancelled
        return solution

    def guarantee(self, node_id: str, control: Control) -> Fraction:
        if node_id not in self.guarantees:
            self.guarantees[node_id] = max(Fraction(0), 1 - self.worst_case(node_id, control).upper)
        return self.guarantees[node_id]

    def meets(self, requirements: Requirements, control: Control) -> bool:
        return all(it.met_by(self.guarantee(name, control)) for name, it in requirements.items())

    def missed(self, requirements: Requirements, control: Control) -> Requirements:
        return {name: it for name, it in requirements.items() if not it.met_by(self.guarantee(name, control))}


@dataclass(frozen=True, eq=False)
class Candidate:
    """A choice with its exact objective. It may or may not meet the requirements."""

    model: Model
    choice: Choice
    picks: Mapping[str, Pick]
    objective: Fraction
    evaluation: Evaluation

    @cached_property
    def cost(self) -> Decimal:
        """The price alone."""
        return cost_of(self.model, self.choice)


@dataclass(frozen=True)
class Question:
    """What one search is asked: the choice of least objective within these constraints."""

    requirements: Requirements
    budget: Decimal | None = None
    """The highest price allowed."""
    cutoff: Fraction | None = None
    """The highest objective allowed."""
    excluded: Sequence[Candidate] = ()
    feasibility_only: bool = False
    """Any choice within the constraints will do."""
    repeatable: bool = False
    """A proven answer is to be the same choice on every run, even if that takes longer."""

    def admits(self, candidate: Candidate, control: Control) -> bool:
        """Whether the candidate keeps every constraint, in exact arithmetic."""
        return (
            (self.cutoff is None or candidate.objective <= self.cutoff)
            and (self.budget is None or candidate.cost <= self.budget)
            and all(candidate.picks != other.picks for other in self.excluded)
            and candidate.evaluation.meets(self.requirements, control)
        )


class ChoiceProblem:
    """What all searches on one model share. Raises `Cancelled`."""

    def __init__(
        self, model: Model, nodes: Iterable[str], control: Control, further_terms: Sequence[ObjectiveTerm] = ()
    ) -> None:
        """`nodes` are those whose guarantee will be asked for. The objective is the price plus `further_terms`."""
        control = control.quiet()
        self.model, self.terms = model, (*PRICE_TERMS, *further_terms)
        self.offers = offers = Offers(model, control)
        self.solver = DowntimeSolver(model, nodes, control)
        self._dual_weights: dict[Module, DualWeights] = {}
        self._modules: dict[str, list[DualWeights]] = {}
        self.best_offers = Evaluation(self.solver, {part: steps[0] for part, steps in offers.steps.items()})
        """Each node at its best offer. With bundles there may be no one choice that gives them all."""
        self.worst_offers = Evaluation(self.solver, {part: steps[-1] for part, steps in offers.steps.items()})
        obvious = (offers.best_levels(), offers.cheapest_levels())
        self.obvious = [self.candidate(choice) for choice in obvious if choice is not None]
        """Choices that need no search: the highest levels, then the cheapest."""

    def candidate(self, choice: Choice) -> Candidate:
        picks = picks_of(self.model, choice)
        downtimes = self.offers.fixed | {name: self.offers.downtimes[name][pick] for name, pick in picks.items()}
        known = (it for it in (self.best_offers, self.worst_offers) if it.downtimes == downtimes)
        objective = sum((term.value(self.model, choice) for term in self.terms), Fraction(0))
        return Candidate(self.model, choice, picks, objective, next(known, Evaluation(self.solver, downtimes)))

    def modules(self, node_id: str, control: Control) -> list[DualWeights]:
        """The modules whose downtimes add up to the node's, in the order of `in_series`."""
        if node_id not in self._modules:
            solutions = in_series(self.worst_offers.worst_case(node_id, control))
            for solution in solutions:
                control.check()
                if solution.module not in self._dual_weights:
                    self._dual_weights[solution.module] = DualWeights(solution, self.offers.downtimes)
            self._modules[node_id] = [self._dual_weights[solution.module] for solution in solutions]
        return self._modules[node_id]


def in_series(solution: DowntimeBounds) -> list[DowntimeBounds]:
    """The solutions of the smallest modules whose downtimes simply add up to this one's."""
    found, stack = [], [solution]
    while stack:
        each = stack.pop()
        if isinstance(each.module, Threshold) and each.module.failures == 1:
            stack += each.inputs
        else:
            found.append(each)
    return found
