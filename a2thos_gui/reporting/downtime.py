"""A result's shares as lengths of time. Each is counted in the period and the hours that it belongs to."""

from fractions import Fraction

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.graph import Basis
from a2thos_gui.periods.frames import Frame
from a2thos_gui.reporting.table import NONE, Cell
from a2thos_gui.text.durations import TimeBase, format_margin


def worst_base(result: NodeResult, period: Frame) -> TimeBase:
    """For the guarantee and its outages: the kind of period that the worst case belongs to, or else a usual one."""
    return TimeBase(period, result.hours, result.worst_period)


def usual_base(result: NodeResult, period: Frame) -> TimeBase:
    """For the expected figure, which is a long-run mean."""
    return TimeBase(period, result.hours)


def judged_base(result: NodeResult, period: Frame) -> TimeBase:
    return (usual_base if result.basis is Basis.EXPECTED else worst_base)(result, period)


def guaranteed_downtime(result: NodeResult, period: Frame) -> str:
    """Such as "43 min 12 s in a 30-day month"."""
    return worst_base(result, period).downtime(1 - result.guaranteed)


def margin_share(result: NodeResult) -> Fraction | None:
    """The judged figure less the target; None if either is lacking, or the node is left out."""
    judged = result.judged
    return None if result.target is None or judged is None or result.left_out else judged - result.target


def margin_minutes(result: NodeResult, period: Frame) -> Fraction | None:
    """How much more downtime a period could hold before the target is missed; negative where it is."""
    share = margin_share(result)
    return None if share is None else share * judged_base(result, period).seconds / 60


def margin_cell(minutes: Fraction | None) -> Cell:
    """Time gained or lost, such as "−6 h 43 min"."""
    return NONE if minutes is None else Cell(format_margin(minutes * 60), minutes)


def length_cell(share: Fraction, base: TimeBase) -> Cell:
    """A share as a length of time. Its value is in minutes."""
    return Cell(base.length(share), share * base.seconds / 60)
