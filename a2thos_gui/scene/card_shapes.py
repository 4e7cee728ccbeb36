"""The one drawing of a node, at three levels of detail: the smaller it is shown, the less it says, in larger type."""

from collections.abc import Iterator

from a2thos_gui.model.graph import Gate, Node, Point
from a2thos_gui.scene.card import Card, is_part
from a2thos_gui.scene.colours import Colours, blend
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import Path, RectShape, Shape, fitted_label
from a2thos_gui.text.fitting import fitted, text_width, two_lines

ZOOM_FOR_ALL = 0.56
ZOOM_FOR_FIGURES = 0.27
ZOOM_FOR_NAMES = 0.13
RADIUS = 9

_PADDING = 10
_BADGE = 18
_ICON_PITCH = 14

# An icon is a few polylines about (0, 0).
_Icon = tuple[tuple[Point, ...], ...]
_SERVER = (((-4, -4), (4, -4), (4, -1), (-4, -1), (-4, -4)), ((-4, 1.5), (4, 1.5), (4, 4.5), (-4, 4.5), (-4, 1.5)))
_AND = (((-4, 3.5), (0, -4), (4, 3.5)),)
_OR = (((-4, -3.5), (0, 4), (4, -3.5)),)
_NOTE = (((-4, -5), (4, -5), (4, 2), (1, 5), (-4, 5), (-4, -5)), ((-2, -2), (2, -2)), ((-2, 1), (0, 1)))
_PIN = (((-3, -5), (3, -5)), ((-2, -5), (-2, -1), (-4, 1.5), (4, 1.5), (2, -1), (2, -5)), ((0, 1.5), (0, 6)))


def backing(rect: Rect, colour: str, outset: float) -> RectShape:
    """A node's outline, grown by `outset` and filled. Under the node it shows as a ring."""
    return RectShape(rect.grown(outset, outset), colour, None, RADIUS + outset)


def outline(rect: Rect, colour: str, weight: float) -> RectShape:
    """A ring round a node that is drawn already."""
    return RectShape(rect.grown(weight / 2, weight / 2), None, colour, RADIUS, weight)


def card_shapes(card: Card, rect: Rect, colours: Colours, zoom: float = 1, fade: float = 0) -> Iterator[Shape]:
    """The shapes of a node, in painting order. `fade` is how far its colours go towards the canvas's."""

    def tone(colour: str) -> str:
        return blend(colour, colours.canvas, fade) if fade else colour

    swatch, fill = card.swatch, tone(card.swatch.fill)
    # Qt paints two fills much faster than a fill and a stroke.
    yield backing(rect, tone(blend(swatch.stroke, swatch.fill, 0.3 if swatch.plain else 0.1)), 0)
    yield backing(rect, fill, -max(1.0 if swatch.plain else 1.5, 0.8 / zoom))

    (x, y), ink = rect.centre, tone(colours.ink)
    if zoom < ZOOM_FOR_FIGURES:
        yield fitted_label((x, y), f"{swatch.mark} {card.name}".strip(), 32, ink, rect.width - _PADDING, "middle")
        return
    muted = tone(blend(colours.muted, colours.ink, 0.0 if swatch.plain else 0.35))
    strong = tone(colours.line if card.stale else colours.ink if swatch.plain else swatch.stroke)
    own, badge = tone(colours.accent) if card.changed else muted, tone(colours.muted if swatch.plain else swatch.stroke)
    left, right, room = rect.left + _PADDING, rect.right - _PADDING, rect.width - 2 * _PADDING
    if zoom < ZOOM_FOR_ALL:
        yield fitted_label((x, y - 14), card.name, 23, ink, room, "middle", bold=True)
        yield from _badge(card.node, (left + 11, y + 15), 1.4, badge, fill)
        if card.level and not card.remark and not card.target:
            yield fitted_label((x + 14, y + 15), card.level, 21, own, room - 28, "middle", bold=card.changed)
        else:
            text = card.remark or f"{card.mark} {card.guarantee}".strip()
            yield fitted_label((x + 14, y + 15), text, 21, strong, room - 28, "middle")
        return

    name_y, figure_y = rect.top + 16, rect.bottom - 14
    yield from _badge(card.node, (left + _BADGE / 2, name_y), 1, badge, fill)
    icons = [icon for icon, shown in ((_NOTE, card.node.note), (_PIN, card.node.pinned)) if shown]
    for index, icon in enumerate(icons):
        yield from _icon(icon, (right - 4 - index * _ICON_PITCH, name_y), 1, muted, 1.1)
    yield from _name(card.name, (left + _BADGE + 6, name_y), ink, room - _BADGE - 6 - len(icons) * _ICON_PITCH)
    yield fitted_label((left, figure_y - 18), _gate_and_own(card, room), 12, own, room, bold=card.changed)
    # The guarantee comes first, with a tenth to spare for a wide font. What stands beside it gets the rest.
    taken = min(1.1 * text_width(card.guarantee, 14, bold=True), 0.56 * room)
    yield fitted_label((left, figure_y), card.guarantee, 14, strong, taken, bold=True)
    room -= taken + 6
    colour = muted if swatch.plain and not card.mark else strong
    yield fitted_label((right, figure_y), _beside_guarantee(card, room), 12, colour, room, "end")


def _name(name: str, at: Point, colour: str, room: float) -> list[Shape]:
    """In one line if smaller type makes it fit, and else in two: on paper no tooltip gives the rest."""
    # With a little to spare, since an SVG is not condensed where its reader's font is wide.
    shown, size = fitted(name, 14, 0.95 * room, True)
    if shown == name:
        return [fitted_label(at, name, size, colour, room, bold=True)]
    return [
        fitted_label((at[0], at[1] - 5 + 12 * index), line, size, colour, room, bold=True)
        for index, line in enumerate(two_lines(name, size, 0.95 * room, bold=True))
    ]


def _badge(node: Node, at: Point, scale: float, colour: str, ground: str) -> Iterator[Shape]:
    """The symbol of the node's gate, or of a part."""
    side = _BADGE * scale
    yield RectShape(Rect.around(at, (side, side)), blend(ground, colour, 0.18), None, 5 * scale)
    if node.gate is Gate.K_OF_N:
        yield fitted_label(at, f"≥{node.k}", round(10 * scale), colour, side, "middle", bold=True)
    elif is_part(node):
        yield from _icon(_SERVER, at, scale, colour, 1.1)
    else:
        yield from _icon(_AND if node.gate is Gate.AND else _OR, at, scale, colour, 1.7)


def _icon(icon: _Icon, at: Point, scale: float, colour: str, weight: float) -> Iterator[Path]:
    for line in icon:
        start, *rest = [(at[0] + scale * x, at[1] + scale * y) for x, y in line]
        yield Path(start, tuple(zip(rest)), colour, None, weight * scale)


def _gate_and_own(card: Card, room: float) -> str:
    own = f"own {card.own}" if card.own[:1].isdigit() and not card.node.outsourced else card.own
    line = " · ".join(filter(None, (card.gate, own)))
    return line if text_width(line, 11) <= room else " · ".join(filter(None, (card.gate, card.own)))


def _beside_guarantee(card: Card, room: float) -> str:
    """The remark, or else the verdict and target in the longest wording that fits."""
    if card.remark:
        return card.remark
    if card.target:
        wordings = [f"{card.mark} target {card.target}", f"{card.mark} {card.target}"]
    else:
        wordings = [card.mark or ("guaranteed" if card.guarantee else ""), card.mark]
    return next((wording for wording in wordings if text_width(wording, 10) <= room), wordings[-1]).strip()
