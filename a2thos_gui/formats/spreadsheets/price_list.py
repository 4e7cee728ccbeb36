"""Price lists: a row for each level and least quantity, with a price column for each product or a product column."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank, parse_frame
from a2thos_gui.formats.merge.merging import unnamed_level
from a2thos_gui.formats.spreadsheets.cell_shapes import FIGURE_IN_NAME
from a2thos_gui.formats.spreadsheets.leftovers import skip_rows
from a2thos_gui.formats.spreadsheets.price_columns import LONGEST_NAME, PriceColumn, price_columns
from a2thos_gui.formats.spreadsheets.prices import NOT_PRICED, Prices
from a2thos_gui.formats.spreadsheets.roles import TERM_ROLES, ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.spreadsheets.suppliers import supplier_prefixes
from a2thos_gui.formats.spreadsheets.term_cells import read_terms
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.model.catalogue import Catalogue, Level, Tier
from a2thos_gui.model.terms import Terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import counts_in_percent, parse_column_figure
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.numbers import parse_quantity
from a2thos_gui.text.prices import is_price
from a2thos_gui.text.spelling import tidy

_FIRST_TIER = re.compile(
    r"(?:up to|less than|fewer than|under|below|bis(?: zu)?|tot|t/m|jusqu['’]à|<=?|≤) ?\d|any$|all$", re.IGNORECASE
)


@dataclass
class _Level:
    name: str
    availability: Fraction
    first_cell: tuple[Row, int]
    terms: Terms | None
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
        figures, prices = section.all_of(ColumnRole.AVAILABILITY), section.all_of(ColumnRole.PRICE)
        if len(figures) not in (0, 1, len(prices)):
            section.refuse(section.header, figures[1], "give all the prices one column of figures, or one each")
        self._figure_of = dict(zip(prices, figures if len(figures) > 1 else figures * len(prices), strict=False))
        """A column of prices → the column of its figures."""
        self._in_percent = counts_in_percent(text for column in figures for text in section.texts(column))
        self._suppliers = supplier_prefixes(section, ColumnRole.CATALOGUE)
        self._last_quantity = 1
        self._grouped_by_quantity = False

    def read(self) -> None:
        section, draft = self._section, self._draft
        used = section.all_of(*section.columns.keys() - {ColumnRole.PRICE, ColumnRole.SMALL_PRINT})
        columns = price_columns(section)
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
                remarks.append(row)
                continue
            product = tidy(section.text(row, ColumnRole.CATALOGUE)) or product
            if not any(row.cell(column) for column in columns) and row.filled == 1:
                remarks.append(row)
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
        prices.finish()
        skip_rows(section, "skipped totals, and rows with no price", remarks, draft)
        draft.warn_of(section.path, "these name no price, so they are not on offer", unpriced, quote=False)

    def _product_captions(self, columns: dict[int, PriceColumn]) -> dict[int, str]:
        """Row number → product, in a list that names its products only in a row of their own above their levels."""
        section = self._section
        if ColumnRole.CATALOGUE in section.columns or any(it.product for it in columns.values()):
            return {}
        first = section.column(ColumnRole.LEVEL if ColumnRole.LEVEL in section.columns else ColumnRole.AVAILABILITY)
        captions = {
            row.number: tidy(row.cells[-1][:LONGEST_NAME])
            for row, below in pairwise(section.rows)
            if row.filled == 1 and below.cell(first) and not FIGURE_IN_NAME.search(row.cells[-1][:LONGEST_NAME])
        }
        return captions if len(captions) > 1 and section.rows[0].number in captions else {}

    def _starts_level(self, row: Row, level_row: Row) -> bool:
        section = self._section

        def differs(*roles: ColumnRole) -> bool:
            return any(
                row.cell(it).casefold() not in ("", level_row.cell(it).casefold()) for it in section.all_of(*roles)
            )

        others = ColumnRole.PER, ColumnRole.CATALOGUE, ColumnRole.SUPPLIER, *TERM_ROLES
        return differs(ColumnRole.LEVEL, ColumnRole.AVAILABILITY) or (
            differs(*others) and section.gives(row, ColumnRole.AVAILABILITY)
        )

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
        name, availability, frame = self._level(level_row, product_name, self._figure_of.get(column))
        name = self._suppliers.get(level_row.number, "") + name
        pool = tidy(section.text(row, ColumnRole.POOL)) or None
        product = self._products.setdefault(product_name.casefold(), _Product(product_name, pool, frame))
        if (frame is not None and frame is not product.per) or pool not in (None, product.pool):
            cause = f'all levels of "{product.name}" must have the same time frame and shared discount'
            section.refuse(row, None, f"{cause}; if a column says what the price is for, say so (--column)")
        terms, doubts = read_terms(section, level_row, product.per or self._draft.period, self._figure_of.get(column))
        level = product.levels.setdefault(name.casefold(), _Level(name, availability, (row, column), terms))
        if terms not in (None, level.terms):
            section.refuse(level_row, None, f'the level "{name}" has other terms further up')
        for doubt in doubts:
            self._draft.doubt(section.path, f"the level {quoted(name)}: {doubt}")
        if level.availability != availability:
            section.refuse(
                level_row, ColumnRole.AVAILABILITY, f'the level "{name}" has another availability further up'
            )
        quantity = least or self._quantity(row, level)
        if level.prices.setdefault(quantity, price) != price:
            section.refuse(row, column, f'"{name}" already has another price from quantity {quantity}')

    def _level(self, row: Row, product: str, figure: int | None) -> tuple[str, Fraction, Frame | None]:
        section = self._section
        name = section.name(row, ColumnRole.LEVEL)
        name = name if name.strip("-–") else ""
        text = "" if is_blank(row.cell(figure)) else row.cell(figure)
        role: ColumnRole | int = ColumnRole.AVAILABILITY if figure is None else figure
        if not text and (inside := FIGURE_IN_NAME.search(name)):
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
        if headed := section.unit(figure).per:
            frame = frame or Frame(headed)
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
                Level(it.name, it.availability, tuple(Tier(*tier) for tier in sorted(it.prices.items())), it.terms)
                for it in product.levels.values()
            )
            catalogue = Catalogue(levels, product.pool, product.per)
            if draft.catalogues.setdefault(product.name, catalogue) != catalogue:
                section.refuse(
                    section.header,
                    None,
                    f'another table has other prices for "{product.name}"; leave one out (--headings)',
                )
        count = sum(len(level.prices) for product in self._products.values() for level in product.levels.values())
        section.report(draft, f"{counted(len(self._products), 'catalogue')}, {counted(count, 'price')}")
