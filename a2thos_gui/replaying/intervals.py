"""Sets of moments, as sorted arrays of their edges: start, end, start, end… in whole seconds.

Invariant: the edges rise strictly, so no interval is empty and no two touch. An interval holds its start, not its end.
"""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Intervals: TypeAlias = NDArray[np.int64]
Seconds: TypeAlias = NDArray[np.int64]

EMPTY: Intervals = np.zeros(0, np.int64)


def union_of(starts: ArrayLike, ends: ArrayLike) -> Intervals:
    """The moments that lie in any of these intervals, which may overlap."""
    return _covered(np.asarray(starts, np.int64), np.asarray(ends, np.int64), 1)


def in_at_least(count: int, sets: Sequence[Intervals]) -> Intervals:
    """The moments that lie in `count` or more of the sets: 1 is their union, and all of them their intersection."""
    sets = [each for each in sets if len(each)]
    if len(sets) < count:
        return EMPTY
    if len(sets) == 1:
        return sets[0]
    edges = np.concatenate(sets)
    return _covered(edges[::2], edges[1::2], count)


def common(one: Intervals, other: Intervals) -> Intervals:
    return in_at_least(2, [one, other])


def without(kept: Intervals, removed: Intervals) -> Intervals:
    if not len(kept) or not len(removed):
        return kept
    gaps = np.concatenate([[min(kept[0], removed[0]) - 1], removed, [max(kept[-1], removed[-1]) + 1]])
    return common(kept, gaps)


def length(intervals: Intervals) -> int:
    return int(intervals[1::2].sum() - intervals[::2].sum())


def lengths_between(intervals: Intervals, edges: Seconds) -> Seconds:
    """How many seconds of the set lie between each two neighbouring `edges`."""
    if not len(intervals):
        return np.zeros(len(edges) - 1, np.int64)
    starts, ends = intervals[::2], intervals[1::2]
    begun = np.searchsorted(starts, edges)
    # All of each interval that began before an edge, less what the last of them still has to run.
    total = np.concatenate([[0], np.cumsum(ends - starts)])[begun]
    return np.asarray(np.diff(total - np.where(begun > 0, np.maximum(0, ends[begun - 1] - edges), 0)))


def holds(intervals: Intervals, moment: int) -> bool:
    return bool(np.searchsorted(intervals, moment, "right") % 2)


def pairs(intervals: Intervals) -> Iterator[tuple[int, int]]:
    return zip(intervals[::2].tolist(), intervals[1::2].tolist(), strict=True)


def _covered(starts: Seconds, ends: Seconds, count: int) -> Intervals:
    """A sweep through time that counts the open intervals, and keeps the moments at which that crosses `count`."""
    times = np.concatenate([starts, ends])
    if not len(times):
        return EMPTY
    order = np.argsort(times, kind="stable")
    times, open_ones = times[order], np.cumsum(np.where(order < len(starts), 1, -1))
    # Of the changes at one moment, only their sum counts.
    last = np.append(times[1:] != times[:-1], True)
    inside = open_ones[last] >= count
    return np.asarray(times[last][inside != np.concatenate([[False], inside[:-1]])])
