"""The report as a PDF: its bands distributed over numbered pages."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import zip_longest

from PySide6.QtGui import QPainter

from a2thos_gui.reporting.document import Block, Bullets, Foldout, Heading, Paragraph, ReportDocument, Section, Tiles
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.paper import A4, MARGIN, Paper
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.reporting.table import Table
from a2thos_gui.runtime.control import Control
from a2thos_gui.ui.printing import bands
from a2thos_gui.ui.printing.bands import Band
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.printing.pdf_file import PdfPage, pdf_bytes
from a2thos_gui.ui.printing.table_bands import table_bands


@dataclass
class _PageContents:
    paper: Paper
    placed: list[tuple[float, Band]] = field(default_factory=list)
    filled: float = MARGIN

    def has_room(self, height: float) -> bool:
        return not self.placed or self.filled + height <= self.paper[1] - MARGIN

    def add(self, band: Band) -> None:
        if not self.placed and band.heading is not None:
            self.add(band.heading)
        top = self.filled + (band.gap if self.placed else 0)
        self.placed.append((top, band))
        self.filled = top + band.height


def report_pdf(outline: ReportDocument, control: Control) -> bytes:
    """Needs a `QGuiApplication`, for its fonts. Raises `Cancelled`."""
    pages = _paginate(_bands(outline, control))

    def paint(number: int, page: _PageContents, painter: QPainter) -> None:
        for top, band in page.placed:
            painter.save()
            painter.translate(MARGIN, top)
            band.paint(painter)
            painter.restore()
        footer, y = Picture("", LIGHT.surface), page.paper[1] - MARGIN / 2 - 4
        footer.label((MARGIN, y), f"{outline.title} · {outline.maker}", LIGHT.muted, 9, "start", room=560)
        footer.label((page.paper[0] - MARGIN, y), f"Page {number} of {len(pages)}", LIGHT.muted, 9, "end")
        paint_shapes(painter, footer.shapes)

    def pdf_pages() -> Iterator[PdfPage]:
        for number, page in enumerate(pages, 1):
            control.check()
            yield PdfPage(*page.paper, partial(paint, number, page))

    return pdf_bytes(f"{outline.title} · {outline.kind}", pdf_pages())


def _bands(outline: ReportDocument, control: Control) -> Iterator[Band]:
    above = list(bands.title_bands(outline))
    for number, section in enumerate(outline.sections, 1):
        together = [*above, *_section_bands(number, section, control)]
        yield from [bands.one_page_band(together)] if section.one_page else together
        above = []


def _section_bands(number: int, section: Section, control: Control) -> Iterator[Band]:
    yield bands.section_band(number, section.title)
    for block, following in zip_longest(section.blocks, section.blocks[1:]):
        control.check()
        yield from _block_bands(block, following, opening=block is section.blocks[0])


def _block_bands(block: Block, following: Block | None, *, opening: bool) -> Iterable[Band]:
    match block:
        case Heading():
            return [bands.heading_band(block)]
        case Paragraph():
            introduces = isinstance(following, Table | Picture) or (opening and following is not None)
            return bands.paragraph_bands(block, keep=introduces and not block.small)
        case Bullets():
            return bands.bullet_bands(block)
        case Tiles():
            return [bands.tiles_band(block)]
        case Table():
            return table_bands(block)
        case Picture():
            return [bands.picture_band(block)]
        case Foldout():
            return []


def _paginate(all_bands: Iterable[Band]) -> list[_PageContents]:
    """First fit: bands that keep with the next form a run, which starts a new page unless it fits on this one."""
    pages, run = [_PageContents(A4)], []
    for last in all_bands:
        run.append(last)
        if last.keep_with_next:
            continue
        if last.paper != pages[-1].paper or not pages[-1].has_room(sum(it.gap + it.height for it in run)):
            pages.append(_PageContents(last.paper))
        for band in run:
            # Only a run that is taller than a whole page is ever broken.
            if not pages[-1].has_room(band.gap + band.height):
                pages.append(_PageContents(last.paper))
            pages[-1].add(band)
        run = []
    return pages
