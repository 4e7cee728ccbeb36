"""One model as every search sees it: its offers, and the exact judgement of any choice."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.fault_tree.module_tree import Module, Threshold
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.guarantee.solver import DowntimeSolver
from a2thos_gui.model.choice import Choice, Pick, cost_of, picks_of
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.cp_sat.dual_weights import DualWeights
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
    return {
        node.id: Requirement(node.target) for node in model.nodes.values() if node.target is not None and node.id != but
    }


@dataclass(eq=False)
class Case:
    """A downtime for every part, and the guarantees that are known to follow."""

    downtimes: Mapping[str, Fraction]
    guarantees: dict[str, Fraction] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Candidate:
    choice: Choice
    picks: Mapping[str, Pick]
    cost: Decimal
    case: Case


class ChoiceProblem:
    """Every method that takes a `Control` raises `Cancelled` rather than give an answer that is not exact."""

    def __init__(self, model: Model, nodes: Iterable[str], control: Control) -> None:
        """`nodes` are those whose guarantee will be asked for."""
        self.model = model
        self.market = market = Offers(model, control)
        self._solver = DowntimeSolver(model, nodes, control)
        self._weightings: dict[Module, DualWeights] = {}
        self._modules: dict[str, list[DualWeights]] = {}
        stocked = {node_id: steps for node_id, steps in market.steps.items() if steps}
        self.ideal = Case(market.fixed | {node_id: steps[0] for node_id, steps in stocked.items()})
        """Each node at its best offer. With bundles there may be no one choice that gives them all."""
        self.poorest = Case(market.fixed | {node_id: steps[-1] for node_id, steps in stocked.items()})
        obvious = (market.best_levels(), market.cheapest_levels())
        self.obvious = [self.candidate(choice) for choice in obvious if choice is not None]
        """Choices that need no search: the highest levels, then the cheapest."""

    def candidate(self, choice: Choice) -> Candidate:
        picks = picks_of(self.model, choice)
        downtimes = self.market.fixed | {node_id: self.market.offers[node_id][pick] for node_id, pick in picks.items()}
        case = next((it for it in (self.ideal, self.poorest) if it.downtimes == downtimes), None) or Case(downtimes)
        return Candidate(choice, picks, cost_of(self.model, choice), case)

    def worst_case(self, node_id: str, downtimes: Mapping[str, Fraction], control: Control) -> DowntimeBounds:
        control.check()
        solution = self._solver.solve(node_id, downtimes, control)
        if not solution.exact:
            raise Cancelled
        return solution

    def guarantee(self, node_id: str, case: Case, control: Control) -> Fraction:
        if node_id not in case.guarantees:
            case.guarantees[node_id] = max(Fraction(0), 1 - self.worst_case(node_id, case.downtimes, control).upper)
        return case.guarantees[node_id]

    def meets(self, demands: Requirements, case: Case, control: Control) -> bool:
        return all(demand.met_by(self.guarantee(node_id, case, control)) for node_id, demand in demands.items())

    def missed(self, demands: Requirements, case: Case, control: Control) -> dict[str, Requirement]:
        return {name: it for name, it in demands.items() if not it.met_by(self.guarantee(name, case, control))}

    def modules(self, node_id: str, control: Control) -> list[DualWeights]:
        """The modules whose downtimes add up to the node's, in the order of `in_series`."""
        if node_id not in self._modules:
            solutions = in_series(self.worst_case(node_id, self.poorest.downtimes, control))
            for solution in solutions:
                control.check()
                if solution.block not in self._weightings:
                    self._weightings[solution.block] = DualWeights(solution, self.market.offers)
            self._modules[node_id] = [self._weightings[solution.block] for solution in solutions]
        return self._modules[node_id]


def in_series(solution: DowntimeBounds) -> list[DowntimeBounds]:
    """The solutions of the smallest modules whose downtimes simply add up to this one's."""
    found, stack = [], [solution]
    while stack:
        each = stack.pop()
        if isinstance(each.block, Threshold) and each.block.failures == 1:
            stack += each.inputs
        else:
            found.append(each)
    return found
