"""Price lists: a row for each level and least quantity, with a price column for each product or a product column."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank, parse_frame
from a2thos_gui.formats.merge.merging import unnamed_level
from a2thos_gui.formats.spreadsheets.headings import ColumnRole
from a2thos_gui.formats.spreadsheets.price_columns import (
    LONGEST_NAME,
    NOT_PRICED,
    PriceColumn,
    price_columns,
    settle_roles,
)
from a2thos_gui.formats.spreadsheets.prices import Prices
from a2thos_gui.formats.spreadsheets.sections import SheetTable
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.model.catalogue import Catalogue, Level, Tier
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import counts_in_percent, parse_column_figure
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import counted
from a2thos_gui.text.numbers import parse_quantity
from a2thos_gui.text.prices import is_price
from a2thos_gui.text.spelling import tidy

_READ = (
    ColumnRole.CATALOGUE,
    ColumnRole.LEVEL,
    ColumnRole.AVAILABILITY,
    ColumnRole.QUANTITY,
    ColumnRole.POOL,
    ColumnRole.PER,
    ColumnRole.CURRENCY,
    ColumnRole.BILLING,
)
_FIGURE_IN_NAME = re.compile(r"[(\[]?(\d+(?:[.,]\d+)? ?%|\b(?:0|[89]\d)[.,]\d+)[)\]]?")
_FIRST_TIER = re.compile(
    r"(?:up to|less than|fewer than|under|below|bis(?: zu)?|tot|t/m|jusqu['’]à|<=?|≤) ?\d|any$|all$", re.IGNORECASE
)


@dataclass
class _Level:
    name: str
    availability: Fraction
    first_cell: tuple[Row, int]
    prices: dict[int, Decimal] = field(default_factory=dict)


@dataclass
class _Product:
    name: str
    pool: str | None
    per: Frame | None
    levels: dict[str, _Level] = field(default_factory=dict)


def read(section: SheetTable, draft: Draft) -> None:
    """Add the table's catalogues to the draft."""
    _PriceList(section, draft).read()


class _PriceList:
    def __init__(self, section: SheetTable, draft: Draft) -> None:
        self._section = section
        self._draft = draft
        self._products: dict[str, _Product] = {}
        self._old_catalogues = {name.casefold(): catalogue for name, catalogue in draft.base.catalogues.items()}
        settle_roles(section)
        self._in_percent = counts_in_percent(section.text(row, ColumnRole.AVAILABILITY) for row in section.rows)
        self._last_quantity = 1
        self._grouped_by_quantity = False
        self._headed_frame = split_frame(section.cell(section.header, ColumnRole.AVAILABILITY))[1]

    def read(self) -> None:
        section, draft = self._section, self._draft
        used = [section.column(role) for role in _READ]
        columns = price_columns(section, {*used, *section.columns.get(ColumnRole.TO, ())})
        prices = Prices(section, list(columns), draft)
        captions = self._product_captions(columns)
        unpriced, remarks = [], []
        # A cell that is left empty to mean "the same" is filled in from above.
        level_row, product = None, ""
        for row in section.rows:
            draft.control.check()
            for column in (it for it in used if len(row.cell(it)) > LONGEST_NAME):
                section.refuse(row, column, f"the cell is longer than {LONGEST_NAME} characters")
            if row.number in captions:
                level_row, product = None, captions[row.number]
                continue
            if section.is_total(row):
                remarks.append(section.place(row))
                continue
            product = tidy(section.text(row, ColumnRole.CATALOGUE)) or product
            if not any(row.cell(column) for column in columns) and row.filled == 1:
                remarks.append(section.place(row))
                if section.gives(row, ColumnRole.LEVEL, ColumnRole.AVAILABILITY):
                    level_row = row
                continue
            if level_row is None or self._starts_level(row, level_row):
                level_row = row
            for column, (heading, quantity) in columns.items():
                if NOT_PRICED.fullmatch(row.cell(column)):
                    unpriced.append(section.place(row, column))
                elif not is_blank(row.cell(column)):
                    name = f"{product} {heading}".strip() or section.sheet or section.path.stem
                    self._add(name, level_row, row, column, quantity, prices.at(row, column))
        self._finish()
        draft.warn_of(section.path, "skipped totals, and rows with no price", remarks, quote=False)
        draft.warn_of(section.path, "these name no price, so they are not on offer", unpriced, quote=False)
        section.skip_other_columns(draft, [*used, *columns])

    def _product_captions(self, columns: dict[int, PriceColumn]) -> dict[int, str]:
        """Row number → product, in a list that names its products only in a row of their own above their levels."""
        section = self._section
        if ColumnRole.CATALOGUE in section.columns or any(it.product for it in columns.values()):
            return {}
        first = section.column(ColumnRole.LEVEL if ColumnRole.LEVEL in section.columns else ColumnRole.AVAILABILITY)
        captions = {
            row.number: tidy(row.cells[-1][:LONGEST_NAME])
            for row, below in pairwise(section.rows)
            if row.filled == 1 and below.cell(first) and not _FIGURE_IN_NAME.search(row.cells[-1][:LONGEST_NAME])
        }
        return captions if len(captions) > 1 and section.rows[0].number in captions else {}

    def _starts_level(self, row: Row, level_row: Row) -> bool:
        columns = map(
            self._section.column, (ColumnRole.LEVEL, ColumnRole.AVAILABILITY, ColumnRole.PER, ColumnRole.CATALOGUE)
        )
        name, figure, per, product = (
            row.cell(it).casefold() not in ("", level_row.cell(it).casefold()) for it in columns
        )
        return name or figure or ((per or product) and self._section.gives(row, ColumnRole.AVAILABILITY))

    def _quantity(self, row: Row, level: _Level) -> int:
        if text := self._section.text(row, ColumnRole.QUANTITY):
            first = not level.prices and _FIRST_TIER.match(text)
            self._last_quantity = 1 if first else max(1, self._section.parsed(row, ColumnRole.QUANTITY, parse_quantity))
            return self._last_quantity
        # In a list that is grouped by quantity, an empty cell repeats the one above.
        if 1 in level.prices and self._last_quantity not in level.prices:
            self._grouped_by_quantity = True
        return self._last_quantity if self._grouped_by_quantity else 1

    def _add(self, product_name: str, level_row: Row, row: Row, column: int, least: int | None, price: Decimal) -> None:
        section = self._section
        name, availability, frame = self._level(level_row, product_name)
        pool = tidy(section.text(row, ColumnRole.POOL)) or None
        product = self._products.setdefault(product_name.casefold(), _Product(product_name, pool, frame))
        if (frame is not None and frame is not product.per) or pool not in (None, product.pool):
            section.refuse(row, None, f'all levels of "{product.name}" must have the same time frame and pool')
        level = product.levels.setdefault(name.casefold(), _Level(name, availability, (row, column)))
        if level.availability != availability:
            section.refuse(
                level_row, ColumnRole.AVAILABILITY, f'the level "{name}" has another availability further up'
            )
        quantity = least or self._quantity(row, level)
        if level.prices.setdefault(quantity, price) != price:
            section.refuse(row, column, f'"{name}" already has another price from quantity {quantity}')

    def _level(self, row: Row, product: str) -> tuple[str, Fraction, Frame | None]:
        section = self._section
        name = section.name(row, ColumnRole.LEVEL)
        name = name if name.strip("-–") else ""
        text, role = section.text(row, ColumnRole.AVAILABILITY), ColumnRole.AVAILABILITY
        if not text and (inside := _FIGURE_IN_NAME.search(name)):
            rest, frame = split_frame(name.replace(inside[0], ""))
            name, role = tidy(rest).strip(" :-–,"), ColumnRole.LEVEL
            text = f"{inside[1]} a {frame}" if frame else inside[1]
        elif not text and is_price(name) and counts_in_percent([name]):
            name, text, role = "", name, ColumnRole.LEVEL
        if not text:
            return name, self._known_figure(row, product, name), None
        text, frame = split_frame(text)
        if section.text(row, ColumnRole.PER):
            frame = frame or section.parsed(row, ColumnRole.PER, parse_frame)
        frame = frame or self._headed_frame
        known = self._products.get(product.casefold())
        old = self._old_catalogues.get(product.casefold())
        within = frame or (known and known.per) or (old and old.per) or self._draft.period
        availability = section.parsed(row, role, lambda _: parse_column_figure(text, within, self._in_percent))
        return name or unnamed_level(availability), availability, frame

    def _known_figure(self, row: Row, product: str, name: str) -> Fraction:
        """A list of new prices need not repeat what each level promises."""
        if (known := self._products.get(product.casefold())) and name.casefold() in known.levels:
            return known.levels[name.casefold()].availability
        old = self._old_catalogues.get(product.casefold())
        figures = {level.name.casefold(): level.availability for level in old.levels} if old else {}
        if name.casefold() not in figures:
            self._section.refuse(
                row, ColumnRole.AVAILABILITY, f'the level "{name}" has no availability'.replace(' ""', "")
            )
        return figures[name.casefold()]

    def _finish(self) -> None:
        section, draft = self._section, self._draft
        for product in self._products.values():
            for level in product.levels.values():
                if 1 not in level.prices:
                    section.refuse(
                        *level.first_cell, f'"{level.name}" of "{product.name}" has no price from quantity 1'
                    )
            levels = tuple(
                Level(it.name, it.availability, tuple(Tier(*tier) for tier in sorted(it.prices.items())))
                for it in product.levels.values()
            )
            catalogue = Catalogue(levels, product.pool, product.per)
            if draft.catalogues.setdefault(product.name, catalogue) != catalogue:
                section.refuse(section.header, None, f'another table has other prices for "{product.name}"')
        count = sum(len(level.prices) for product in self._products.values() for level in product.levels.values())
        section.report(draft, f"{counted(len(self._products), 'catalogue')}, {counted(count, 'price')}")
