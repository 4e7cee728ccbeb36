"""Why targets are out of reach, in words."""

from a2thos_gui.optimisation.result import Infeasibility, Shortfall
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import counted, listed

_MOST_SHORTFALLS = 20
_MOST_OBSTACLES = 4


def infeasibility_sentences(infeasibility: Infeasibility, period: Frame) -> list[str]:
    """A short paragraph for each reason."""
    sentences = [_shortfall(shortfall, period) for shortfall in infeasibility.shortfalls[:_MOST_SHORTFALLS]]
    if others := [shortfall.node_id for shortfall in infeasibility.shortfalls[_MOST_SHORTFALLS:]]:
        sentences.append(f"Also out of reach: {listed(others, 12)}.")
    if infeasibility.conflict:
        sentences.append(f"The targets of {listed(infeasibility.conflict, 12)} can each be reached, but not together.")
    if infeasibility.unsupplied:
        sentences.append(f"Pins and exclusions leave nothing to choose for {listed(infeasibility.unsupplied, 12)}.")
    return sentences


def _shortfall(shortfall: Shortfall, period: Frame) -> str:
    best = "the best that any choice guarantees" if shortfall.proven else "the best found in the time allowed"
    opening = (
        f"{shortfall.node_id} {'cannot' if shortfall.proven else 'does not'} reach "
        f"{format_percent(shortfall.target)}: {best} is {format_percent(shortfall.best)}."
    )
    obstacles = [
        f"{it.node_id} {it.hindrance} (down {format_duration(it.downtime * period.seconds)} a {period})"
        for it in shortfall.obstacles[:_MOST_OBSTACLES]
    ]
    if (more := len(shortfall.obstacles) - len(obstacles)) > 0:
        obstacles.append(f"and {counted(more, 'more part')}")
    return f"{opening} In the way: {'; '.join(obstacles)}." if obstacles else opening
