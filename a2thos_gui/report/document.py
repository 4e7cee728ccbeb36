"""A report as sections and blocks, which the HTML and the PDF writer each lay out. All text is plain."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.report.pictures.picture import Picture
from a2thos_gui.report.table import Cell, Table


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


Block = Heading | Paragraph | Bullets | Tiles | Table | Picture


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class ReportDocument:
    kind: str
    title: str
    subtitle: str
    sections: Sequence[Section]
    maker: str
