"""XLSX workbooks, Strict Open XML too. openpyxl streams the cells; what it does not stream is found in the XML."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import Any

import openpyxl
from defusedxml.ElementTree import fromstring
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from a2thos_gui.formats.table_io.number_formats import shown_value
from a2thos_gui.formats.table_io.rows import UNCALCULATED, Looks
from a2thos_gui.formats.table_io.sheet_builder import INDENT, MOST_COLUMNS, CellRange, SheetBuilder
from a2thos_gui.text.escaping import GuardedText, is_error_value

_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_FORMULA_END = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^<>]*/>)\s*+"
_WITHOUT_VALUE = re.compile(_FORMULA_END + rb"(?:<(?:\w+:)?v ?/>|<v></v>)?\s*+</(?:\w+:)?c>")
_SAVED_VALUE = re.compile(_FORMULA_END + rb"<(?:\w+:)?v>([^<]+)")
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_MERGED_RANGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
_ROW_OR_COLUMN = re.compile(rb"<(?:\w+:)?(row|col)\b([^<>]*)>")
_ATTRIBUTE = re.compile(rb"""\b(r|min|max|hidden|ht|width|outlineLevel)=["']([^"']*)""")
_OUT_OF_THE_ORDINARY = re.compile(rb"""hidden=["'][1t]|outlineLevel=["'][1-9]|\b(?:ht|width)=["']0["']""")
_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f]|005F)_")


def read_xlsx(data: bytes, archive: zipfile.ZipFile, builder: SheetBuilder) -> None:
    parts = {name: archive.read(name) for name in archive.namelist() if name.endswith((".xml", ".rels"))}
    if _STRICT.search(parts.get("_rels/.rels", b"")):
        # For cells, Strict Open XML differs only in the names of its namespaces.
        parts = {name: _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", it) for name, it in parts.items()}
        data = _zipped(parts)
    placeholders = _zeros_are_placeholders(parts)
    suspect = placeholders or any(map(_WITHOUT_VALUE.search, parts.values()))
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False) if suspect else None
    rich_text = any(b"strike" in part for name, part in parts.items() if "sharedStrings" in name)
    book = openpyxl.load_workbook(io.BytesIO(data), True, data_only=True, keep_links=False, rich_text=rich_text)
    with closing(book):
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                builder.skip_hidden_sheet(sheet.title)
                continue
            path = sheet._worksheet_path  # type: ignore[attr-defined]
            _find_hidden(parts.get(path, b""), builder)
            _find_comments(path, parts, builder.looks)
            _read_cells(sheet, formulas[sheet.title] if formulas else None, placeholders, builder)
            builder.end_sheet(sheet.title, map(_cell_range, _MERGED_RANGE.findall(parts.get(path, b""))))


def _zipped(parts: Mapping[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return data.getvalue()


def _zeros_are_placeholders(parts: Mapping[str, bytes]) -> bool:
    """Whether a program that cannot calculate saved 0 for its formulas.

    Such a program asks for a calculation on loading, or leaves no result but 0 and no sign of Excel or LibreOffice.
    """
    is_zero = {not it[1].strip(b"0.") for part in parts.values() for it in _SAVED_VALUE.finditer(part)}
    if True not in is_zero:
        return False
    calculated = False in is_zero or "xl/calcChain.xml" in parts or b"LibreOffice" in parts.get("docProps/app.xml", b"")
    return not calculated or bool(_TO_BE_CALCULATED.search(parts.get("xl/workbook.xml", b"")))


def _cell_range(reference: bytes) -> CellRange:
    left, top, right, bottom = (it or 1 for it in range_boundaries(reference.decode()))
    return left, top, right, bottom


def _find_hidden(part: bytes, builder: SheetBuilder) -> None:
    if not _OUT_OF_THE_ORDINARY.search(part):
        return
    looks, number = builder.looks, 0
    for tag in _ROW_OR_COLUMN.finditer(part):
        given = dict(_ATTRIBUTE.findall(tag[2]))
        hidden = given.get(b"hidden") in (b"1", b"true") or b"0" in (given.get(b"ht"), given.get(b"width"))
        if tag[1] == b"row":
            number = int(given.get(b"r", number + 1))
            looks.note_row(number, hidden=hidden, outline=int(given.get(b"outlineLevel", 0)))
        elif hidden:
            columns = range(max(int(given[b"min"]) - 1, 0), min(int(given[b"max"]), MOST_COLUMNS))
            builder.spend(len(columns))
            looks.hidden_columns.update(columns)


def _find_comments(path: str, parts: Mapping[str, bytes], looks: Looks) -> None:
    folder, name = posixpath.split(path)
    if not (relations := parts.get(f"{folder}/_rels/{name}.rels")):
        return
    targets = {it.get("Target", "") for it in fromstring(relations) if it.get("Type", "").endswith("/comments")}
    for target in targets:
        part = parts.get(posixpath.normpath(posixpath.join(folder, target)).lstrip("/"), b"<none/>")
        for comment in fromstring(part).iterfind(".//{*}comment"):
            row, column = coordinate_to_tuple(comment.get("ref", "A1"))
            looks.comments[row, column - 1] = "".join(it.text or "" for it in comment.iterfind(".//{*}t"))


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # Some programs state too small a size, which would cut rows off.
    yield from sheet.iter_rows()


def _read_cells(sheet: Any, formulas: Any, placeholders: bool, builder: SheetBuilder) -> None:
    written = _rows(formulas) if formulas is not None else None
    styles: dict[int, tuple[str, bool, int]] = {}
    for number, cells in enumerate(_rows(sheet), start=1):
        texts, indents = [""] * len(cells), {}
        for column, cell in enumerate(cells):
            if (value := cell.value) is None:
                continue
            if (style := styles.get(cell._style_id)) is None:
                style = cell.number_format, bool(cell.font.strike), int(cell.alignment.indent) * INDENT
                styles[cell._style_id] = style
            number_format, struck, indent = style
            texts[column] = _text(cell) if isinstance(value, str | CellRichText) else shown_value(value, number_format)
            if isinstance(value, CellRichText):
                kept = [it for it in value if not (it.font.strike if isinstance(it, TextBlock) else struck)]
                if len(kept) < len(value):
                    builder.looks.struck[number, column] = "".join(map(str, kept)).strip()
            elif struck:
                builder.looks.struck[number, column] = ""
            if indent:
                indents[column] = indent
        for column, (cell, source) in enumerate(zip(cells, next(written), strict=True) if written else ()):
            if source.data_type == "f" and cell.data_type == "n" and cell.value in (None, 0 if placeholders else None):
                texts[column] = UNCALCULATED
        builder.add_row(number, texts, indents)


def _text(cell: Any) -> str:
    plain = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), str(cell.value))
    marked_as_text = is_error_value(plain) and cell.data_type == "s" and cell.style_array.quotePrefix
    return GuardedText(plain) if marked_as_text else plain
