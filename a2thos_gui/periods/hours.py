"""Sets of times that come back every week, such as office hours or a maintenance window."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

DAY_MINUTES = 24 * 60
WEEK_MINUTES = 7 * DAY_MINUTES

Hours: TypeAlias = int
"""A set of minutes of the week, as bits: bit 0 is the minute that starts on Monday at 00:00."""

NEVER: Hours = 0
ALWAYS: Hours = (1 << WEEK_MINUTES) - 1


def stretch(start: int, length: int) -> Hours:
    """`length` minutes from minute `start` of the week. What passes the end of Sunday falls on Monday."""
    bits = ((1 << length) - 1) << start
    return (bits | bits >> WEEK_MINUTES) & ALWAYS


def stretches(hours: Hours) -> Iterator[tuple[int, int]]:
    """(start, end) of each unbroken run of minutes, from Monday to Sunday.

    >>> list(stretches(stretch(60, 30) | stretch(600, 5)))
    [(60, 90), (600, 605)]
    """
    while hours:
        start = (hours & -hours).bit_length() - 1
        # Adding the lowest bit carries through its run, which clears the run and sets the bit just after it.
        carried = hours + (1 << start)
        end = (carried & -carried).bit_length() - 1
        yield start, end
        hours &= carried


def minutes_in(hours: Hours, weekday: int, days: int) -> int:
    """How many minutes of `hours` fall in `days` days that start on `weekday`, where Monday is 0."""
    by_day = _minutes_by_day(hours)
    weeks, rest = divmod(days, 7)
    return weeks * sum(by_day) + sum(by_day[(weekday + offset) % 7] for offset in range(rest))


def time_slots(hours: Hours, others: Iterable[Hours]) -> list[Hours]:
    """`hours` cut into the fewest pieces such that each lies wholly inside or wholly outside each of `others`."""
    return [slot for slot, _ in slots_within(hours, tuple(others))]


@lru_cache(maxsize=64)
def slots_within(hours: Hours, others: tuple[Hours, ...]) -> tuple[tuple[Hours, frozenset[Hours]], ...]:
    """Each of `time_slots`, with those of `others` that it lies within. One sweep over the week finds them all."""
    turning_at: defaultdict[int, set[int]] = defaultdict(set, {0: set(), WEEK_MINUTES: set()})
    for position, other in enumerate(others):
        for start, end in stretches(other):
            turning_at[start].add(position)
            turning_at[end].add(position)
    slots: defaultdict[frozenset[int], Hours] = defaultdict(int)
    inside: frozenset[int] = frozenset()
    for start, end in pairwise(sorted(turning_at)):
        inside ^= turning_at[start]
        if piece := hours & stretch(start, end - start):
            slots[inside] |= piece
    # What lies outside the first of `others` comes first, and so on.
    in_order = sorted(slots, key=lambda positions: [-position for position in sorted(positions)])
    return tuple((slots[positions], frozenset(others[position] for position in positions)) for positions in in_order)


def within(hours: Hours, other: Hours) -> bool:
    return hours & other == hours


@lru_cache(maxsize=4096)
def _minutes_by_day(hours: Hours) -> tuple[int, ...]:
    return tuple((hours & stretch(day * DAY_MINUTES, DAY_MINUTES)).bit_count() for day in range(7))
