"""The prices in one table: their decimal mark, scale and currency, and the time that they are for."""

import re
from collections.abc import Sequence
from decimal import Decimal

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.headings import ColumnRole
from a2thos_gui.formats.spreadsheets.sections import CLIPBOARD, SheetTable
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.prices import (
    currency_of,
    decimal_mark_of,
    in_thousands,
    is_ambiguous,
    is_price,
    parse_price,
    same_currency,
    without_scale,
)
from a2thos_gui.text.spelling import keyword

_UNIT = re.compile(
    r"(?: ?(?:/|\b(?:per|pro|par|je|a) ) ?[^\W\d]{1,20}\.?"
    r"| (?:each|hourly|monthly|yearly|p\.a\.|mtl\.?|ht|netto)){1,3}$",
    re.IGNORECASE,
)
_HOURLY = re.compile(r"\bhourly\b|(?:/ ?|\b(?:per|pro|par|an) )(?:h|hr|hour|std|stunde|uur|heure)\b", re.IGNORECASE)
_FREE = re.compile(r"free|included|no charge|kostenlos|inklusive|gratis|inbegrepen|gratuit|inclus", re.IGNORECASE)
_NAMED_BY_FRAME = re.compile(r"(?:daily|weekly|monthly|yearly|annual) (?!price|cost|fee)", re.IGNORECASE)
_LONGEST_UNIT = 80


def without_unit(text: str) -> str:
    """A price or its heading, less an ending such as "per server per month"."""
    unit = _UNIT.search(text, max(0, len(text) - _LONGEST_UNIT))
    return text if unit is None or is_blank(text) else text[: unit.start()]


def reads_as_price(text: str) -> bool:
    return is_price(without_unit(text)) or bool(_FREE.fullmatch(text))


def split_billing_frame(text: str) -> tuple[str, str | None]:
    """The text without the time that a price is for, and that time. In "Daily backup", the first word is none."""
    if _HOURLY.search(text):
        return _HOURLY.sub("", text).strip(), "hour"
    first_word = named[0] if (named := _NAMED_BY_FRAME.match(text)) else ""
    rest, frame = split_frame(text.removeprefix(first_word))
    return first_word + rest, frame


class Prices:
    """Reads price cells, and refuses any whose currency or billing period differs from the others'."""

    def __init__(self, section: SheetTable, columns: Sequence[int], draft: Draft) -> None:
        self._section = section
        self._draft = draft
        cells = {column: [without_unit(row.cell(column)) for row in section.rows] for column in columns}
        shared = decimal_mark_of(text for texts in cells.values() for text in texts) if len(columns) > 1 else None
        chosen = draft.options.decimal_mark
        self._marks = {column: chosen or decimal_mark_of(texts) or shared for column, texts in cells.items()}
        self._explained = chosen is not None
        self._way_out = (
            "use File > Import" if section.path is CLIPBOARD else "say which is the decimal mark (--decimal-mark)"
        )
        self._scales = {it: 1000 if in_thousands(section.header.cell(it)) else 1 for it in columns}
        # A bare "period" may be the price's as well as the figure's.
        periods = [it for it in section.columns.get(ColumnRole.PER, ()) if keyword(section.header.cell(it)) == "period"]
        self._billing_columns = [*section.columns.get(ColumnRole.BILLING, ()), *periods]
        for column in columns:
            self._note_frame(section.header, column)
            self._note_currency(section.header, column, currency_of(without_scale(section.header.cell(column))))

    def at(self, row: Row, column: int) -> Decimal:
        section, text = self._section, without_unit(row.cell(column))
        if _FREE.fullmatch(text):
            return Decimal(0)
        for billed in [column] if text != row.cell(column) else self._billing_columns:
            self._note_frame(row, billed)
        try:
            price = parse_price(text, self._marks[column])
        except InputError as error:
            hint = f", or {self._way_out}" if is_ambiguous(text) else ""
            section.refuse(row, column, error.cause + hint)
        if not self._explained and is_ambiguous(text):
            self._explained = True
            how = f'"{text}" is read as {price}, and others alike; if not, {self._way_out}'
            self._draft.warn(section.path, f"{section.place(row, column)}: {how}")
        self._note_currency(row, column, currency_of(text))
        named = section.text(row, ColumnRole.CURRENCY)
        self._note_currency(row, column, currency_of(named) or named)
        return price * self._scales[column]

    def _note_frame(self, row: Row, column: int) -> None:
        frame = split_billing_frame(row.cell(column))[1]
        known = self._draft.billing_frame = self._draft.billing_frame or frame
        if frame not in (None, known):
            cause = f"this is for a {frame}, but other prices are for a {known}"
            self._section.refuse(row, column, cause.replace("a hour", "an hour"))

    def _note_currency(self, row: Row, column: int, currency: str) -> None:
        if currency and not same_currency(known := self._draft.settings.setdefault("currency", currency), currency):
            self._section.refuse(row, column, f"this is in {currency}, but other prices are in {known}")
