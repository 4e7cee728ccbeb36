"""The drawing of a group: a frame with its name in the header or, collapsed, one box."""

from collections.abc import Iterator

from a2thos_gui.scene import icons
from a2thos_gui.scene.card import GroupCard
from a2thos_gui.scene.card_shapes import (
    RADIUS,
    ZOOM_FOR_ALL,
    ZOOM_FOR_FIGURES,
    ZOOM_FOR_NAMES,
    Inks,
    body,
    lower_lines,
    name_and_line,
    name_labels,
    name_middle,
    type_size,
)
from a2thos_gui.scene.colours import Colours, blend
from a2thos_gui.scene.frames import GroupFrame
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.icons import icon_shapes
from a2thos_gui.scene.shapes import Label, RectShape, Shape, fitted_label
from a2thos_gui.text.fitting import text_width, wrapped

_TITLE_SIZE, _WRAPPED_TITLE_SIZE = 14, 16
_STACK_OFFSET = 5


def frame_ground(frame: GroupFrame, colours: Colours, zoom: float, *, ghost: bool) -> RectShape:
    """What lies under the edges. Each level of nesting is a little deeper in tone."""
    fill = blend(colours.canvas, colours.accent, 0 if ghost else 0.045 * min(frame.depth + 1, 3))
    border = blend(blend(colours.line, colours.accent, 0.3), colours.canvas, 0.4)
    return RectShape(
        frame.rect, fill, border, RADIUS + 3, max(1.0, 0.9 / zoom), dashed=ghost and zoom >= ZOOM_FOR_NAMES
    )


def frame_title(card: GroupCard, frame: GroupFrame, colours: Colours, zoom: float) -> Iterator[Shape]:
    """Nothing where it would be too small to read: a signpost names the group then."""
    if zoom < ZOOM_FOR_FIGURES:
        return
    size, left = _TITLE_SIZE if zoom >= ZOOM_FOR_ALL else type_size(zoom) + 1, frame.toggle.right
    (x, y), room = frame.toggle.centre, frame.rect.right - left - 6
    yield from icon_shapes(icons.OPEN, (x + 2, y - 1), size / _TITLE_SIZE, colours.muted, 1.5)
    if text_width(card.name, size, True) > room:
        size, y = min(size, _WRAPPED_TITLE_SIZE), y - 5
    ink = colours.muted if card.ghost else blend(colours.ink, colours.accent, 0.35)
    fill = frame_ground(frame, colours, zoom, ghost=card.ghost).fill
    for index, line in enumerate(wrapped(card.name, size, room, 2, True)):
        middle = y - 1 + index * (size + 2)
        # On a ground of its own, so that no edge strikes it through.
        yield RectShape(Rect.of_size(left - 2, middle - size / 2, text_width(line, size, True) + 4, size + 1), fill)
        yield Label(left, middle, line, ink, size, "start", True, room)


def box_shapes(card: GroupCard, rect: Rect, colours: Colours, zoom: float, fade: float = 0) -> Iterator[Shape]:
    """A collapsed group, as the top card of a stack."""
    inks = Inks.of(card.swatch, colours, fade, ghost=card.ghost)
    for place in (rect.translated((_STACK_OFFSET, _STACK_OFFSET)), rect):
        yield from body(place, inks, zoom, plain=card.swatch.plain, dashed=card.ghost)
    if zoom < ZOOM_FOR_ALL:
        line = card.summary or card.contents if zoom >= ZOOM_FOR_FIGURES else ""
        yield from name_and_line(card.name, line, rect, type_size(zoom), inks.name, inks.verdict)
        return
    left, room, (upper, lower) = rect.left + 10, rect.width - 20, lower_lines(rect)
    yield from icon_shapes(icons.SHUT, (left + 9, name_middle(rect)), 1, inks.muted, 1.5)
    yield from name_labels(card.name, rect.grown(0, -4), inks.name)
    yield fitted_label((left, upper), card.contents, 11, inks.muted, room)
    yield fitted_label((left, lower), card.summary, 12, inks.verdict, room, bold=True)
