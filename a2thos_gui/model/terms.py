"""The small print of an SLA: the hours that it covers, the maintenance that it leaves out, and joint promises."""

from fractions import Fraction

from a2thos_gui.model.value import Value
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS, NEVER, Hours
from a2thos_gui.text.hours import hours_of


class HourCount(Fraction):
    """An exact number of hours. The type tells the file's reader that this is no share between 0 and 1."""


class Terms(Value, frozen=True, cache_hash=True):
    """The small print of one figure. Hours are lists such as ["Mon-Fri 08:00-18:00"]; an empty one is not given."""

    covered_hours: tuple[str, ...] = ()
    """The figure covers only these hours."""
    maintenance_windows: tuple[str, ...] = ()
    """The part may be down throughout these hours."""
    maintenance_allowance: HourCount | None = None
    """It may be down for this many more hours in each of its time frames, at any time."""
    aligned: bool = True
    """False where its time frames start on other days than the calendar's, as a billing month does."""

    @property
    def allowance(self) -> Fraction:
        """The hours of maintenance at any time, in each time frame."""
        return self.maintenance_allowance or Fraction(0)

    @property
    def covered(self) -> Hours:
        return hours_of(self.covered_hours)

    @property
    def windows(self) -> Hours:
        return hours_of(self.maintenance_windows, NEVER)

    @property
    def excused(self) -> Hours:
        """The hours in which the part may be down without breaking its SLA."""
        return ALWAYS & ~self.covered | self.windows


NO_TERMS = Terms()


class JointSla(Value, frozen=True, kw_only=True):
    """At least `needed` of `parts` are free of their own failures for the share `availability` of each time frame.

    Maintenance does not count towards it, nor does anything that the parts depend on. It holds only while all its
    parts are in use.
    """

    name: str
    parts: tuple[str, ...]
    needed: int = 1
    availability: Fraction
    per: Frame | None = None

    @property
    def failures(self) -> int:
        """How many of its parts must fail together for that time to count against it."""
        return len(self.parts) - self.needed + 1
