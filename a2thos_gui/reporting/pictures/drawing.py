"""The model's graph with its results and its legend, as the report shows it and the canvas exports it."""

from collections.abc import Iterator, Mapping, Sequence

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures.cards import Cards
from a2thos_gui.reporting.pictures.colouring import ByVerdict
from a2thos_gui.reporting.pictures.picture import Hotspot, Picture
from a2thos_gui.scene.brackets import bracket_shapes
from a2thos_gui.scene.card import LineKey, Swatch
from a2thos_gui.scene.card_shapes import ZOOM_FOR_FIGURES, card_shapes
from a2thos_gui.scene.colours import blend
from a2thos_gui.scene.frame_shapes import box_shapes, frame_ground, frame_title
from a2thos_gui.scene.geometry import Rect, Size, union
from a2thos_gui.scene.scene import Scene
from a2thos_gui.scene.shapes import Path, RectShape, Shape, fitted_label, pill
from a2thos_gui.scene.signposts import SIGNPOST_SIZE, Signpost, signposts
from a2thos_gui.text.fitting import text_width

_MARGIN = 24
_LEAST_WIDTH = 420
_LEGEND_SIZE, _LEGEND_LINE, _LEGEND_PADDING, _LEGEND_GAP = 11, 20, 8, 11
_CHIP_WIDTH, _CHIP_HEIGHT = 20, 14
_WIDEST_LEGEND_TITLE = 280
_LEAST_LEGEND_ZOOM = 0.85
"""In a picture that is shown smaller, the legend grows to stay legible."""


def drawing_picture(
    model: Model,
    centres: Mapping[str, Point],
    figures: Mapping[str, OwnFigure],
    results: Mapping[str, NodeResult],
    palette: Palette,
) -> Picture:
    """The report's drawing: the nodes in `centres`, coloured by verdict."""
    cards = Cards(model, ByVerdict(palette, results), figures)
    return scene_picture("What each service depends on", Scene.of(model, centres), cards)


def scene_picture(title: str, scene: Scene, cards: Cards, zoom: float = 1) -> Picture:
    """The whole scene with the legend below it, in as much detail as can be read at `zoom`."""
    palette = cards.palette
    box = union([scene.bounds, *(post.rect for post in signposts_of(scene, cards, zoom))])
    box = box.grown(max(_MARGIN, (_LEAST_WIDTH - box.width) / 2), _MARGIN)
    corner = box.left + _MARGIN - _LEGEND_PADDING, box.bottom
    legend, (_, height) = legend_shapes(cards, box.width - _MARGIN, corner, scale=max(1, _LEAST_LEGEND_ZOOM / zoom))
    picture = Picture(title, palette.surface, box.width, box.height + height + _MARGIN / 2, origin=(box.left, box.top))
    picture.shapes += ground_shapes(scene, cards, box, zoom)
    for route, ghost in {it.route: not cards.ghosts.isdisjoint(it.ends) for it in scene.edges.values()}.items():
        colour = cards.ghost_line if ghost else palette.line
        picture.shapes.append(Path(route.points[0], tuple(route.curves()), colour, None, max(1.2, 0.5 / zoom), ghost))
        picture.line(None, *route.arrow(), fill=colour)
    picture.shapes += heading_shapes(scene, cards, box, zoom)
    for name, frame in scene.frames.items():
        if frame.collapsed:
            picture.shapes += box_shapes(cards.group_card(name, scene.members(name)), frame.rect, palette, zoom)
    for node_id, rect in scene.rects.items():
        if node_id not in scene.hidden:
            picture.shapes += card_shapes(cards.card(node_id), rect, palette, zoom)
            picture.hotspots.append(Hotspot(rect, node_id))
    picture.shapes += [*signpost_shapes(scene, cards, box, zoom), *legend]
    return picture


def ground_shapes(scene: Scene, cards: Cards, box: Rect, zoom: float) -> Iterator[Shape]:
    """The frames that touch the box. They lie under the edges."""
    for name, frame in scene.frames.items():
        if not frame.collapsed and frame.rect.overlaps(box):
            ghost = bool(cards.ghosts) and cards.group_card(name, scene.members(name)).ghost
            yield frame_ground(frame, cards.palette, zoom, ghost=ghost)


def heading_shapes(scene: Scene, cards: Cards, box: Rect, zoom: float) -> Iterator[Shape]:
    """The names of those frames, and the brackets of joint SLAs. They lie between the edges and the cards."""
    palette = cards.palette
    for name, frame in scene.frames.items():
        if zoom >= ZOOM_FOR_FIGURES and not frame.collapsed and frame.header.overlaps(box):
            yield from frame_title(cards.group_card(name, scene.members(name)), frame, palette, zoom)
    for bracket in scene.brackets:
        if bracket.extent.overlaps(box):
            in_force = cards.ghosts.isdisjoint(bracket.joint.parts)
            colour = palette.joint if in_force else cards.ghost_line
            yield from bracket_shapes(bracket, colour, palette.surface, zoom, in_force=in_force)


def signposts_of(scene: Scene, cards: Cards, zoom: float) -> list[Signpost]:
    return [] if zoom >= ZOOM_FOR_FIGURES else signposts(scene, cards.services, zoom)


def signpost_shapes(scene: Scene, cards: Cards, box: Rect, zoom: float, scale: float = 1) -> Iterator[Shape]:
    """The signposts that touch the box, with all lengths multiplied by `scale`."""
    palette, size = cards.palette, round(SIGNPOST_SIZE * scale / zoom, 1)
    posts = signposts_of(scene, cards, zoom)
    for post in posts:
        if post.foot is not None:
            start, end = ((x * scale, y * scale) for x, y in (post.foot, (post.foot[0], post.rect.bottom)))
            yield Path(start, ((end,),), cards.swatch(post.name).stroke, None, scale / zoom)
    for name, is_group, text, rect, _ in posts:
        if rect.overlaps(box):
            at = rect.centre[0] * scale, rect.centre[1] * scale
            if is_group and not scene.frames[name].collapsed:
                yield from pill(at, text, size, palette.surface, blend(palette.ink, palette.accent, 0.45))
            else:
                swatch = cards.group_card(name, scene.members(name)).swatch if is_group else cards.swatch(name)
                yield from pill(at, text, size, palette.ink, swatch.fill, swatch.stroke)


def legend_shapes(
    cards: Cards, room: float, corner: Point = (0, 0), more: Sequence[LineKey] = (), scale: float = 1
) -> tuple[list[Shape], Size]:
    """The key to the colours and lines, and its size, in as many rows as it takes to stay within `room`."""
    palette, title, size = cards.palette, cards.colouring.title, round(_LEGEND_SIZE * scale)
    pitch, gap, chip_width, chip_height = (it * scale for it in (_LEGEND_LINE, _LEGEND_GAP, _CHIP_WIDTH, _CHIP_HEIGHT))
    (left, top), title_room = corner, _WIDEST_LEGEND_TITLE * scale
    x, y = left + _LEGEND_PADDING, top + pitch / 2 + 2
    shapes: list[Shape] = [fitted_label((x, y), title, size, palette.ink, title_room, bold=True)]
    right = x = x + (min(text_width(title, size, bold=True), title_room) + gap if title else 0)
    entries: list[Swatch | LineKey] = [*cards.legend, *cards.lines, *more]
    for entry in entries:
        width = chip_width + 5 * scale + text_width(entry.label, size)
        if x > left + _LEGEND_PADDING and x + width + _LEGEND_PADDING > left + room:
            x, y = left + _LEGEND_PADDING, y + pitch
        # On half pixels, where a line one pixel wide is sharp.
        chip = Rect.of_size(round(x) + 0.5, y - chip_height / 2 + 0.5, chip_width, chip_height)
        if isinstance(entry, Swatch):
            shapes.append(RectShape(chip, entry.fill, entry.stroke, 3 * scale, scale))
            shapes.append(fitted_label((chip.centre[0], y), entry.mark, size - 1, entry.stroke, chip_width, "middle"))
        else:
            shapes.append(Path((chip.left, y), (((chip.right, y),),), entry.colour, None, 2 * scale, entry.dashed))
        shapes.append(fitted_label((chip.right + 5 * scale, y), entry.label, size, palette.muted, width))
        x += width + gap
        right = max(right, x)
    return shapes, (right - left, y - top + pitch / 2 + 2)
