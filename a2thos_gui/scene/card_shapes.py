"""The one drawing of a node, at three levels of detail: the smaller it is shown, the less it says, in larger type."""

from collections.abc import Iterator
from typing import NamedTuple

from a2thos_gui.model.graph import Basis, Gate, Node, Point
from a2thos_gui.scene import icons
from a2thos_gui.scene.card import Card, Swatch, is_part
from a2thos_gui.scene.card_sizes import LARGE_LINE, LARGE_NAME_SIZE, NAME_LINE, NAME_SIZE, large_name_lines, name_lines
from a2thos_gui.scene.colours import Colours, blend
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.icons import Icon, icon_shapes
from a2thos_gui.scene.shapes import Label, RectShape, Shape, fitted_label, pill, pill_size
from a2thos_gui.text.fitting import text_width

ZOOM_FOR_ALL = 0.68
ZOOM_FOR_FIGURES = 0.27
ZOOM_FOR_NAMES = 0.16
RADIUS = 9

_PADDING = 10
_BADGE = 18
_MARK = 17
_READABLE_PIXELS = 10
_GHOST_FADE = 0.4


class Inks(NamedTuple):
    """The colours of one card."""

    border: str
    fill: str
    name: str
    muted: str
    verdict: str
    accent: str

    @classmethod
    def of(cls, swatch: Swatch, colours: Colours, fade: float, *, ghost: bool) -> "Inks":
        """`fade` is how far they go towards the canvas's."""
        if ghost:
            faint = blend(colours.muted, colours.canvas, _GHOST_FADE / 2)
            inks = cls(
                blend(colours.line, colours.canvas, _GHOST_FADE), colours.canvas, faint, faint, faint, colours.accent
            )
        elif swatch.plain:
            border = blend(swatch.stroke, swatch.fill, 0.3)
            inks = cls(border, swatch.fill, colours.ink, colours.muted, colours.ink, colours.accent)
        else:
            border, muted = blend(swatch.stroke, swatch.fill, 0.1), blend(colours.muted, colours.ink, 0.35)
            inks = cls(border, swatch.fill, colours.ink, muted, swatch.stroke, colours.accent)
        return cls(*(blend(colour, colours.canvas, fade) for colour in inks)) if fade else inks


def type_size(zoom: float) -> int:
    """The one size of all names at a zoom that is too small for the whole card."""
    return min(round(_READABLE_PIXELS / zoom), LARGE_NAME_SIZE)


def backing(rect: Rect, colour: str, outset: float) -> RectShape:
    """A node's outline, grown by `outset` and filled. Under the node it shows as a ring."""
    return RectShape(rect.grown(outset, outset), colour, None, RADIUS + outset)


def outline(rect: Rect, colour: str, weight: float) -> RectShape:
    """A ring round a node that is drawn already."""
    return RectShape(rect.grown(weight / 2, weight / 2), None, colour, RADIUS, weight)


def body(rect: Rect, inks: Inks, zoom: float, *, plain: bool, dashed: bool) -> list[Shape]:
    weight = max(1.0 if plain else 1.5, 0.8 / zoom)
    if dashed:
        return [RectShape(rect, inks.fill, inks.border, RADIUS, 1.3 * weight, dashed=True)]
    # Qt paints two fills much faster than a fill and a stroke.
    return [backing(rect, inks.border, 0), backing(rect, inks.fill, -weight)]


def card_shapes(card: Card, rect: Rect, colours: Colours, zoom: float = 1, fade: float = 0) -> Iterator[Shape]:
    """The shapes of a node, in painting order. `fade` is how far its colours go towards the canvas's."""
    node, inks = card.node, Inks.of(card.swatch, colours, fade, ghost=card.ghost)
    if card.stale:
        inks = inks._replace(verdict=colours.line)
    yield from body(rect, inks, zoom, plain=card.swatch.plain, dashed=card.ghost or node.optional)
    if zoom >= ZOOM_FOR_ALL:
        yield from _details(card, rect, inks)
        yield from _marks(card, rect, inks, in_detail=True)
        return
    size = type_size(zoom)
    if zoom < ZOOM_FOR_FIGURES:
        yield from name_and_line(card.name, card.swatch.mark, rect, size, inks.name, inks.verdict)
    else:
        yield from name_and_line(
            card.name, _one_line(card), rect, size, inks.name, inks.accent if card.changed else inks.verdict
        )
        yield from _marks(card, rect, inks, in_detail=False)
    if node.depends_on and (len(node.depends_on) > 1 or node.gate is Gate.K_OF_N):
        yield from _gate_tab(node, (rect.centre[0], rect.bottom + 0.45 * size), round(0.85 * size), inks)


def name_and_line(name: str, line: str, rect: Rect, size: int, ink: str, line_ink: str) -> Iterator[Shape]:
    """A name in large type, with a line under it if the name leaves room for one."""
    pitch, room = LARGE_LINE * size, rect.width - _PADDING
    lines = large_name_lines(name, (rect.width, rect.height), size)
    line_size = min(size, int(rect.height - 7 - len(lines) * pitch), 19)
    line_pitch = 1.1 * line_size if line and line_size >= 0.7 * size else 0
    x, y = rect.centre[0], rect.centre[1] - (len(lines) * pitch + line_pitch) / 2
    for index, text in enumerate(lines):
        yield Label(x, y + (index + 0.5) * pitch, text, ink, size, "middle", True, room)
    if line_pitch:
        yield fitted_label((x, y + len(lines) * pitch + line_pitch / 2), line, line_size, line_ink, room, "middle")


def name_labels(name: str, rect: Rect, ink: str) -> list[Label]:
    """The name at the top of a card in full detail, beside its badge."""
    lines = name_lines(name, (rect.width, rect.height))
    left, top = rect.left + _PADDING + _BADGE + 6, name_middle(rect) - (len(lines) - 1) * NAME_LINE / 2
    return [
        Label(left, top + index * NAME_LINE, line, ink, NAME_SIZE, "start", True, rect.right - left - 6)
        for index, line in enumerate(lines)
    ]


def name_middle(rect: Rect) -> float:
    return rect.centre[1] - 16


def lower_lines(rect: Rect) -> tuple[float, float]:
    """The heights of the two lines under the name."""
    return rect.bottom - 27, rect.bottom - 12


def _details(card: Card, rect: Rect, inks: Inks) -> Iterator[Shape]:
    left, right, room = rect.left + _PADDING, rect.right - _PADDING, rect.width - 2 * _PADDING
    own_y, figure_y = lower_lines(rect)
    badge = inks.muted if card.swatch.plain else inks.verdict
    yield from _badge(card.node, (left + _BADGE / 2, name_middle(rect)), badge, inks.fill)
    yield from name_labels(card.name, rect, inks.name)
    own = inks.accent if card.changed else inks.muted
    yield fitted_label((left, own_y), _gate_and_own(card, room), 11, own, room, bold=card.changed)
    # The figure comes first, with a tenth to spare for a wide font. What stands beside it gets the rest.
    figure = card.expected or card.guarantee
    taken = min(1.1 * text_width(figure, 13, bold=True), 0.56 * room)
    yield fitted_label((left, figure_y), figure, 13, inks.verdict, taken, bold=True)
    room -= taken + 6
    colour = inks.muted if card.swatch.plain and not card.mark else inks.verdict
    yield fitted_label((right, figure_y), _beside_figure(card, room), 11, colour, room, "end")


def _marks(card: Card, rect: Rect, inks: Inks, *, in_detail: bool) -> Iterator[Shape]:
    """Signs and words along the top border, where they take no room from the name. Zoomed out, fewer and larger."""
    node, right, scale = card.node, rect.right - 6, 1 if in_detail else 1.6
    side, y = _MARK * scale, rect.top - (3 if in_detail else 8)

    def sign(icon: Icon, x: float) -> Iterator[Shape]:
        yield RectShape(Rect.around((x, y), (side, side)), inks.fill, inks.border, side / 2, scale)
        yield from icon_shapes(icon, (x, y), 0.95 * scale, inks.muted, 1.2)

    if node.kind is not None and not in_detail:
        yield from sign(icons.KINDS[node.kind], rect.left + 6 + side / 2)
    asides = (icons.NOTE, in_detail and node.note), (icons.PIN, in_detail and node.pinned)
    for icon, shown in (*asides, (icons.SMALL_PRINT, card.has_terms), (icons.CLOCK, node.service_hours)):
        if shown:
            yield from sign(icon, right - side / 2)
            right -= side + 2
    on_expected = in_detail and card.expected and card.target and not card.remark
    for word, wanted in (("judged on expected", bool(on_expected)), ("optional", node.optional)):
        if wanted:
            size = round(10 * scale)
            width = pill_size(word, size)[0]
            yield from pill((right - width / 2, y), word, size, inks.muted, inks.fill, inks.border)
            right -= width + 2


def _one_line(card: Card) -> str:
    figure = f"{card.expected} exp." if card.expected else card.guarantee
    if card.remark:
        return figure if card.remark in tuple(Basis) else card.remark
    if card.level and not card.target and not card.ghost:
        return card.level
    return f"{card.mark} {figure}".strip()


def _gate_tab(node: Node, at: Point, size: int, inks: Inks) -> list[Shape]:
    """The gate where its edges leave the card. It is solid where there are spares, and hollow where all are needed."""
    if node.gate is Gate.AND:
        return pill(at, "all", size, inks.muted, inks.fill, inks.border)
    text = "any one" if node.gate is Gate.OR else f"{node.k} of {len(node.depends_on)}"
    return pill(at, text, size, inks.fill, blend(inks.name, inks.fill, 0.2))


def _badge(node: Node, at: Point, colour: str, ground: str) -> Iterator[Shape]:
    """The symbol of the node's kind, or else of its gate."""
    yield RectShape(Rect.around(at, (_BADGE, _BADGE)), blend(ground, colour, 0.18), None, 5)
    if node.kind is not None or is_part(node):
        yield from icon_shapes(icons.KINDS[node.kind], at, 1.1, colour, 1)
    elif node.gate is Gate.K_OF_N:
        yield fitted_label(at, f"≥{node.k}", 10, colour, _BADGE, "middle", bold=True)
    else:
        yield from icon_shapes(icons.ALL if node.gate is Gate.AND else icons.ANY_ONE, at, 1, colour, 1.7)


def _gate_and_own(card: Card, room: float) -> str:
    own = f"own {card.own}" if card.own[:1].isdigit() and not card.node.outsourced else card.own
    line = " · ".join(filter(None, (card.gate, own)))
    return line if text_width(line, 11) <= room else " · ".join(filter(None, (card.gate, card.own)))


def _beside_figure(card: Card, room: float) -> str:
    """The remark, or else the verdict and target in the longest wording that fits."""
    if card.remark:
        return card.remark
    if card.target:
        wordings = [f"{card.mark} target {card.target}", f"{card.mark} {card.target}"]
    else:
        wordings = [
            card.mark or ("expected" if card.expected else "guaranteed" if card.guarantee and not card.ghost else ""),
            card.mark,
        ]
    return next((wording for wording in wordings if text_width(wording, 10) <= room), wordings[-1]).strip()
