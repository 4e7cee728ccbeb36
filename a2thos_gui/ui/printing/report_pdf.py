"""The report as a PDF: its strips dealt out over numbered pages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import zip_longest

from PySide6.QtGui import QPainter

from a2thos_gui.report.outline import Block, Bullets, Heading, Paragraph, ReportOutline, Tiles
from a2thos_gui.report.palette import LIGHT
from a2thos_gui.report.pictures.shapes import Picture
from a2thos_gui.report.table import Table
from a2thos_gui.runtime.control import Control
from a2thos_gui.ui.printing import strips
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.printing.pdf_file import PdfPage, pdf_bytes
from a2thos_gui.ui.printing.strips import A4, MARGIN, Paper, Strip
from a2thos_gui.ui.printing.table_strips import table_strips


@dataclass
class _PageContents:
    paper: Paper
    placed: list[tuple[float, Strip]] = field(default_factory=list)
    filled: float = MARGIN

    def has_room(self, height: float) -> bool:
        return not self.placed or self.filled + height <= self.paper[1] - MARGIN

    def add(self, strip: Strip) -> None:
        if not self.placed and strip.heading is not None:
            self.add(strip.heading)
        top = self.filled + (strip.gap if self.placed else 0)
        self.placed.append((top, strip))
        self.filled = top + strip.height


def report_pdf(outline: ReportOutline, control: Control) -> bytes:
    """Needs a `QGuiApplication`, for its fonts. Raises `Cancelled`."""
    sheets = _paginate(_strips(outline, control))

    def paint(number: int, sheet: _PageContents, painter: QPainter) -> None:
        for top, strip in sheet.placed:
            painter.save()
            painter.translate(MARGIN, top)
            strip.paint(painter)
            painter.restore()
        footer, y = Picture("", LIGHT.surface), sheet.paper[1] - MARGIN / 2 - 4
        footer.label((MARGIN, y), f"{outline.title} · {outline.maker}", LIGHT.muted, 9, "start", room=560)
        footer.label((sheet.paper[0] - MARGIN, y), f"Page {number} of {len(sheets)}", LIGHT.muted, 9, "end")
        paint_shapes(painter, footer.shapes)

    def pages() -> Iterator[PdfPage]:
        for number, sheet in enumerate(sheets, 1):
            control.check()
            yield PdfPage(*sheet.paper, partial(paint, number, sheet))

    return pdf_bytes(f"{outline.title} · {outline.kind}", pages())


def _strips(outline: ReportOutline, control: Control) -> Iterator[Strip]:
    yield from strips.title_strips(outline)
    for number, section in enumerate(outline.sections, 1):
        yield strips.section_strip(number, section.title)
        for block, following in zip_longest(section.blocks, section.blocks[1:]):
            control.check()
            yield from _block_strips(block, following, opening=block is section.blocks[0])


def _block_strips(block: Block, following: Block | None, *, opening: bool) -> Iterable[Strip]:
    match block:
        case Heading():
            return [strips.heading_strip(block)]
        case Paragraph():
            introduces = isinstance(following, Table | Picture) or (opening and following is not None)
            return strips.paragraph_strips(block, keep=introduces and not block.small)
        case Bullets():
            return strips.bullet_strips(block)
        case Tiles():
            return [strips.tiles_strip(block)]
        case Table():
            return table_strips(block)
        case Picture():
            return [strips.picture_strip(block)]


def _paginate(all_strips: Iterable[Strip]) -> list[_PageContents]:
    sheets, run = [_PageContents(A4)], []
    for last in all_strips:
        run.append(last)
        if last.keep_with_next:
            continue
        if last.paper != sheets[-1].paper or not sheets[-1].has_room(sum(it.gap + it.height for it in run)):
            sheets.append(_PageContents(last.paper))
        for strip in run:
            # Only a run that is taller than a whole page is ever broken.
            if not sheets[-1].has_room(strip.gap + strip.height):
                sheets.append(_PageContents(last.paper))
            sheets[-1].add(strip)
        run = []
    return sheets
