"""A report's blocks as bands: slices across a page that a page break never splits."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QPainter

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.reporting.document import Bullets, Heading, Paragraph, ReportDocument, Tiles
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.paper import A4, MARGIN, Paper, fit_to_paper
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import Label, RectShape, Shape
from a2thos_gui.text.fitting import shortened
from a2thos_gui.ui.printing.painting import paint_picture, paint_shapes
from a2thos_gui.ui.printing.text_layout import TextLayout

WIDTH = A4[0] - 2 * MARGIN

_BODY, _SMALL = 12.5, 10


@dataclass(frozen=True)
class Band:
    height: float
    paint: Callable[[QPainter], None]
    """With the origin at the band's top left corner."""
    gap: float = 0
    """Above it, unless it starts a page."""
    keep_with_next: bool = False
    heading: "Band | None" = None
    """Repeated above it if it starts a page."""
    paper: Paper = A4


def shapes_band(height: float, shapes: Sequence[Shape], gap: float = 0, *, keep: bool = False) -> Band:
    return Band(height, partial(paint_shapes, shapes=shapes), gap, keep)


def title_bands(outline: ReportDocument) -> Iterator[Band]:
    kind = Label(0, 28, outline.kind.upper(), LIGHT.accent, 11, "start", True, WIDTH)
    yield shapes_band(38, [RectShape(Rect.of_size(0, 0, WIDTH, 5), LIGHT.accent), kind])
    yield from _lines(TextLayout(shortened(outline.title, 25, 3 * WIDTH), 25, bold=True, width=WIDTH), LIGHT.ink)
    yield from _lines(TextLayout(outline.subtitle, _BODY, width=WIDTH), LIGHT.muted, gap=2)


def section_band(number: int, title: str) -> Band:
    shapes: list[Shape] = [
        Label(0, 12, str(number), LIGHT.accent, 18, "start", True, WIDTH),
        Label(22 if number < 10 else 34, 12, title, LIGHT.ink, 18, "start", True, WIDTH),
        RectShape(Rect.of_size(0, 29, WIDTH, 0.8), LIGHT.grid),
    ]
    return shapes_band(32, shapes, 28, keep=True)


def heading_band(heading: Heading) -> Band:
    text = shortened(heading.text, 14.5, WIDTH - 170)
    shapes: list[Shape] = [Label(0, 10, text, LIGHT.ink, 13.5, "start", True, WIDTH - 170)]
    if (badge := heading.badge) is not None and badge.verdict is not None:
        stroke, fill = LIGHT.verdicts[badge.verdict]
        x = min(TextLayout(text, 13.5, bold=True).width, WIDTH - 170) + 10
        width = TextLayout(badge.text, _SMALL, bold=True).width + 16
        shapes.append(RectShape(Rect.of_size(x, 2, width, 17), fill, None, 8.5))
        shapes.append(Label(x + 8, 10.5, badge.text, stroke, _SMALL, "start", True, width))
    return shapes_band(20, shapes, 18, keep=True)


def paragraph_bands(paragraph: Paragraph, *, keep: bool) -> Iterator[Band]:
    size, colour = (_SMALL, LIGHT.muted) if paragraph.small else (_BODY, LIGHT.ink)
    return _lines(TextLayout(paragraph.text, size, width=WIDTH), colour, gap=7, keep=keep)


def bullet_bands(bullets: Bullets) -> Iterator[Band]:
    stroke, fill = LIGHT.verdicts[Verdict.MISSING]

    def shading(height: float) -> list[Shape]:
        # A little too tall, or viewers show a seam between two bands.
        return [
            RectShape(Rect.of_size(0, 0, WIDTH, height + 0.6), fill),
            RectShape(Rect.of_size(0, 0, 3, height + 0.6), stroke),
        ]

    for index, item in enumerate(bullets.items):
        layout = TextLayout(item, _BODY, width=WIDTH - 28)
        if not bullets.warning:
            dot = RectShape(Rect.of_size(4, layout.line_height / 2 - 1.5, 4, 4), LIGHT.accent, None, 2)
            yield from _lines(layout, LIGHT.ink, gap=5 if index else 9, indent=16, behind_first=[dot])
            continue
        yield shapes_band(7, shading(7), 0 if index else 10, keep=True)
        behind = shading(layout.line_height)
        yield from _lines(layout, LIGHT.ink, indent=14, keep=True, behind=behind)
    if bullets.warning:
        yield shapes_band(7, shading(7))


def tiles_band(tiles: Tiles) -> Band:
    count = max(len(tiles.tiles), 3)
    width, picture = (WIDTH - 8 * (count - 1)) / count, Picture("", LIGHT.surface)
    for index, tile in enumerate(tiles.tiles):
        x, room = index * (width + 8), width - 22
        plain = tile.verdict is Verdict.NO_TARGET
        stroke, fill = (LIGHT.ink, LIGHT.canvas) if plain else LIGHT.verdicts[tile.verdict]
        picture.shapes += [
            RectShape(Rect.of_size(x, 0, width, 76), fill, None, 6),
            Label(x + 12, 16, tile.label, LIGHT.muted, 10.5, "start", False, room),
            Label(x + 12, 38, tile.value, stroke, 20, "start", True, room),
        ]
        picture.label((x + 12, 60), tile.detail, LIGHT.muted, 10.5, "start", room=room)
    return shapes_band(80, picture.shapes, 12)


def picture_band(picture: Picture) -> Band:
    paper, scale = fit_to_paper(picture.width, picture.height)

    def paint(painter: QPainter) -> None:
        painter.translate((paper[0] - 2 * MARGIN - scale * picture.width) / 2, 0)
        paint_picture(painter, picture, scale)

    return Band(scale * picture.height, paint, 10, paper=paper)


def one_page_band(parts: Sequence[Band]) -> Band:
    """These bands as one that fills a page, set smaller if they are taller than that."""
    height = sum(it.gap + it.height for it in parts)
    scale = min(1.0, (A4[1] - 2 * MARGIN) / height)

    def paint(painter: QPainter) -> None:
        painter.translate(WIDTH * (1 - scale) / 2, 0)
        painter.scale(scale, scale)
        for band in parts:
            painter.translate(0, band.gap)
            painter.save()
            band.paint(painter)
            painter.restore()
            painter.translate(0, band.height)

    return Band(A4[1] - 2 * MARGIN, paint)


def _lines(
    layout: TextLayout,
    colour: str,
    *,
    gap: float = 0,
    indent: float = 0,
    keep: bool = False,
    behind: Sequence[Shape] = (),
    behind_first: Sequence[Shape] = (),
) -> Iterator[Band]:
    def paint(index: int, painter: QPainter) -> None:
        paint_shapes(painter, [*behind, *(() if index else behind_first)])
        layout.paint_line(painter, index, indent, layout.line_height / 2, colour)

    count = len(layout.widths)
    for index in range(count):
        # Neither the first line nor the last is left alone on a page.
        together = keep or (index < count - 1 and index in (0, count - 2))
        yield Band(layout.line_height, partial(paint, index), 0 if index else gap, together)
