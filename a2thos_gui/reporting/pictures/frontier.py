"""Cost against availability on an axis of nines, with today, the target and the optimum marked."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from a2thos_gui.model.graph import Basis, Model, Point
from a2thos_gui.optimisation.queries.comparison import Comparison
from a2thos_gui.optimisation.result import Frontier
from a2thos_gui.reporting.axes import NinesAxis, round_values
from a2thos_gui.reporting.choice_costs import price_column
from a2thos_gui.reporting.frontier import OPTIMUM, TITLE, TODAY, Landmark, unavailability
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.text.figures import format_percent

_WIDTH, _HEIGHT = 760, 280
_LEFT, _TOP, _RIGHT, _BOTTOM = 84, 30, 744, 236
_MOST_DOTS = 80


def landmarks_of(comparison: Comparison, node_id: str) -> list[Landmark]:
    """Today's contracts and the optimum, where their prices and the node's figures are known."""
    optimum = OPTIMUM if comparison.optimum.proven else "Best found"
    return [
        Landmark(name, it.cost, it.nodes[node_id])
        for name, it in ((TODAY, comparison.today), (optimum, comparison.optimum))
        if it.cost is not None and not it.unpriced and node_id in it.nodes
    ]


def frontier_picture(
    model: Model, frontier: Frontier, landmarks: Sequence[Landmark], palette: Palette
) -> Picture | None:
    """Steps for the figure that the node is judged on, and dots for the other. None if there is only one point."""
    if len(frontier.points) < 2:
        return None
    basis, target = frontier.basis, model.nodes[frontier.node_id].target
    series = {
        each: [(float(it.cost), down) for it in frontier.points if (down := unavailability(it, each)) is not None]
        for each in sorted(Basis, key=lambda it: it is not basis)
    }
    marks = [
        (it.name, (float(it.cost), down)) for it in landmarks if (down := unavailability(it.result, basis)) is not None
    ]
    shown = [*(it for points in series.values() for it in points), *(at for _, at in marks)]
    downs = [*(down for _, down in shown), *([] if target is None else [float(1 - target)])]
    nines = NinesAxis(downs)
    costs, heights = _range([cost for cost, _ in shown]), _range([nines.height(it) for it in downs])
    across, up = _scale(costs, _LEFT, _RIGHT), _scale(heights, _BOTTOM, _TOP)

    def place(point: Point) -> Point:
        return across(point[0]), up(nines.height(point[1]))

    picture = Picture(f"{TITLE} of {frontier.node_id}", palette.surface, _WIDTH, _HEIGHT)
    for tick in nines.ticks(*heights, 7):
        picture.line(palette.grid, (_LEFT, up(tick)), (_RIGHT, up(tick)), weight=1)
        picture.label((_LEFT - 8, up(tick)), nines.label(tick), palette.muted, 12, "end", room=_LEFT - 8)
    picture.line(palette.line, (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM))
    for tick in round_values(max(costs[0], 0), costs[1], 6):
        picture.line(palette.line, (across(tick), _BOTTOM), (across(tick), _BOTTOM + 4))
        if across(tick) < _WIDTH - 30:
            picture.label((across(tick), _BOTTOM + 14), f"{tick:,.10g}", palette.muted, room=100)
    picture.label((_RIGHT, _BOTTOM + 33), price_column(model, "Prices").title, palette.ink, 12, "end", room=400)
    picture.label((4, 12), f"Availability of {frontier.node_id}", palette.ink, 12, "start", room=480)
    if target is not None:
        y = place((0, float(1 - target)))[1]
        for dash in range(_LEFT, _RIGHT, 10):
            picture.line(palette.ink, (dash, y), (dash + 5, y), weight=1)
        picture.label(
            (_LEFT + 4, y + (10 if y < _BOTTOM - 40 else -9)),
            f"Target {format_percent(target)}",
            palette.ink,
            12,
            "start",
            room=200,
        )
    for number, (each, points) in reversed(list(enumerate(series.items()))):
        _draw_series(picture, [place(it) for it in points], each, number, palette)
    for number, (name, at) in enumerate(marks):
        x, y = place(at)
        picture.line(palette.surface, (x, y - 8), (x + 8, y), (x, y + 8), (x - 8, y), fill=palette.ink)
        # Steps rise to the right, so the room is below them and to the right. Two marks may share a place.
        y += 13 + 14 * sum(abs(x - x2) < 70 and abs(y - y2) < 14 for x2, y2 in (place(it) for _, it in marks[:number]))
        y = y if y < _BOTTOM - 4 else y - 13
        beside = x < _RIGHT - 90
        picture.label(
            (x + (11 if beside else -11), y), name, palette.ink, 12, "start" if beside else "end", bold=True, room=90
        )
    return picture


def _draw_series(picture: Picture, places: list[Point], basis: Basis, number: int, palette: Palette) -> None:
    """The first series gets steps and full dots; the second, rings."""
    if not places:
        return
    colour, key = palette.series[number], (_RIGHT - 200 + 110 * number, 12)
    if number == 0:
        corners = [it for before, after in pairwise(places) for it in ((after[0], before[1]), after)]
        picture.line(colour, places[0], *corners, (_RIGHT, places[-1][1]), weight=2)
    for at in [key, *(places if number or len(places) <= _MOST_DOTS else ())]:
        picture.circle(at, 3.2, palette.surface if number else colour, colour)
    picture.label((key[0] + 9, key[1]), basis.capitalize(), palette.ink, 12, "start", room=90)


def _range(values: Sequence[float]) -> tuple[float, float]:
    low, high = min(values), max(values)
    slack = (high - low) * 0.07 if high - low > 1e-6 * high else high * 0.05 or 1.0
    return low - slack, high + slack


def _scale(span: tuple[float, float], start: float, end: float) -> Callable[[float], float]:
    return lambda value: start + (value - span[0]) / (span[1] - span[0]) * (end - start)
