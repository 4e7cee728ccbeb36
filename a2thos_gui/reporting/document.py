"""A report as sections and blocks, which the HTML and the PDF writer each lay out. All text is plain."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.reporting.table import Cell, Table

MOST_ROWS = 300


class Heading(NamedTuple):
    text: str
    badge: Cell | None = None


class Paragraph(NamedTuple):
    text: str
    small: bool = False


class Bullets(NamedTuple):
    items: Sequence[str]
    warning: bool = False


class Tile(NamedTuple):
    label: str
    value: str
    detail: str = ""
    verdict: Verdict = Verdict.NO_TARGET


class Tiles(NamedTuple):
    tiles: Sequence[Tile]


class Foldout(NamedTuple):
    """A picture that is too large for paper. Only the HTML page has it, folded away."""

    text: str
    picture: Picture


Block = Heading | Paragraph | Bullets | Tiles | Table | Picture | Foldout


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]
    one_page: bool = False
    """It is set smaller if it must be to end on the page where it starts, and nothing else follows there."""


@dataclass(frozen=True)
class ReportDocument:
    kind: str
    title: str
    subtitle: str
    sections: Sequence[Section]
    maker: str


def within_limit(table: Table, most: int = MOST_ROWS) -> Iterator[Block]:
    """The table's first rows, and a line that says so if there are more."""
    yield replace(table, rows=table.rows[:most])
    if len(table.rows) > most:
        total = ", and the total is of all" if table.total else ""
        text = f"These are the first {most} of {len(table.rows):,} rows{total}. The XLSX report has every one."
        yield Paragraph(text, small=True)
