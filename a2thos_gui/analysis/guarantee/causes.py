"""From a worst case among a tree's leaves to one among the parts, with the reason why each is down."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property

from a2thos_gui.analysis.fault_tree.module_tree import Module, Part
from a2thos_gui.analysis.fault_tree.modules import core_of
from a2thos_gui.analysis.fault_tree.rewriting import unfold
from a2thos_gui.analysis.fault_tree.simplify import FaultTree
from a2thos_gui.analysis.guarantee.budgets import (
    Contracts,
    LeafKind,
    leaf_id,
    leaf_meaning,
    share_of_period,
    slot_hours,
)
from a2thos_gui.analysis.guarantee.cut_search import CutSearch
from a2thos_gui.analysis.result import Cause, Outage
from a2thos_gui.periods.calendar import Dates
from a2thos_gui.periods.hours import Hours, time_slots, within

_Piece = tuple[dict[str, Cause], Fraction]


class OutageCauses:
    """Reads one worst case of a service that counts `hours`, in the period `dates`. `tree` is its plain module tree."""

    def __init__(self, tree: Module, contracts: Contracts, dates: Dates, hours: Hours) -> None:
        self._tree, self._figures, self._dates, self._hours = tree, contracts.figures, dates, hours
        self._budget = share_of_period(contracts, dates, hours)
        self._failure_left: dict[str, Fraction] = {}
        self._slot_left: dict[Hours, dict[Hours, Fraction]] = {}

    def outages(self, of_leaves: Iterable[Outage]) -> tuple[Outage, ...]:
        """The longest first. One cut set comes more than once if its parts are down for different reasons."""
        lengths: dict[tuple[tuple[str, Cause], ...], Fraction] = defaultdict(Fraction)
        for leaves, share in of_leaves:
            kinds = {owner: kind for kind, owner in map(leaf_meaning, leaves) if kind not in _NO_PART}
            slots = [slot_hours(owner) for kind, owner in map(leaf_meaning, leaves) if kind is LeafKind.SLOT]
            for excused, length in self._in_slot(slots[0], kinds, share) if slots else [({}, share)]:
                for causes, piece in self._with_causes(kinds, length):
                    lengths[tuple(sorted((causes | excused).items()))] += piece
        longest_first = sorted(lengths.items(), key=lambda item: (-item[1], item[0]))
        return tuple(Outage.with_causes(dict(causes), share) for causes, share in longest_first)

    def _with_causes(self, kinds: Mapping[str, LeafKind], share: Fraction) -> Iterator[_Piece]:
        """A part with a maintenance allowance fails for as long as its figure lets it, and is maintained after that."""
        while share:
            causes = {part: self._cause(part, kind) for part, kind in kinds.items()}
            failing = [part for part in causes if causes[part] is Cause.FAILURE and part in self._failure_left]
            length = min([share, *(self._failure_left[part] for part in failing)])
            for part in failing:
                self._failure_left[part] -= length
            share -= length
            yield causes, length

    def _cause(self, part: str, kind: LeafKind) -> Cause:
        figure = self._figures[part]
        if figure.left_out:
            return Cause.LEFT_OUT
        if kind is not LeafKind.FAILURE and within(self._hours, figure.terms.excused):
            return self._excuse(part, self._hours)
        if kind is LeafKind.PART and figure.terms.allowance:
            if part not in self._failure_left:
                self._failure_left[part] = self._budget(leaf_id(LeafKind.FAILURE, part))
            return Cause.FAILURE if self._failure_left[part] else Cause.MAINTENANCE
        return Cause.MAINTENANCE if kind is LeafKind.NO_FAILURE else Cause.FAILURE

    def _excuse(self, part: str, slot: Hours) -> Cause:
        return Cause.WINDOW if within(slot, self._figures[part].terms.windows) else Cause.UNCOVERED

    def _in_slot(self, hours: Hours, failed: Iterable[str], share: Fraction) -> Iterator[_Piece]:
        """The excused parts that complete the cut set, for each stretch of a slot that the outage fills."""
        search, position_of = self._search
        if hours not in self._slot_left:
            terms = {self._figures[part].terms for part in position_of}
            pieces = time_slots(hours, sorted({mask for it in terms for mask in (it.excused, it.windows)}))
            counted = self._dates.minutes(self._hours)
            self._slot_left[hours] = {piece: Fraction(self._dates.minutes(piece), counted) for piece in pieces}
        left, failed = self._slot_left[hours], set(failed)
        for piece in left:
            if length := min(share, left[piece]):
                left[piece] -= length
                share -= length
                free = [it for it, when in self._excused_in_slots.items() if it not in failed and within(piece, when)]
                needed = set(search.minimal(position_of[part] for part in (*free, *sorted(failed))))
                yield {part: self._excuse(part, piece) for part in free if position_of[part] in needed}, length

    @cached_property
    def _excused_in_slots(self) -> dict[str, Hours]:
        """Part → when it is excused. One that is so in all the hours that count is named by its cut sets instead."""
        excused = {part: self._figures[part].terms.excused for part in self._search[1]}
        return {part: hours for part, hours in excused.items() if hours and not within(self._hours, hours)}

    @cached_property
    def _search(self) -> tuple[CutSearch, dict[str, int]]:
        """The whole tree as one circuit, and each part's place among its inputs."""
        tree = FaultTree()
        core = core_of(tree, 1, [unfold(tree, self._tree, lambda _: True, tree.leaf)], tree.leaves)
        return CutSearch(core.circuit), {it.id: place for place, it in enumerate(core.inputs) if isinstance(it, Part)}


_NO_PART = (LeafKind.JOINT, LeafKind.SLOT)
