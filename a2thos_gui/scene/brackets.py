"""A joint SLA in the drawing: a labelled bracket that ties its parts together from below."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from a2thos_gui.model.graph import Point
from a2thos_gui.model.terms import JointSla
from a2thos_gui.scene.card_shapes import ZOOM_FOR_ALL, ZOOM_FOR_FIGURES
from a2thos_gui.scene.geometry import Rect, span, union
from a2thos_gui.scene.shapes import Path, Shape, pill, pill_size
from a2thos_gui.text.figures import format_percent

_DROP, _STEP = 22, 20
_INSET = 24
"""From a card's left side, clear of its edges."""
_SIZE, _LARGE_SIZE = 11, 18


class Bracket(NamedTuple):
    joint: JointSla
    feet: tuple[Point, ...]
    """Where it meets each part."""
    label: Rect
    """Its bar runs through the middle of this."""

    @property
    def extent(self) -> Rect:
        return union([span(self.feet), self.label])


def brackets_of(joint_slas: Iterable[JointSla], rects: Mapping[str, Rect]) -> tuple[Bracket, ...]:
    """One for each joint SLA whose parts are all drawn, and not in one box. Those on one part hang in turn."""
    brackets = []
    lowest: dict[Point, float] = {}
    for joint in joint_slas:
        feet = sorted({(rects[it].left + _INSET, rects[it].bottom) for it in joint.parts if it in rects})
        if len(feet) > 1 and all(part in rects for part in joint.parts):
            box = span(feet)
            y = max(box.bottom + _DROP, *(lowest.get(foot, foot[1]) + _STEP for foot in feet))
            lowest.update(dict.fromkeys(feet, y))
            brackets.append(
                Bracket(joint, tuple(feet), Rect.around((box.centre[0], y), pill_size(_text(joint), _SIZE)))
            )
    return tuple(brackets)


def bracket_shapes(bracket: Bracket, colour: str, ground: str, zoom: float, *, in_force: bool) -> Iterator[Shape]:
    (x, y), weight = bracket.label.centre, max(1.6, 1 / zoom)
    yield Path((bracket.feet[0][0], y), (((bracket.feet[-1][0], y),),), colour, None, weight)
    for foot in bracket.feet:
        yield Path(foot, (((foot[0], y),),), colour, None, weight)
    if zoom >= ZOOM_FOR_ALL:
        yield from pill(
            (x, y), _text(bracket.joint) if in_force else "Joint SLA · lapsed", _SIZE, colour, ground, colour
        )
    elif zoom >= ZOOM_FOR_FIGURES:
        yield from pill((x, y), "Joint SLA", _LARGE_SIZE, colour, ground, colour)


def _text(joint: JointSla) -> str:
    return f"Joint SLA {format_percent(joint.availability, digits=8)} · {joint.needed} of {len(joint.parts)}"
