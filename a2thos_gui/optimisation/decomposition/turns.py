"""The local search and the bound for one question, taking turns."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, takewhile

import numpy as np

from a2thos_gui.analysis.fault_tree.module_tree import TooLarge
from a2thos_gui.model.choice import Choice
from a2thos_gui.optimisation.decomposition.branch_and_bound import BranchAndBound
from a2thos_gui.optimisation.decomposition.diagram import Diagram, Paths, paths_of
from a2thos_gui.optimisation.decomposition.knapsacks import Knapsacks, knapsacks_of
from a2thos_gui.optimisation.decomposition.local_search import LocalSearch
from a2thos_gui.optimisation.decomposition.price_table import PriceTable
from a2thos_gui.optimisation.evaluation import Requirements
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem
from a2thos_gui.runtime.control import Control

_STEPS_IN_A_TURN = 400
_OPENING_TURNS = 10
_TURNS_TO_A_RESTART = 2
_MOST_TURNS_WITHOUT_GAIN = 100
_MOST_EARLY_TURNS_WITHOUT_GAIN = 40
_MOST_TABLE_ENTRIES = 10_000_000
_SELDOM_MISSED = 1 / 16
"""A guarantee that is missed less often than this share of the most missed one adds next to nothing to the bound."""
_LARGEST_DIAGRAM = 800_000


class ServiceDecomposition:
    """Choices and bounds from the services' knapsacks, the same on every run. No choice has had the exact check."""

    def __init__(
        self, problem: ChoiceProblem, guarantees: Sequence[Knapsacks], start: Candidate, control: Control
    ) -> None:
        self._table, self._guarantees, self._control = PriceTable(problem.offers), guarantees, control
        self._search = LocalSearch(self._table, guarantees, self._table.numbered(start.evaluation.states))
        self._early = True
        self._early_best: Choice | None = None
        self.turns = self._turns()
        """After the opening: what each short turn finds. That is a cheaper choice, a lower bound, or nothing."""

    def opening(self) -> Iterator[Choice]:
        """Ever cheaper choices from a short search."""
        for _ in range(_OPENING_TURNS):
            if (choice := self._next_choice()) is not None:
                yield choice

    def early_choices(self) -> Iterator[Choice]:
        """Of the choices that `turns` finds before its first long pause in gains: the latest, and those to come."""
        if self._early_best is not None:
            yield self._early_best
        for found in takewhile(lambda _: self._early, self.turns):
            if isinstance(found, Choice):
                yield found

    def _turns(self) -> Iterator[Choice | Fraction | None]:
        paths = self._most_missed()
        tree = BranchAndBound(self._table, Diagram(self._table, paths), self._search.best_price) if paths else None
        bounds = tree.bounds(self._control) if tree else iter(())
        without_gain = 0
        for turn in count():
            if (relaxed := next(bounds, None)) is not None:
                yield relaxed.bound / self._table.factor
                # Changing one node at a time never finds a discount that takes many. The relaxation does.
                if turn % _TURNS_TO_A_RESTART == 0:
                    self._search.go_to(relaxed.states)
            elif without_gain >= _MOST_TURNS_WITHOUT_GAIN:
                return
            choice = self._next_choice()
            without_gain = without_gain + 1 if choice is None else 0
            self._early &= without_gain < _MOST_EARLY_TURNS_WITHOUT_GAIN
            if self._early and choice is not None:
                self._early_best = choice
            yield choice

    def _next_choice(self) -> Choice | None:
        states = self._search.run(_STEPS_IN_A_TURN, self._control)
        return None if states is None else self._table.choice(states)

    def _most_missed(self) -> list[Paths]:
        """The guarantees that the bound rests on. Leaving some out makes it quicker, and no less true."""
        misses, kept, size = self._search.misses, [], 0
        for number in np.argsort(-misses, kind="stable")[: np.count_nonzero(misses > _SELDOM_MISSED * misses.max())]:
            paths = paths_of(self._guarantees[number], self._control)
            if (size := size + paths.size) > _LARGEST_DIAGRAM:
                break
            kept.append(paths)
        return kept


def knapsacks_for(problem: ChoiceProblem, requirements: Requirements, control: Control) -> list[Knapsacks]:
    """Those of each requirement in each kind of period. Raises `TooLarge`."""
    guarantees, size = [], 0
    for name, requirement in requirements.items():
        for packed in problem.trees.periods(name, control):
            guarantees.append(knapsacks_of(problem.modules(packed, control), requirement, control))
            if (size := size + sum(it.downtimes.size for it in guarantees[-1].clusters)) > _MOST_TABLE_ENTRIES:
                raise TooLarge
    return guarantees


def decomposed(
    problem: ChoiceProblem, requirements: Requirements, start: Candidate, control: Control
) -> ServiceDecomposition | None:
    """For a `decomposable` question, from a choice that answers it. None if its tables would be too large."""
    try:
        guarantees = [it for it in knapsacks_for(problem, requirements, control) if it.clusters]
    except TooLarge:
        return None
    return ServiceDecomposition(problem, guarantees, start, control) if guarantees else None
