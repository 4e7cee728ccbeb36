"""Terms and joint SLAs in a few words, for a line, a cell or a tooltip."""

from fractions import Fraction

from a2thos_gui.model.terms import NO_TERMS, JointSla, Terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.hours import format_hour_count, short_hours
from a2thos_gui.text.lists import listed


def describe_terms(terms: Terms | None, frame: Frame | None = None) -> str:
    """Empty for a bare percentage. `frame` is the time frame of the figure that the terms belong to.

    >>> describe_terms(Terms(("Mon-Fri 8-18",), ("Sun 2-6",), aligned=False), Frame.MONTH)
    'covers Mon-Fri 08:00-18:00; maintenance Sun 02:00-06:00; own billing period'
    """
    if terms is None:
        return ""
    clauses = []
    if terms.covered != ALWAYS:
        clauses.append(f"covers {short_hours(terms.covered)}")
    if terms.windows:
        clauses.append(f"maintenance {short_hours(terms.windows)}")
    if terms.allowance:
        each = f"a {frame}" if frame else "in each time frame"
        clauses.append(f"up to {format_hour_count(terms.allowance)} of maintenance {each}")
    if not terms.aligned:
        clauses.append("own billing period")
    return "; ".join(clauses)


def stated_downtime(figure: Fraction, frame: Frame, terms: Terms | None = None) -> str:
    """The failures that a stated figure allows, which are a share of the hours that it covers.

    >>> stated_downtime(Fraction("0.99"), Frame.WEEK, Terms(("Mon-Fri 8-18",)))
    '30 min in the covered hours of a week'
    """
    return TimeBase(frame, (terms or NO_TERMS).covered).downtime(1 - figure).replace("service hours", "covered hours")


def describe_joint_sla(joint: JointSla, period: Frame, *, name_parts: bool = True) -> str:
    """Its promise, without its name. `period` is the model's.

    >>> describe_joint_sla(JointSla(name="Zones", parts=("a", "b"), availability=Fraction("0.9999")), Frame.MONTH)
    'at least 1 of a and b up for 99.99% of a month'
    """
    count = len(joint.parts)
    parts = listed(joint.parts) if name_parts else f"{count:,}"
    if joint.needed < count:
        who = f"at least {joint.needed:,} of {parts}"
    elif name_parts:
        who = parts if count == 1 else f"all of {parts}"
    else:
        who = "its part" if count == 1 else f"all {parts}"
    return f"{who} up for {format_percent(joint.availability)} of a {joint.per or period}"
