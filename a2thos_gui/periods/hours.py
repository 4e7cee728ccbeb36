"""Sets of times that come back every week, such as office hours or a maintenance window."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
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
    slots = [hours]
    for other in others:
        slots = [piece for slot in slots for piece in (slot & ~other, slot & other) if piece]
    return slots


def within(hours: Hours, other: Hours) -> bool:
    return hours & other == hours


@lru_cache(maxsize=4096)
def _minutes_by_day(hours: Hours) -> tuple[int, ...]:
    return tuple((hours & stretch(day * DAY_MINUTES, DAY_MINUTES)).bit_count() for day in range(7))
