"""The exact figures of the services under a choice, and what may be required of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias, TypeVar

from a2thos_gui.analysis.bdd.probability import exact_probability, probability
from a2thos_gui.analysis.fault_tree.module_tree import Memo
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.guarantee.budgets import LeafValues
from a2thos_gui.analysis.result import PERIOD, too_close_to_call
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.offers import States
from a2thos_gui.optimisation.trees import ChoiceTrees, LeafTable, Packed, owner_of
from a2thos_gui.runtime.control import Cancelled, Control

N = TypeVar("N", float, Fraction)

RESOLUTION = Fraction(1, 10**6)
"""One expected figure passes another if it has less downtime by this share. Nearly every change moves it a little."""


class Requirement(NamedTuple):
    """A figure to reach or, if `strict`, to pass."""

    figure: Fraction
    strict: bool = False
    basis: Basis = Basis.GUARANTEED

    @property
    def allowed(self) -> Fraction:
        """The downtime that it allows, or that a strict one has to stay below."""
        return (1 - self.figure) * (1 - RESOLUTION if self.strict and self.basis is Basis.EXPECTED else 1)

    def met_by(self, figure: Fraction) -> bool:
        return 1 - figure < self.allowed if self.strict else figure >= self.figure


Requirements: TypeAlias = Mapping[str, Requirement]


def targets_of(model: Model, but: str | None = None) -> dict[str, Requirement]:
    """The model's targets, without that of the node `but`."""
    return {
        node.id: Requirement(node.target, basis=model.basis_of(node.id))
        for node in model.nodes.values()
        if node.target is not None and node.id != but
    }


@dataclass(eq=False)
class Evaluation:
    """A state for every variable, and the figures that follow from them.

    Its methods raise `Cancelled` rather than give an answer that is not exact: a mere bound could make a target that
    can be reached look out of reach.
    """

    trees: ChoiceTrees
    states: States
    guarantees: dict[str, Fraction] = field(default_factory=dict)
    """Those that have been worked out so far."""
    unavailabilities: dict[str, float] = field(default_factory=dict)
    """Likewise the expected ones."""
    exact_unavailabilities: dict[str, Fraction] = field(default_factory=dict)

    def with_states(self, states: States) -> "Evaluation":
        return Evaluation(self.trees, {**self.states, **states})

    def worst_case(self, packed: Packed, control: Control) -> DowntimeBounds:
        """Not capped at the period."""
        control.check()
        solution = self.trees.solver.solve_tree(packed.tree, self._leaves(packed.budgets.values), control)
        if not solution.exact:
            raise Cancelled
        return solution

    def guarantee(self, node_id: str, control: Control) -> Fraction:
        if node_id not in self.guarantees:

            def work() -> Fraction:
                return max(self.worst_case(it, control).upper for it in self.trees.periods(node_id, control))

            self.guarantees[node_id] = max(Fraction(0), 1 - self._remembered(node_id, Fraction, work, control))
        return self.guarantees[node_id]

    def independent(self, node_id: str, chances: LeafTable, control: Control) -> float:
        """The probability that the node is down, if its parts fail independently."""
        tree, down = self.trees.solver.module_tree(node_id), self._leaves(chances.floats)
        return _reached(probability(tree, down, self.trees.bdds, control, Memo(), thorough=True))

    def unavailability(self, node_id: str, control: Control) -> float:
        """The expected one."""
        if node_id not in self.unavailabilities:

            def work() -> float:
                return min(1.0, self._mixed(node_id, lambda it: self.independent(node_id, it, control), float, control))

            self.unavailabilities[node_id] = self._remembered(node_id, float, work, control)
        return self.unavailabilities[node_id]

    def figure(self, node_id: str, basis: Basis, control: Control) -> Fraction:
        """With nothing rounded, which is slow for an expected figure."""
        if basis is Basis.GUARANTEED:
            return self.guarantee(node_id, control)
        if node_id not in self.exact_unavailabilities:
            tree, bdds = self.trees.solver.module_tree(node_id), self.trees.bdds

            def independent(chances: LeafTable) -> Fraction:
                return _reached(exact_probability(tree, self._leaves(chances.values), bdds, control))

            self.exact_unavailabilities[node_id] = self._mixed(node_id, independent, Fraction, control)
        return 1 - self.exact_unavailabilities[node_id]

    def reaches(self, node_id: str, requirement: Requirement, control: Control) -> bool:
        if requirement.basis is Basis.EXPECTED:
            down = self.unavailability(node_id, control)
            if not too_close_to_call(down, 1 - requirement.allowed):
                return down < requirement.allowed
        return requirement.met_by(self.figure(node_id, requirement.basis, control))

    def meets(self, requirements: Requirements, control: Control) -> bool:
        return all(self.reaches(name, it, control) for name, it in requirements.items())

    def missed(self, requirements: Requirements, control: Control) -> Requirements:
        return {name: it for name, it in requirements.items() if not self.reaches(name, it, control)}

    def _leaves(self, by_state: Mapping[str, tuple[N, ...]]) -> LeafValues[N]:
        states = self.states
        return LeafValues(lambda leaf: by_state[leaf][states.get(owner_of(leaf), 0)])

    def _mixed(
        self, node_id: str, independent: Callable[[LeafTable], N], number: Callable[[Fraction], N], control: Control
    ) -> N:
        """(1 − β)·min(U, W) + β·W, averaged over the window slots."""
        beta, total = number(self.trees.model.common_cause), number(Fraction(0))
        for share, chances, long_run in self.trees.window_slots(node_id, control):
            worst = chance = independent(chances)
            if long_run is not None:
                worst = number(min(PERIOD, self.worst_case(long_run, control).upper))
            total += number(share) * ((1 - beta) * min(chance, worst) + beta * worst)
        return total

    def _remembered(self, node_id: str, number: type[N], work: Callable[[], N], control: Control) -> N:
        control.check()
        states = tuple(map(self.states.__getitem__, self.trees.variables_below(node_id, control)))
        key = node_id, number, states
        if not isinstance(found := self.trees.remembered.get(key), number):
            found = work()
            self.trees.remembered.put(key, found, len(states) + 30)
        return found


def _reached(chance: N | None) -> N:
    if chance is None:
        raise Cancelled
    return chance
