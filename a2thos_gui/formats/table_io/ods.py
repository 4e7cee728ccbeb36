"""OpenDocument spreadsheets, as in ODF 1.3 part 3, chapter 9. A cell holds its value and the text that it shows."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from a2thos_gui.errors import InputError
from a2thos_gui.formats.table_io.number_formats import shown_value
from a2thos_gui.formats.table_io.rows import UNCALCULATED
from a2thos_gui.formats.table_io.sheet_builder import INDENT, MOST_COLUMNS, CellRange, SheetBuilder
from a2thos_gui.text.numbers import NUMBER, normalised, readings

_OFFICE, _TABLE, _TEXT, _STYLE, _FO = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{it}:1.0}}"
    for it in ("office", "table", "text", "style", "xsl-fo-compatible")
)
_CONTENT = {f"{_OFFICE}value-type", f"{_TABLE}formula"}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_LENGTH = re.compile(r"([\d.]+)(cm|mm|in|pt)")
_POINTS = {"cm": 28.35, "mm": 2.835, "in": 72.0, "pt": 1.0}
_POINTS_A_STEP = 10
_MOST_SPACES = 100


class _Style(NamedTuple):
    struck: bool | None = None
    """None where the style does not say."""
    indent: int = 0
    hidden: bool = False


def read_ods(archive: zipfile.ZipFile, builder: SheetBuilder) -> None:
    names = archive.namelist()
    if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError("this file is password-protected; save it with no password")
    if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
        raise InputError("this OpenDocument file is no spreadsheet; copy its table into one")
    reader = _OdsReader(builder)
    for name in ("styles.xml", "content.xml"):
        if name in names:
            with archive.open(name) as part:
                for event, element in iterparse(part, ("start", "end")):
                    (reader.start if event == "start" else reader.end)(element)


class _OdsReader:
    def __init__(self, builder: SheetBuilder) -> None:
        self._builder = builder
        self._styles: dict[str | None, _Style] = {}
        self._column_styles: list[str | None] = []
        self._merged: list[CellRange] = []
        self._number = self._outline = self._open_tables = 0
        self._reading = False

    def start(self, element: Element) -> None:
        if element.tag == f"{_TABLE}table":
            self._open_tables += 1
            if self._open_tables == 1:
                self._column_styles, self._merged, self._number = [], [], 0
                self._reading = not self._style(element.get(f"{_TABLE}style-name")).hidden
        elif element.tag == f"{_TABLE}table-row-group":
            self._outline += 1

    def end(self, element: Element) -> None:
        tag, on_sheet = element.tag, self._reading and self._open_tables == 1
        if tag == f"{_STYLE}style":
            self._add_style(element)
        elif tag == f"{_TABLE}table-row-group":
            self._outline -= 1
        elif tag == f"{_TABLE}table-column" and on_sheet:
            self._add_columns(element)
        elif tag == f"{_TABLE}table-row":
            if on_sheet:
                self._add_rows(element)
            element.clear()
        elif tag == f"{_TABLE}table":
            self._open_tables -= 1
            if on_sheet:
                self._builder.end_sheet(element.get(f"{_TABLE}name", ""), self._merged)
            elif not self._open_tables:
                self._builder.skip_hidden_sheet(element.get(f"{_TABLE}name", ""))

    def _style(self, name: str | None) -> _Style:
        return self._styles.get(name, _Style())

    def _add_style(self, element: Element) -> None:
        style = self._style(element.get(f"{_STYLE}parent-style-name"))
        for properties in element:
            if lines := {properties.get(f"{_STYLE}text-line-through-{it}") for it in ("style", "type")} - {None}:
                style = style._replace(struck="none" not in lines)
            if margin := _LENGTH.fullmatch(properties.get(f"{_FO}margin-left", "")):
                style = style._replace(indent=round(float(margin[1]) * _POINTS[margin[2]] * INDENT / _POINTS_A_STEP))
            if properties.get(f"{_TABLE}display") == "false":
                style = style._replace(hidden=True)
        self._styles[element.get(f"{_STYLE}name", "")] = style

    def _add_columns(self, element: Element) -> None:
        first = len(self._column_styles)
        columns = range(first, min(first + _count(element, "columns-repeated"), MOST_COLUMNS))
        self._builder.spend(len(columns))
        self._column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * len(columns)
        if _is_hidden(element):
            self._builder.looks.hidden_columns.update(columns)

    def _add_rows(self, row: Element) -> None:
        """Empty cells and rows are repeated up to the sheet's edge, so they are only counted."""
        builder, first = self._builder, self._number + 1
        self._number += _count(row, "rows-repeated")
        texts: list[str] = []
        indents: dict[int, int] = {}
        struck: dict[int, str] = {}
        end = 0
        for cell in row:
            start, end = end, end + _count(cell, "columns-repeated")
            if (note := cell.find(f"{_OFFICE}annotation")) is not None:
                builder.looks.comments[first, start] = "".join(text for text, _ in self._runs(note, False))
            if cell.tag != f"{_TABLE}table-cell" or not (len(cell) or cell.attrib.keys() & _CONTENT):
                continue
            default = row.get(f"{_TABLE}default-cell-style-name") or next(
                iter(self._column_styles[start : start + 1]), None
            )
            style = self._style(cell.get(f"{_TABLE}style-name", default))
            runs = list(self._runs(cell, bool(style.struck)))
            builder.spend(end - len(texts))
            texts += [""] * (start - len(texts)) + [_text(cell, "".join(text for text, _ in runs))] * (end - start)
            if any(is_struck for _, is_struck in runs) or (style.struck and not runs):
                struck |= dict.fromkeys(range(start, end), "".join(text for text, it in runs if not it).strip())
            if style.indent:
                indents |= dict.fromkeys(range(start, end), style.indent)
            wide, high = _count(cell, "columns-spanned"), _count(cell, "rows-spanned")
            if wide * high > 1:
                self._merged.append((start + 1, first, min(start + wide, MOST_COLUMNS), first + high - 1))
        builder.spend(1)
        if any(texts):
            builder.spend((self._number - first) * len(texts), self._number)
            for number in range(first, self._number + 1):
                builder.looks.note_row(number, hidden=_is_hidden(row), outline=self._outline)
                builder.looks.struck |= {(number, column): rest for column, rest in struck.items()}
                builder.add_row(number, texts, indents)

    def _runs(self, cell: Element, struck: bool) -> Iterator[tuple[str, bool]]:
        """The pieces of a cell's text in order, each with whether it is struck through."""
        for index, paragraph in enumerate(cell.iterfind(f"{_TEXT}p")):
            stack: list[tuple[Element | str, bool]] = [(paragraph, struck), ("\n" if index else "", False)]
            while stack:
                item, is_struck = stack.pop()
                if isinstance(item, str):
                    yield from [(item, is_struck)] if item else ()
                    continue
                own = self._style(item.get(f"{_TEXT}style-name")).struck
                is_struck = is_struck if own is None else own
                for child in reversed(item):
                    stack += [(child.tail or "", is_struck), (child, is_struck)]
                spaces = " " * min(int(item.get(f"{_TEXT}c", 1)), _MOST_SPACES)
                signs = {f"{_TEXT}s": spaces, f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
                stack.append((signs.get(item.tag, item.text or ""), is_struck))


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _text(cell: Element, shown: str) -> str:
    kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    if cell.get(f"{_TABLE}formula") and cell.find(f"{_TEXT}p") is None and not float(value or 0):
        return UNCALCULATED
    if kind == "date":
        return shown_value(datetime.fromisoformat(cell.get(f"{_OFFICE}date-value", "")))
    if kind == "time" and (length := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        days, hours, minutes, seconds = (float(it or 0) for it in length.groups()[1:])
        return length[1] + shown_value(timedelta(days, seconds, minutes=minutes, hours=hours))
    if kind == "boolean":
        return str(cell.get(f"{_OFFICE}boolean-value") == "true")
    if value is None or kind not in ("float", "currency", "percentage"):
        return shown or cell.get(f"{_OFFICE}string-value", "")
    return shown_value(float(value), _format_that_shows(float(value), shown, in_percent=kind == "percentage"))


def _format_that_shows(value: float, shown: str, *, in_percent: bool) -> str:
    """The number format, in Excel's notation, that puts the same words round the number."""
    shown = " ".join(shown.replace('"', "").split())
    number = re.search(NUMBER.replace("e[+-]", "[eE][+-]"), shown[:200])
    if number is None:
        return f'"{shown}"' if shown.strip("#") and not value else "0%" if in_percent else ""
    before, after = shown[: number.start()].rstrip("-"), shown[number.end() :]
    if in_percent:
        return f'"{before}"0%"{after.replace("%", "", 1)}"'
    in_thousands = value >= 1000 and all(100 * it < value for it in readings(normalised(number[0])).values())
    return f'"{before}"0{"," * in_thousands}"{after}"'
