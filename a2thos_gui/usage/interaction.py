"""The paths of an interaction diagram: which sets of nodes one use of a function needs, and how often.

The diagram is a Markov chain from Begin to End. The set of nodes that a use has needed only grows, so sets are taken
in order of size. Within one set, the steps that need nothing new are eliminated one by one with no subtraction
(Grassmann, Taksar and Heyman, 1985), which sums every loop.

Invariant: no path's probability is too high, so a floor that is weighted by them stays safe.
"""

from collections import defaultdict
from collections.abc import Callable
from decimal import ROUND_DOWN, Context, Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import Generic, TypeVar

from a2thos_gui.model.traversal import reachable
from a2thos_gui.model.usage import BEGIN, END, Function
from a2thos_gui.runtime.control import Control

MAX_NODE_SETS = 1024
"""Of the sets of nodes that a use can have needed so far: ten steps, if each leads to every other."""
_MOST_EXACT_BITS = 600
_MOST_EXACT_WORK = 100_000
_WORKING = Context(prec=60)
_KEPT = Context(prec=30, rounding=ROUND_DOWN)

Number = TypeVar("Number", Fraction, Decimal)


class _TooLongForFractions(Exception):
    pass


class InteractionDiagram:
    """The moves that a use can take. A set of nodes is a bit set, in which bit i stands for `nodes[i]`."""

    def __init__(self, function: Function) -> None:
        self.onward: dict[str, dict[str, Decimal]] = defaultdict(dict)
        for move in function.moves:
            if move.probability:
                self.onward[move.source][move.destination] = move.probability
        self.steps = [step for step in reachable([BEGIN], self.onward.__getitem__)[1:] if step != END]
        needs = function.step_needs
        self.nodes = list(dict.fromkeys(name for step in self.steps for name in needs[step]))
        bit = {name: 1 << position for position, name in enumerate(self.nodes)}
        self.needs = {step: sum(bit[name] for name in set(needs[step])) for step in self.steps} | {BEGIN: 0}

    def inside(self, entries: list[str], needed: int) -> list[str]:
        """The steps that a use can reach from `entries` without needing a node beyond `needed`."""
        free = {step for step in self.steps if not self.needs[step] & ~needed}
        return reachable(entries, lambda step: [it for it in self.onward[step] if it in free])

    def names(self, needed: int) -> tuple[str, ...]:
        return tuple(name for position, name in enumerate(self.nodes) if needed >> position & 1)


@lru_cache(maxsize=256)
def has_too_many_paths(function: Function) -> bool:
    """Whether the diagram is past `MAX_NODE_SETS`. It stops at the limit and does no arithmetic, so it is quick."""
    diagram = InteractionDiagram(function)
    entries: dict[int, set[str]] = {0: {BEGIN}}
    waiting = [0]
    while waiting and len(entries) <= MAX_NODE_SETS:
        waiting.remove(needed := min(waiting))
        inside = diagram.inside(list(entries[needed]), needed)
        for step in set().union(*(diagram.onward[it] for it in inside)).difference(inside, [END]):
            if (grown := needed | diagram.needs[step]) not in entries:
                waiting.append(grown)
            entries.setdefault(grown, set()).add(step)
    return len(entries) > MAX_NODE_SETS


def diagram_paths(function: Function, control: Control) -> dict[tuple[str, ...], Fraction]:
    """The nodes of each path → its probability, for a diagram that has no problems. Raises `Cancelled`.

    They are exact unless tangled loops make the fractions very long, and then rounded down at the thirtieth digit.
    """
    diagram = InteractionDiagram(function)
    try:
        ended = _LoopSum(diagram, Fraction, control).ended()
    except _TooLongForFractions:
        with localcontext(_WORKING):
            rounded = _LoopSum(diagram, Decimal, control).ended()
        # With no subtraction the error stays far below the last digit kept, so one less there is too low.
        ended = {needed: Fraction(_KEPT.next_minus(_KEPT.plus(share))) for needed, share in rounded.items()}
    return {diagram.names(needed): share for needed, share in ended.items()}


class _LoopSum(Generic[Number]):
    """The sum over all ways from Begin to End, in one kind of number."""

    def __init__(self, diagram: InteractionDiagram, number: Callable[[Decimal], Number], control: Control) -> None:
        self._diagram, self._control, self._work = diagram, control, 0
        self._one: Number = number(Decimal(1))
        self._moves: dict[str, dict[str, Number]] = {
            step: {onward: number(share) for onward, share in moves.items()} for step, moves in diagram.onward.items()
        }

    def ended(self) -> dict[int, Number]:
        """A set of nodes → the share of uses that reach End having needed just these."""
        entering: dict[int, dict[str, Number]] = {0: {BEGIN: self._one}}
        ended = {}
        while entering:
            # A bit set is smaller than any that contains it, so nothing more can enter the smallest.
            needed = min(entering)
            for step, share in self._leaving(entering.pop(needed), needed).items():
                if step == END:
                    ended[needed] = share
                else:
                    _add(entering.setdefault(needed | self._diagram.needs[step], {}), step, share)
        return ended

    def _leaving(self, entering: dict[str, Number], needed: int) -> dict[str, Number]:
        """Where the uses that enter these steps first go that is End or needs a further node."""
        inside = self._diagram.inside(list(entering), needed)
        rows: dict[str, dict[str, Number]] = {step: dict(self._moves[step]) for step in inside}
        # Rows are scaled only when they are eliminated, which also mends shares that add to 1 only nearly.
        while rows:
            self._control.check()
            step, onward = rows.popitem()
            onward.pop(step, None)
            total = sum(onward.values(), self._one - self._one)
            for row in chain([entering], rows.values()):
                if step in row:
                    through = row.pop(step) / total
                    self._count(through, len(onward))
                    for destination, share in onward.items():
                        _add(row, destination, through * share)
        return entering

    def _count(self, factor: Number, products: int) -> None:
        self._work += products
        if isinstance(factor, Fraction) and (
            self._work > _MOST_EXACT_WORK or factor.denominator.bit_length() > _MOST_EXACT_BITS
        ):
            raise _TooLongForFractions


def _add(shares: dict[str, Number], step: str, share: Number) -> None:
    shares[step] = shares[step] + share if step in shares else share
