"""Price lists: a row for each level and least quantity, with a price column for each product or a product column."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank, parse_frame
from a2thos_gui.formats.importing.merging import unnamed_level
from a2thos_gui.formats.spreadsheets.headings import Role
from a2thos_gui.formats.spreadsheets.prices import Prices, split_billing_frame, without_unit
from a2thos_gui.formats.spreadsheets.sections import Section
from a2thos_gui.formats.tables import cells
from a2thos_gui.formats.tables.rows import Row
from a2thos_gui.formats.text import tidy
from a2thos_gui.formats.wording import counted
from a2thos_gui.model.catalogue import Catalogue, Level, Tier
from a2thos_gui.model.frames import Frame

_READ = (Role.CATALOGUE, Role.LEVEL, Role.AVAILABILITY, Role.QUANTITY, Role.POOL, Role.PER, Role.CURRENCY)
_LONGEST_NAME = 500
_PRICE_WORDS = re.compile(
    r"\b(?:unit )?(?:price|cost|fee)s?\b(?: (?:per unit|each|per|for|of)\b)?|\b(?:net|(?:ex|in)cl?\.? vat)\b|\bin\s*$",
    re.IGNORECASE,
)
_ABOUT_QUANTITY = re.compile(r"quantit|qty|number of|volume", re.IGNORECASE)
_COUNT_OF_THINGS = re.compile(
    r"\d{1,6} ?(?:\+|[-–] ?\d{1,6}|\+? (?:server|unit|licen[cs]e|piece|or more)s?)", re.IGNORECASE
)
_FIGURE_IN_NAME = re.compile(r"[(\[]?(\d+(?:[.,]\d+)? ?%|\b(?:0|[89]\d)[.,]\d+)[)\]]?")
_FIRST_TIER = re.compile(r"(?:up to|less than|fewer than|under|below|<=?|≤) ?\d|any$|all$", re.IGNORECASE)
_NOT_PRICED = re.compile(r"on request|poa|tbd|not (?:offered|available)|x|\?", re.IGNORECASE)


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


def read(section: Section, draft: Draft) -> None:
    _PriceList(section, draft).read()


def _product_named(heading: str) -> str:
    """Empty for a heading such as "Price (EUR)", which names none."""
    name = split_billing_frame(cells.without_currency(tidy(heading[:_LONGEST_NAME].replace("_", " "))))[0]
    if not (_PRICE_WORDS.search(name) or name != tidy(heading.replace("_", " "))):
        return tidy(heading)
    name = tidy(re.sub(r"[(\[][\s/,]*[)\]]", "", _PRICE_WORDS.sub("", name))).strip(" :/-–,")
    return name[1:-1].strip(" ,") if name[:1] + name[-1:] in ("()", "[]") else name


class _PriceList:
    def __init__(self, section: Section, draft: Draft) -> None:
        self._section = section
        self._draft = draft
        self._products: dict[str, _Product] = {}
        self._old_catalogues = {name.casefold(): catalogue for name, catalogue in draft.base.catalogues.items()}
        roles = section.columns
        if Role.NAME in roles and not {Role.LEVEL, Role.CATALOGUE} <= roles.keys():
            # "Name" is the level's, unless that has a column already. "Server" may as well head a column of prices.
            column = roles[Role.NAME][0]
            if not self._holds_prices(column):
                roles[Role.CATALOGUE if Role.LEVEL in roles else Role.LEVEL] = [column]
        if len(figures := roles.get(Role.AVAILABILITY, [])) > 1 and Role.LEVEL not in roles:
            roles[Role.LEVEL] = [figures.pop(1)]
        if Role.LEVEL not in roles and not any(
            cells.is_price(text.rstrip("% ")) for text in self._column(Role.AVAILABILITY)
        ):
            roles[Role.LEVEL] = roles.pop(Role.AVAILABILITY)
        if Role.QUANTITY not in roles:
            known = {column for columns in roles.values() for column in columns}
            counting = [it for it in range(len(section.header.cells)) if it not in known and self._counts_things(it)]
            roles |= {Role.QUANTITY: counting} if counting else {}
        self._in_percent = cells.counts_in_percent(self._column(Role.AVAILABILITY))
        self._headed_frame = cells.split_frame(section.header.cell(section.column(Role.AVAILABILITY)))[1]

    def read(self) -> None:
        section, draft = self._section, self._draft
        used = [section.column(role) for role in _READ]
        products = self._price_columns({*used, *section.columns.get(Role.TO, ())})
        prices = Prices(section, list(products), draft)
        unpriced, remarks = [], []
        # A cell that is merged with the one above, or left empty to mean "the same", is filled in from there.
        level_row = product_row = None
        for row in section.rows:
            draft.control.check()
            for column in (it for it in used if len(row.cell(it)) > _LONGEST_NAME):
                section.refuse(row, column, f"the cell is longer than {_LONGEST_NAME} characters")
            if section.is_total(row):
                remarks.append(section.place(row))
                continue
            if not any(row.cell(column) for column in products) and sum(map(bool, row.cells)) == 1:
                remarks.append(section.place(row))
                level_row = row if section.text(row, Role.LEVEL) or section.text(row, Role.AVAILABILITY) else level_row
                product_row = row if section.text(row, Role.CATALOGUE) else product_row
                continue
            if section.text(row, Role.CATALOGUE) or product_row is None:
                product_row = row
            if level_row is None or self._starts_level(row, level_row):
                level_row = row
            for column, heading in products.items():
                if _NOT_PRICED.fullmatch(row.cell(column)):
                    unpriced.append(section.place(row, column))
                elif not is_blank(row.cell(column)):
                    name = " ".join(filter(None, (tidy(section.text(product_row, Role.CATALOGUE)), heading)))
                    self._add(
                        name or section.sheet or section.path.stem, level_row, row, column, prices.at(row, column)
                    )
        self._finish()
        draft.warn_of(section.path, "skipped totals, and rows with no price", remarks, quote=False)
        draft.warn_of(section.path, "these name no price, so they are not on offer", unpriced, quote=False)
        section.skip_other_columns(draft, [*used, *products])

    def _column(self, role: Role) -> list[str]:
        return [self._section.text(row, role) for row in self._section.rows]

    def _starts_level(self, row: Row, level_row: Row) -> bool:
        name, figure = (row.cell(self._section.column(role)) for role in (Role.LEVEL, Role.AVAILABILITY))
        old_name, old_figure = (level_row.cell(self._section.column(role)) for role in (Role.LEVEL, Role.AVAILABILITY))
        return name.casefold() not in ("", old_name.casefold()) or figure not in ("", old_figure)

    def _counts_things(self, column: int) -> bool:
        """Whether the column gives quantities, though not under a usual heading."""
        heading = self._section.header.cell(column)
        if _ABOUT_QUANTITY.search(heading) and not re.search("max|price", heading, re.IGNORECASE):
            return True
        texts = [text for row in self._section.rows if (text := row.cell(column))]
        return any(map(_COUNT_OF_THINGS.fullmatch, texts)) and not any(map(cells.currency_of, [heading, *texts]))

    def _holds_prices(self, column: int) -> bool:
        texts = [row.cell(column) for row in self._section.rows if not is_blank(row.cell(column))]
        return bool(texts) and 2 * sum(
            cells.is_price(without_unit(it)) or bool(_NOT_PRICED.fullmatch(it)) for it in texts
        ) >= len(texts)

    def _price_columns(self, taken: set[int | None]) -> dict[int, str]:
        """Column → the product that its heading names, if any."""
        section = self._section
        products: dict[int, str] = {}
        for column, heading in enumerate(section.header.cells):
            if column in taken or not heading:
                continue
            section.check_spelling(column)
            if column in section.columns.get(Role.PRICE, ()) or self._holds_prices(column):
                name = _product_named(heading)
                if name.casefold() in map(str.casefold, products.values()):
                    section.refuse(section.header, column, "another column holds this product's prices; keep one")
                products[column] = name
        if not products:
            section.refuse(
                section.header, None, 'the table has no "name" column for nodes, and no column with prices in it'
            )
        return products

    def _add(self, product_name: str, level_row: Row, row: Row, column: int, price: Decimal) -> None:
        section = self._section
        name, availability, frame = self._level(level_row, product_name)
        pool = tidy(section.text(row, Role.POOL)) or None
        product = self._products.setdefault(product_name.casefold(), _Product(product_name, pool, frame))
        if (frame is not None and frame is not product.per) or pool not in (None, product.pool):
            section.refuse(row, None, f'all levels of "{product.name}" must have the same time frame and pool')
        level = product.levels.setdefault(name.casefold(), _Level(name, availability, (row, column)))
        if level.availability != availability:
            section.refuse(level_row, Role.AVAILABILITY, f'the level "{name}" has another availability further up')
        text = section.text(row, Role.QUANTITY)
        first = not text or (not level.prices and _FIRST_TIER.match(text))
        quantity = 1 if first else max(1, section.parsed(row, Role.QUANTITY, cells.parse_quantity))
        if level.prices.setdefault(quantity, price) != price:
            section.refuse(row, column, f'"{name}" already has another price from quantity {quantity}')

    def _level(self, row: Row, product: str) -> tuple[str, Fraction, Frame | None]:
        section = self._section
        name, text, role = (
            section.name(row, section.column(Role.LEVEL)).strip("-–"),
            section.text(row, Role.AVAILABILITY),
            Role.AVAILABILITY,
        )
        if not text and (inside := _FIGURE_IN_NAME.search(name)):
            rest, frame = cells.split_frame(name.replace(inside[0], ""))
            name, text, role = tidy(rest).strip(" :-–,"), f"{inside[1]} a {frame}" if frame else inside[1], Role.LEVEL
        elif not text and cells.is_price(name) and cells.counts_in_percent([name]):
            name, text, role = "", name, Role.LEVEL
        if not text:
            return name, self._known_figure(row, product, name), None
        text, frame = cells.split_frame(text)
        if section.text(row, Role.PER):
            frame = frame or section.parsed(row, Role.PER, parse_frame)
        frame = frame or self._headed_frame
        known = self._products.get(product.casefold())
        within = frame or (known and known.per) or self._draft.period
        availability = section.parsed(row, role, lambda _: cells.parse_column_figure(text, within, self._in_percent))
        return name or unnamed_level(availability), availability, frame

    def _known_figure(self, row: Row, product: str, name: str) -> Fraction:
        """A list of new prices need not repeat what each level promises."""
        if (known := self._products.get(product.casefold())) and name.casefold() in known.levels:
            return known.levels[name.casefold()].availability
        old = self._old_catalogues.get(product.casefold())
        figures = {level.name.casefold(): level.availability for level in old.levels} if old else {}
        if name.casefold() not in figures:
            self._section.refuse(row, Role.AVAILABILITY, f'the level "{name}" has no availability'.replace(' ""', ""))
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
