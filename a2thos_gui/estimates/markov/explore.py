"""The reachability graph of a Petri net: every marking that it can reach, and the firings between them."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov.state_space import Flags, Indices, StateSpace
from a2thos_gui.estimates.markov.unboundedness import refuse_endless_growth
from a2thos_gui.model.estimate.net import Arc, NetTransition, PetriNet
from a2thos_gui.runtime.control import Control

MAX_MARKINGS = 1_000_000
MAX_FIRINGS = 8_000_000
_MAX_MARKING_BYTES = 200 * 2**20
_TESTS_BETWEEN_REPORTS = 100_000
_PATH_EXAMINED = 2000

# A marking is one integer with a field for each place. With the top bit of every field set, one subtraction compares
# all places at once: a field keeps that bit only if it held at least what was taken from it.
_WIDTH = 24
_MOST_TOKENS = 2 ** (_WIDTH - 1) - 1


@dataclass(frozen=True)
class ReachabilityGraph:
    """State i of `space` is the marking `markings[i]`, packed into one integer."""

    markings: list[int]
    space: StateSpace

    def tokens(self, state: int, places: int) -> list[int]:
        return _unpack(self.markings[state], places)


def explore(net: PetriNet, control: Control) -> ReachabilityGraph:
    """Breadth first from the initial marking. Raises `InputError` for a net that is unbounded or too large."""
    return _Explorer(net).run(control)


class _Explorer:
    """One breadth-first search. `_markings` is also its queue, and `_found_by` the move that first reached each."""

    def __init__(self, net: PetriNet) -> None:
        self._net = net
        self._shifts = {place.name: _WIDTH * index for index, place in enumerate(net.places)}
        self._guards = self._pack(Arc(place.name, _MOST_TOKENS + 1) for place in net.places)
        self._most_markings = min(MAX_MARKINGS, _MAX_MARKING_BYTES * 8 // (_WIDTH * len(net.places)))
        self._markings = [self._pack(Arc(place.name, place.tokens) for place in net.places)]
        self._found_by = array("i", [-1])
        self._sources, self._targets, self._transitions, self._multiples = (array("i") for _ in range(4))

    def run(self, control: Control) -> ReachabilityGraph:
        guards, markings, ranks = self._guards, self._markings, self._ranks()
        sources, targets, transitions, multiples = self._sources, self._targets, self._transitions, self._multiples
        states = {markings[0]: 0}
        vanishing = bytearray()
        report_every = max(1, _TESTS_BETWEEN_REPORTS // len(self._net.transitions))
        next_growth_check = 64
        for state, marking in enumerate(markings):
            guarded = marking | guards
            fired = immediate = False
            for immediate, rank in ranks:
                for index, first_input, inputs, inhibitors, inhibitor_guards, change, servers, served in rank:
                    # Enabled if every input place keeps its guard bit. Testing the first alone rules most out cheaply.
                    if first_input and not (marking & first_input and (guarded - inputs) & guards == guards):
                        continue
                    if inhibitors and (guarded - inhibitors) & inhibitor_guards:
                        continue
                    fired = True
                    if not change and not immediate:
                        continue
                    following = marking + change
                    target = states.get(following)
                    if target is None:
                        target = states[following] = len(markings)
                        markings.append(following)
                        self._found_by.append(len(sources))
                        if following & guards:
                            raise self._too_large(f"puts more than {_MOST_TOKENS:,} tokens in one place")
                    multiple = servers
                    for shift, tokens in served:
                        multiple = min(multiple, (marking >> shift & _MOST_TOKENS) // tokens)
                    sources.append(state)
                    targets.append(target)
                    transitions.append(index)
                    multiples.append(multiple)
                # No transition of a lower rank can fire in this marking.
                if fired:
                    break
            vanishing.append(fired and immediate)
            if len(markings) > self._most_markings:
                raise self._too_large(f"has more than {self._most_markings:,} markings")
            if len(sources) > MAX_FIRINGS:
                raise self._too_large(f"has more than {MAX_FIRINGS:,} moves between its markings")
            if len(markings) >= next_growth_check:
                next_growth_check *= 2
                self._refuse_endless_growth()
            if state % report_every == report_every - 1:
                control.check()
                control.report(f"Exploring the net: {len(markings):,} markings so far")
        moves = np.asarray(sources), np.asarray(targets), np.asarray(transitions), np.asarray(multiples)
        speeds = [transition.speed for transition in self._net.transitions]
        return ReachabilityGraph(
            markings, StateSpace(*moves, speeds, ~self._up(control), np.frombuffer(vanishing, dtype=bool))
        )

    def _ranks(self) -> list[tuple[bool, list["_Packed"]]]:
        """The transitions by falling priority, the timed ones last, and whether each rank is immediate."""
        live = [(index, it) for index, it in enumerate(self._net.transitions) if it.speed]
        live.sort(key=lambda entry: -entry[1].rank)
        return [
            (rank > 0, [self._packed(*entry) for entry in entries])
            for rank, entries in groupby(live, key=lambda entry: entry[1].rank)
        ]

    def _packed(self, index: int, transition: NetTransition) -> "_Packed":
        inputs = self._pack(transition.inputs)
        return (
            index,
            self._pack(Arc(arc.place, _MOST_TOKENS) for arc in transition.inputs[:1]),
            inputs,
            self._pack(transition.inhibitors),
            self._pack(Arc(arc.place, _MOST_TOKENS + 1) for arc in transition.inhibitors),
            self._pack(transition.outputs) - inputs,
            transition.servers or _MOST_TOKENS,
            [(self._shifts[arc.place], arc.tokens) for arc in transition.inputs if transition.servers != 1],
        )

    def _pack(self, arcs: Iterable[Arc]) -> int:
        return sum(arc.tokens << self._shifts[arc.place] for arc in arcs)

    def _up(self, control: Control) -> Flags:
        """For each marking, whether the net's `up_when` holds."""
        size = _WIDTH // 8
        table = np.empty((len(self._markings), len(self._shifts) * size), dtype=np.uint8)
        cells = table.data.cast("B")
        for state, marking in enumerate(self._markings):
            cells[state * table.shape[1] : (state + 1) * table.shape[1]] = marking.to_bytes(table.shape[1], "little")

        def tokens_in(place: str) -> Indices:
            start = self._shifts[place] // 8
            return table[:, start : start + size] @ 256 ** np.arange(size, dtype=np.int64)

        up = np.zeros(len(table), dtype=bool)
        for case in self._net.up_when:
            holds = np.ones(len(table), dtype=bool)
            for condition in case:
                control.check()
                tokens = sum(map(tokens_in, condition.places))
                holds &= tokens >= (condition.at_least or 0)
                if condition.at_most is not None:
                    holds &= tokens <= condition.at_most
            up |= holds
        return up

    def _refuse_endless_growth(self) -> None:
        """Look for a proof in the last firings that led to the newest marking whose firing is on record."""
        state = len(self._markings) - 1
        if self._found_by[state] == len(self._sources):
            state -= 1
        path = [self._markings[state]]
        fired: list[NetTransition] = []
        while state and len(fired) < _PATH_EXAMINED:
            move = self._found_by[state]
            state = self._sources[move]
            path.append(self._markings[state])
            fired.append(self._net.transitions[self._transitions[move]])
        tokens = np.array([_unpack(marking, len(self._shifts)) for marking in reversed(path)])
        refuse_endless_growth(self._net, tokens, fired[::-1])

    def _too_large(self, excess: str) -> InputError:
        self._refuse_endless_growth()
        tokens = _unpack(self._markings[-1], len(self._shifts))
        count, place = max(zip(tokens, self._net.places, strict=True), key=lambda it: it[0] - it[1].tokens)
        return InputError(
            f'the net {excess}, which is the limit; it may be unbounded, as "{place.name}" has reached {count:,} tokens'
        )


_Packed = tuple[int, int, int, int, int, int, int, list[tuple[int, int]]]
"""A transition as `run` unpacks it; a plain tuple, because that loop is where a large net spends its time."""


def _unpack(marking: int, places: int) -> list[int]:
    return [marking >> shift & (2**_WIDTH - 1) for shift in range(0, _WIDTH * places, _WIDTH)]
