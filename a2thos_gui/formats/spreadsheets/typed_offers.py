"""Options, catalogues and bundles as rows of text in a fixed order of columns, and back again.

The window's tables hold such rows, and `offers` brings an imported table into this form.
"""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

from a2thos_gui.errors import InputError
from a2thos_gui.formats.merge.merging import unnamed_level
from a2thos_gui.model.catalogue import Bundle, Level, Option, Tier
from a2thos_gui.model.edits.offers import keeping_terms
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Model
from a2thos_gui.model.rules import MAX_PRICE, MAX_PRICE_DECIMALS
from a2thos_gui.model.terms_wording import describe_terms, stated_downtime
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import TimeBase
from a2thos_gui.text.figures import (
    counts_in_percent,
    format_figure,
    parse_column_figure,
)
from a2thos_gui.text.numbers import format_number, parse_quantity
from a2thos_gui.text.prices import decimal_mark_of, is_ambiguous, parse_price
from a2thos_gui.text.spelling import name_meant

T = TypeVar("T")
Rows = Sequence[Sequence[str]]


class CellError(InputError):
    """A fault in one cell; `cell` is its row and column, from 0."""

    def __init__(self, cause: str, row: int, column: int) -> None:
        super().__init__(cause, f"row {row + 1}")
        self.cell = (row, column)


class UnfinishedRow(CellError):
    """Nothing in the row is wrong, but a cell is still empty."""


class OfferColumns(NamedTuple):
    """The headings, and where the figures and prices are."""

    headings: tuple[str, ...]
    figure: int
    price: int
    grouped: bool = True
    """One offer may take several rows."""


OPTION_COLUMNS = OfferColumns(("Level", "Availability", "Price"), figure=1, price=2, grouped=False)
LEVEL_COLUMNS = OfferColumns(
    ("Level", "Availability", "From quantity", "Unit price", "Down at most"), figure=1, price=3
)
BUNDLE_COLUMNS = OfferColumns(("Bundle", "Price", "Node", "Availability", "Down at most"), figure=3, price=1)


def option_rows(options: Iterable[Option], frame: Frame) -> list[list[str]]:
    return [[it.name, format_figure(it.availability, frame), format_number(it.price)] for it in options]


def read_options(
    rows: Rows, frame: Frame, before: Sequence[Option] = (), *, in_percent: bool = False
) -> tuple[Option, ...]:
    """Raises `CellError`. From `before` come the terms, and the digits that an unchanged figure's text lacks.

    `in_percent` says that these rows are part of a column of bare percentages.
    """
    sheet = _CellReader(rows, OPTION_COLUMNS, [(it.availability, frame) for it in before])
    sheet.in_percent |= in_percent
    options: dict[str, Option] = {}
    for row in sheet.filled_rows():
        figure = sheet.figure(row, frame)
        name = rows[row][0] or unnamed_level(figure)
        if name in options:
            raise CellError(f'another level is already called "{name}"', row, 0)
        options[name] = Option(name, figure, sheet.price(row))
    return keeping_terms(before, tuple(options.values()))


def level_rows(levels: Iterable[Level], frame: Frame) -> list[list[str]]:
    """A row for each tier. A level's name and figure stand once, so that each is changed in one place."""
    rows = []
    for level in levels:
        name, figure = level.name, format_figure(level.availability, frame)
        downtime = "see its terms" if describe_terms(level.terms) else TimeBase(frame).length(1 - level.availability)
        for tier in level.prices:
            rows.append([name, figure, str(tier.quantity), format_number(tier.price), downtime])
            name = figure = downtime = ""
    return rows


def read_levels(rows: Rows, frame: Frame, before: Sequence[Level] = ()) -> tuple[Level, ...]:
    """A row with no name and no figure, or with those of an earlier row, is a further tier of that level."""
    sheet = _CellReader(rows, LEVEL_COLUMNS, [(it.availability, frame) for it in before])
    levels: dict[str, Level] = {}
    first_rows: dict[str, int] = {}
    level = None
    for row in sheet.filled_rows():
        name, figure_text, quantity_text = rows[row][:3]
        if sheet.follows_gap(row):
            level = None
        if figure_text or (name not in levels if name else level is None):
            figure = sheet.figure(row, frame)
            if not name:
                name = level.name if level is not None and level.availability == figure else unnamed_level(figure)
            level = levels.get(name, Level(name, figure, ()))
            if level.availability != figure:
                raise CellError(f'"{name}" has another availability in row {first_rows[name] + 1}', row, 1)
        elif name or level is None:
            level = levels[name]
        quantity = sheet.read(row, 2, parse_quantity) if quantity_text or level.prices else 1
        if quantity < 1:
            raise CellError("the least quantity is 1", row, 2)
        if any(tier.quantity == quantity for tier in level.prices):
            raise CellError(f'"{level.name}" already has a price from quantity {quantity}', row, 2)
        level = levels[level.name] = level.replace(prices=(*level.prices, Tier(quantity, sheet.price(row))))
        first_rows.setdefault(level.name, row)
    if not levels:
        raise UnfinishedRow("type a level, its availability and its price, or paste them from a spreadsheet", 0, 0)
    for name, level in levels.items():
        if all(tier.quantity != 1 for tier in level.prices):
            raise CellError(f'"{name}" has no price from quantity 1', first_rows[name], 2)
    return keeping_terms(before, tuple(levels.values()))


def bundle_rows(bundles: Iterable[Bundle], model: Model) -> list[list[str]]:
    rows = []
    for bundle in bundles:
        name, price = bundle.name, format_number(bundle.price)
        for node_id, figure in bundle.availability.items():
            frame = offer_frame(model, model.nodes[node_id])
            rows.append([name, price, node_id, format_figure(figure, frame), stated_downtime(figure, frame)])
            name = price = ""
    return rows


def read_bundles(
    rows: Rows, model: Model, find_node: Callable[[str], tuple[str, Frame]] | None = None
) -> tuple[Bundle, ...]:
    """A row with no name, or with that of an earlier row, is a further node of that bundle. Raises `CellError`.

    `find_node` gives the id and the time frame of the node that a name means; by default, one of the model's.
    """
    before = [
        (figure, offer_frame(model, model.nodes[node_id]))
        for bundle in model.bundles
        for node_id, figure in bundle.availability.items()
    ]
    sheet = _CellReader(rows, BUNDLE_COLUMNS, before)
    prices: dict[str, Decimal] = {}
    figures: dict[str, dict[str, Fraction]] = {}
    name = ""
    for row in sheet.filled_rows():
        if rows[row][0] or sheet.follows_gap(row):
            name = sheet.read(row, 0, str)
        if name not in prices:
            prices[name], figures[name] = sheet.price(row), {}
        elif rows[row][1] and sheet.price(row) != prices[name]:
            raise CellError(f'"{name}" has one price for all its nodes; name this row to start another bundle', row, 1)
        node_id, frame = sheet.read(row, 2, find_node or partial(_outsourced_node, model))
        if node_id in figures[name]:
            raise CellError(f'"{node_id}" is already in "{name}"', row, 2)
        figures[name][node_id] = sheet.figure(row, frame)
    return tuple(Bundle(name, price, figures[name]) for name, price in prices.items())


def _outsourced_node(model: Model, text: str) -> tuple[str, Frame]:
    node = model.nodes[name_meant(text, model.nodes, "node")]
    if not node.outsourced:
        raise InputError(f'"{node.id}" has no price list; give it a catalogue or one of its own first')
    return node.id, offer_frame(model, node)


class _CellReader:
    """Reads cells, each in the light of its column."""

    def __init__(self, rows: Rows, columns: OfferColumns, before: Iterable[tuple[Fraction, Frame]]) -> None:
        self._rows = rows
        self._columns = columns
        self._exact = {(format_figure(figure, frame), frame): figure for figure, frame in before}
        self.in_percent = counts_in_percent(row[columns.figure] for row in rows)
        # The table itself writes a decimal point, which says nothing of how this user writes 1.400.
        prices = [row[columns.price] for row in rows]
        self._decimal_mark = decimal_mark_of(text for text in prices if is_ambiguous(text) or not _is_plain(text))

    def filled_rows(self) -> list[int]:
        return list(filter(self._filled, range(len(self._rows))))

    def follows_gap(self, row: int) -> bool:
        """Such a row belongs to no offer above it: its own first row may just have been cleared."""
        return row == 0 or not self._filled(row - 1)

    def _filled(self, row: int) -> bool:
        return any(self._rows[row][: max(self._columns.figure, self._columns.price) + 1])

    def read(self, row: int, column: int, parse: Callable[[str], T]) -> T:
        if not (text := self._rows[row][column]):
            raise UnfinishedRow(f"fill in its {self._columns.headings[column].lower()}", row, column)
        try:
            return parse(text)
        except InputError as error:
            raise CellError(error.cause, row, column) from None

    def figure(self, row: int, frame: Frame) -> Fraction:
        figure = self.read(row, self._columns.figure, lambda text: parse_column_figure(text, frame, self.in_percent))
        return self._exact.get((self._rows[row][self._columns.figure], frame), figure)

    def price(self, row: int) -> Decimal:
        price = self.read(row, self._columns.price, lambda text: parse_price(text, self._decimal_mark))
        if price > MAX_PRICE or -int(price.as_tuple().exponent) > MAX_PRICE_DECIMALS:
            raise CellError("the price has too many digits", row, self._columns.price)
        return price


def _is_plain(text: str) -> bool:
    whole, point, decimals = text.partition(".")
    return bool(point) and (whole + decimals).isdecimal()
