"""The model's graph with its results and its legend, as the report shows it and the canvas exports it."""

from collections.abc import Mapping

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Point
from a2thos_gui.report.palette import Palette
from a2thos_gui.report.pictures.cards import Cards
from a2thos_gui.report.pictures.colouring import ByVerdict
from a2thos_gui.report.pictures.picture import Hotspot, Picture
from a2thos_gui.scene.card_shapes import card_shapes
from a2thos_gui.scene.geometry import Rect, Size
from a2thos_gui.scene.scene import Scene
from a2thos_gui.scene.shapes import Path, RectShape, Shape, fitted_label
from a2thos_gui.text.fitting import text_width

_MARGIN = 24
_LEAST_WIDTH = 420
_LEGEND_SIZE, _LEGEND_LINE, _LEGEND_PADDING, _LEGEND_GAP = 11, 20, 8, 11
_CHIP_WIDTH, _CHIP_HEIGHT = 20, 14
_WIDEST_LEGEND_TITLE = 280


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
    box = scene.bounds.grown(max(_MARGIN, (_LEAST_WIDTH - scene.bounds.width) / 2), _MARGIN)
    legend, (_, height) = legend_shapes(cards, box.width - _MARGIN, (box.left + _MARGIN - _LEGEND_PADDING, box.bottom))
    picture = Picture(title, palette.surface, box.width, box.height + height + _MARGIN / 2, origin=(box.left, box.top))
    for edge in scene.edges.values():
        route = edge.route
        picture.shapes.append(Path(route.points[0], tuple(route.curves()), palette.line, None, max(1.2, 0.5 / zoom)))
        picture.line(None, *route.arrow(), fill=palette.line)
    for node_id, rect in scene.rects.items():
        picture.shapes += card_shapes(cards.card(node_id), rect, palette, zoom)
        picture.hotspots.append(Hotspot(rect, node_id))
    picture.shapes += legend
    return picture


def legend_shapes(cards: Cards, room: float, corner: Point = (0, 0)) -> tuple[list[Shape], Size]:
    """The key to the colours and its size, in as many lines as it takes to stay within `room`."""
    palette, title, size = cards.palette, cards.colouring.title, _LEGEND_SIZE
    left, top = corner
    x, y = left + _LEGEND_PADDING, top + _LEGEND_LINE / 2 + 2
    shapes: list[Shape] = [fitted_label((x, y), title, size, palette.ink, _WIDEST_LEGEND_TITLE, bold=True)]
    right = x = x + (min(text_width(title, size, bold=True), _WIDEST_LEGEND_TITLE) + _LEGEND_GAP if title else 0)
    for swatch in cards.legend:
        width = _CHIP_WIDTH + 5 + text_width(swatch.label, size)
        if x > left + _LEGEND_PADDING and x + width + _LEGEND_PADDING > left + room:
            x, y = left + _LEGEND_PADDING, y + _LEGEND_LINE
        # On half pixels, where a line one pixel wide is sharp.
        chip = Rect.of_size(round(x) + 0.5, y - _CHIP_HEIGHT / 2 + 0.5, _CHIP_WIDTH, _CHIP_HEIGHT)
        shapes += [
            RectShape(chip, swatch.fill, swatch.stroke, 3),
            fitted_label((chip.centre[0], y), swatch.mark, 10, swatch.stroke, _CHIP_WIDTH, "middle"),
            fitted_label((x + _CHIP_WIDTH + 5, y), swatch.label, size, palette.muted, width),
        ]
        x += width + _LEGEND_GAP
        right = max(right, x)
    return shapes, (right - left, y - top + _LEGEND_LINE / 2 + 2)
