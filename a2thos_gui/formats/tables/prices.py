"""The prices in one table: their decimal mark and their currency."""

from collections.abc import Sequence
from decimal import Decimal

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.tables.cells import currency_of, decimal_mark_of, is_ambiguous, parse_price, same_currency
from a2thos_gui.formats.tables.headings import Role
from a2thos_gui.formats.tables.rows import Row
from a2thos_gui.formats.tables.sections import Section
from a2thos_gui.model.errors import InputError


class Prices:
    def __init__(self, section: Section, columns: Sequence[int], draft: Draft) -> None:
        self._section = section
        self._draft = draft
        cells = {column: [row.cell(column) for row in section.rows] for column in columns}
        shared = decimal_mark_of(text for texts in cells.values() for text in texts) if len(columns) > 1 else None
        chosen = draft.options.decimal_mark
        self._marks = {column: chosen or decimal_mark_of(texts) or shared for column, texts in cells.items()}
        self._explained = chosen is not None
        for column in columns:
            self._note_currency(section.header, column, currency_of(section.header.cell(column)))

    def at(self, row: Row, column: int) -> Decimal:
        section, text = self._section, row.cell(column)
        try:
            price = parse_price(text, self._marks[column])
        except InputError as error:
            hint = ", or say which is the decimal mark (--decimal-mark)" if is_ambiguous(text) else ""
            section.refuse(row, column, error.cause + hint)
        if not self._explained and is_ambiguous(text):
            self._explained = True
            how = f'"{text}" is read as {price}, and others alike; if not, say which is the decimal mark'
            self._draft.warn(section.path, f"{section.place(row, column)}: {how} (--decimal-mark)")
        self._note_currency(row, column, currency_of(text))
        named = section.text(row, Role.CURRENCY)
        self._note_currency(row, column, currency_of(named) or named)
        return price

    def _note_currency(self, row: Row, column: int, currency: str) -> None:
        if currency and not same_currency(known := self._draft.settings.setdefault("currency", currency), currency):
            self._section.refuse(row, column, f"this is in {currency}, but other prices are in {known}")
