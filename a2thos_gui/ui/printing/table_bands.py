"""A table as bands, a row each."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, pairwise

from PySide6.QtGui import QPainter

from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.table import Cell, Row, Table
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import RectShape
from a2thos_gui.text.fitting import shortened
from a2thos_gui.ui.printing.bands import WIDTH, Band
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.printing.text_layout import TextLayout

_SIZE, _HEADING_SIZE = 10.5, 9.5
_PAD = 6
_MOST_LINES = 8
_NARROWEST_TEXT = 110
_LONGEST_HEADING_WORD = 85


def table_bands(table: Table) -> Iterator[Band]:
    widths = _column_widths(table)
    edges, indents = [0.0, *accumulate(widths)], _indents(table)
    across, scale = edges[-1], WIDTH / edges[-1]

    def band(row: Row, *, heading: bool = False, total: bool = False) -> Band:
        size = _HEADING_SIZE if heading else _SIZE
        texts = [
            TextLayout(
                shortened(cell.text, size, _MOST_LINES * width),
                size,
                bold=heading or total,
                width=width - indent - 2 * _PAD + 0.5,
            )
            for cell, width, indent in zip(row, widths, indents, strict=True)
        ]
        height = max(text.height for text in texts) + 8

        def paint(painter: QPainter) -> None:
            painter.scale(scale, scale)
            if heading:
                paint_shapes(painter, [RectShape(Rect.of_size(0, 0, across, height), LIGHT.canvas)])
            rule = LIGHT.ink if total else LIGHT.line if heading else LIGHT.grid
            paint_shapes(painter, [RectShape(Rect.of_size(0, -0.7 if total else height - 0.7, across, 0.7), rule)])
            for index, (cell, text, column) in enumerate(zip(row, texts, table.columns, strict=True)):
                colour = LIGHT.muted if heading else LIGHT.verdicts[cell.verdict][0] if cell.verdict else LIGHT.ink
                x = edges[index + 1] - _PAD if column.numeric else edges[index] + _PAD + indents[index]
                text.paint(painter, x, height - 4 - text.height if heading else 4, colour, right=column.numeric)

        return Band(scale * height, paint)

    titles = band(tuple(Cell(column.title) for column in table.columns), heading=True)
    yield replace(titles, gap=10, keep_with_next=bool(table.rows))
    rows = [*map(band, table.rows), *([band(table.total, total=True)] if table.total else [])]
    for index, row in enumerate(rows):
        together = index < len(rows) - 1 and (index < 2 or index >= len(rows) - 3)
        yield replace(row, heading=titles, keep_with_next=together)


def _indents(table: Table) -> list[float]:
    """Text that follows a column of numbers stands off from it."""
    return [0, *(2 * _PAD if before.numeric and not it.numeric else 0 for before, it in pairwise(table.columns))]


def _column_widths(table: Table) -> list[float]:
    """Numbers never break. Headings break first, then the widest columns of text.

    Where even that is not enough, the widths add up to more than a page, and the table is set smaller.
    """
    needed, wished = [], []
    for index, (column, indent) in enumerate(zip(table.columns, _indents(table), strict=True)):
        body = _widest({row[index].text for row in table.rows}, _SIZE)
        total = _widest([table.total[index].text] if table.total else [], _SIZE, bold=True)
        word = min(_widest(column.title.split(), _HEADING_SIZE, bold=True), _LONGEST_HEADING_WORD)
        needed.append(max(body, total, word) + 2 * _PAD + indent)
        wished.append(max(needed[-1], _widest([column.title], _HEADING_SIZE, bold=True) + 2 * _PAD + indent))
    if sum(wished) <= WIDTH:
        return [width + (WIDTH - sum(wished)) / len(wished) for width in wished]
    if sum(needed) <= WIDTH:
        share = (WIDTH - sum(needed)) / (sum(wished) - sum(needed))
        return [least + share * (most - least) for least, most in zip(needed, wished, strict=True)]
    for cap in range(int(WIDTH), _NARROWEST_TEXT, -2):
        widths = [width if it.numeric else min(width, cap) for width, it in zip(needed, table.columns, strict=True)]
        if sum(widths) <= WIDTH:
            break
    return [width * max(1, WIDTH / sum(widths)) for width in widths]


def _widest(texts: Iterable[str], size: float, *, bold: bool = False) -> float:
    return max((TextLayout(shortened(text, size, 2 * WIDTH), size, bold=bold).width for text in texts), default=0)
