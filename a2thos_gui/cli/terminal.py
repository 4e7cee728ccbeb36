"""Sentences and tables on a terminal, in a pipe or in a file, whatever its encoding."""

import sys
import textwrap
from collections.abc import Sequence
from typing import NamedTuple, TextIO

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.reporting.table import Cell, Table
from a2thos_gui.text.escaping import printable

_PLAIN_SIGNS = {"✓": "+", "✗": "x", "≥": ">=", "−": "-", "–": "-", "─": "-", "“": '"', "”": '"', "…": "..."}
_STYLES: dict[Verdict | None, str] = {
    Verdict.MISSED: "bold red",
    Verdict.MET: "green",
    Verdict.ROOM: "cyan",
    Verdict.MISSING: "yellow",
    Verdict.UNDECIDED: "magenta",
}
_GAP = "  "
_WIDEST_COLUMN = 60
"""A longer name pushes the rest of its own row aside, and not every other row's."""
_WIDEST_TEXT = 100


class _Span(NamedTuple):
    text: str
    style: str = "none"


class Terminal:
    """Writes blocks with an empty line between them. Only a real terminal gets colours and wrapped lines.

    Tables are laid out here because rich's own take seconds for ten thousand rows. A pipe or a file needs none of rich,
    which takes longer to load than most models take to analyse.
    """

    def __init__(self, stream: TextIO | None = None) -> None:
        self._stream = stream or sys.stdout
        self._console = None
        if self._stream.isatty():
            from rich.console import Console

            self._console = Console(file=self._stream)
        self._encoding = self._stream.encoding or "utf-8"
        self._started = False

    def say(self, *sentences: str) -> None:
        lines = [self.writable(sentence) for sentence in sentences if sentence]
        if self._console is not None:
            width = min(self._console.width, _WIDEST_TEXT)
            lines = [part for line in lines for part in textwrap.wrap(line, width, break_on_hyphens=False)]
        self._write([[_Span(line)] for line in lines])

    def table(self, table: Table, spare_columns: Sequence[str] = ()) -> None:
        """Write the table, if it has rows. Where it is wider than the terminal, `spare_columns` go, first to last."""
        if not table.rows:
            return
        heading = tuple(Cell(column.title) for column in table.columns)
        rows = [heading, *table.rows, *([table.total] if table.total else [])]
        texts = [[self.writable(cell.text) for cell in row] for row in rows]
        widths = [min(max(map(_width, column)), _WIDEST_COLUMN) for column in zip(*texts, strict=True)]
        if spare_columns and self._console and sum(widths) + len(_GAP) * (len(widths) - 1) > self._console.width:
            self.table(table.without(spare_columns[0]), spare_columns[1:])
            return
        lines = []
        for row, row_texts in zip(rows, texts, strict=True):
            line = []
            for cell, text, width, column in zip(row, row_texts, widths, table.columns, strict=True):
                padding = " " * (width - _width(text))
                style = "bold" if row is heading or row is table.total else _STYLES.get(cell.verdict, "none")
                line.append(_Span((padding + text if column.numeric else text + padding) + _GAP, style))
            while line and not line[-1].text.strip():
                line.pop()
            lines.append([*line[:-1], *(last._replace(text=last.text.rstrip()) for last in line[-1:])])
        rule = [_Span(_GAP.join(self.writable("─") * width for width in widths), "dim")]
        if table.total:
            lines.insert(-1, rule)
        self._write([lines[0], rule, *lines[1:]])

    def writable(self, text: str) -> str:
        """The text with nothing in it that acts on a terminal, or that the stream cannot encode."""
        text = printable(text)
        try:
            text.encode(self._encoding)
        except UnicodeEncodeError:
            return "".join(map(self._encodable, text.replace("✓+", "✓✓")))
        return text

    def _encodable(self, character: str) -> str:
        if character.encode(self._encoding, "ignore"):
            return character
        return _PLAIN_SIGNS.get(character) or character.encode("ascii", "backslashreplace").decode()

    def _write(self, lines: list[list[_Span]]) -> None:
        if not lines:
            return
        if self._started:
            lines = [[], *lines]
        self._started = True
        if self._console is None:
            self._stream.write("".join("".join(part.text for part in line) + "\n" for line in lines))
            return
        from rich.segment import Segment, Segments
        from rich.style import Style

        spans = (span for line in lines for span in (*line, _Span("\n")))
        self._console.print(Segments(Segment(text, Style.parse(style)) for text, style in spans), crop=False)


def _width(text: str) -> int:
    """In the terminal's cells."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
