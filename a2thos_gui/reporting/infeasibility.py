"""Why targets are out of reach: one short answer, and the details."""

from collections.abc import Sequence

from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.result import Infeasibility, Obstacle, Shortfall
from a2thos_gui.periods.frames import Frame
from a2thos_gui.reporting.choice import FIGURE_NAMES
from a2thos_gui.reporting.downtime import judged_base
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.figures import format_expected, format_percent
from a2thos_gui.text.lists import counted, listed

_MOST_SHORTFALLS = 20
_MOST_OBSTACLES = 4


def infeasibility_answer(model: Model, infeasibility: Infeasibility) -> list[str]:
    """A few short sentences, however many targets are out of reach. They dwell on the one that is furthest off."""
    sentences = []
    if shortfalls := by_distance(infeasibility.shortfalls):
        worst = shortfalls[0]
        sentences += [f"{_opening(worst)}.", _most_in_the_way(worst.obstacles), _on_expected(worst)]
        if others := [it.node_id for it in shortfalls[1:]]:
            sentences.append(f"Also out of reach: {listed(others)}.")
    return [*filter(None, sentences), *_other_reasons(infeasibility, 4)]


def infeasibility_sentences(infeasibility: Infeasibility, period: Frame) -> list[str]:
    """The details: a short paragraph for each reason."""
    shortfalls = by_distance(infeasibility.shortfalls)
    sentences = [_in_detail(shortfall, period) for shortfall in shortfalls[:_MOST_SHORTFALLS]]
    if others := [shortfall.node_id for shortfall in shortfalls[_MOST_SHORTFALLS:]]:
        sentences.append(f"Also out of reach: {listed(others, 12)}.")
    return [*sentences, *_other_reasons(infeasibility, 12)]


def by_distance(shortfalls: Sequence[Shortfall]) -> list[Shortfall]:
    return sorted(shortfalls, key=lambda shortfall: shortfall.best - shortfall.target)


def shortfall_base(shortfall: Shortfall, period: Frame) -> TimeBase:
    """The time that its obstacles' downtimes are shares of."""
    return TimeBase(period) if shortfall.result is None else judged_base(shortfall.result, period)


def _opening(shortfall: Shortfall) -> str:
    best = "the best on offer" if shortfall.proven else "the best found in the time allowed"
    return (
        f"{shortfall.node_id} {'cannot' if shortfall.proven else 'does not'} reach {format_percent(shortfall.target)} "
        f"on {FIGURE_NAMES[shortfall.basis]}: {best} is {format_percent(shortfall.best)}"
    )


def _most_in_the_way(obstacles: Sequence[Obstacle]) -> str:
    return f"Most in the way is {obstacles[0].node_id}, which {obstacles[0].hindrance}." if obstacles else ""


def _on_expected(shortfall: Shortfall) -> str:
    """Where a guarantee is out of reach, whether the expected figure would do."""
    down = None if shortfall.result is None else shortfall.result.expected_unavailability
    if shortfall.basis is Basis.EXPECTED or down is None or 1 - down <= shortfall.target:
        return ""
    return f"Judged on the expected figure, {format_expected(down)}, the target would be met."


def _other_reasons(infeasibility: Infeasibility, most: int) -> list[str]:
    sentences = []
    if conflict := infeasibility.conflict:
        sentences.append(f"The targets of {listed(conflict, most)} can each be reached, but not together.")
    if unsupplied := infeasibility.unsupplied:
        sentences.append(f"Pins and exclusions leave nothing to choose for {listed(unsupplied, most)}.")
    return sentences


def _in_detail(shortfall: Shortfall, period: Frame) -> str:
    base = shortfall_base(shortfall, period)
    obstacles = [
        f"{it.node_id} {it.hindrance} (down {base.length(it.downtime)})" for it in shortfall.obstacles[:_MOST_OBSTACLES]
    ]
    if (more := len(shortfall.obstacles) - len(obstacles)) > 0:
        obstacles.append(f"and {counted(more, 'more part')}")
    in_the_way = f" In the way, in {base.name}: {'; '.join(obstacles)}." if obstacles else ""
    return f"{_opening(shortfall)}.{in_the_way}"
