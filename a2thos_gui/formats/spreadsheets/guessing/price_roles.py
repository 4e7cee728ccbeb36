"""What each column of a price list holds, where its heading alone does not say."""

import re
from collections.abc import Set
from decimal import Decimal
from itertools import pairwise

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.cell_shapes import are_figures, is_figure, is_name, mostly
from a2thos_gui.formats.spreadsheets.guessing.plausible import gives_downtime
from a2thos_gui.formats.spreadsheets.headings import columns_of
from a2thos_gui.formats.spreadsheets.price_columns import product_named
from a2thos_gui.formats.spreadsheets.prices import NOT_PRICED, PRICE_WORDS, reads_as_price, split_billing_frame
from a2thos_gui.formats.spreadsheets.roles import READ_BY, ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.table_io.rows import UNCALCULATED
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.prices import currency_of

_NO_PRODUCT = re.compile(
    r"\b(?:total|totaal|gesamt\w*|set-?up|one[- ](?:off|time)|install\w*|activation|onboarding|nrc|einmal\w*"
    r"|alta|attivazione|fas|upfront"
    r"|einrichtung\w*|eenmalig\w*|mise en service|discount|rabatt|korting|remise|penalty|credits?|rto|rpo|mttr"
    r"|(?:response|resolution|repair|reaction|recovery) time|reaktionszeit|reactietijd|down at most)\b",
    re.IGNORECASE,
)
_MEASURE = re.compile(
    r"\b(?:hours|hrs|minutes|days|weeks|months|years|term|duration|notice|incidents|tickets|outages|calls|cores|v?cpus?"
    r"|users|seats|max|maximum|number|count|priority|rank|id|nr|pos|sku|code|\w*nummer"
    r"|stunden|tage|monate|\w*zeit(?:en)?|\w*tijd|uren|dagen|maanden|heures"
    r"|jours|durée|délai|horas|meses|mesi)\b|^(?:no\.?|#)$|[(\[](?:h|min|[gt]b|[mg]bit/?s?|[mg]bps|%)[)\]]",
    re.IGNORECASE,
)
_DISCOUNT = re.compile(r"\([^()]*(?:%|save|billed|prepaid)[^()]*\)", re.IGNORECASE)
_ANY_PRODUCT = re.compile(r"(?:server|unit|user|node|instance|vm|licen[cs]e)?", re.IGNORECASE)
_ROUGHLY = re.compile(r"^(?:from|ab|vanaf|ca\.|approx\.?|~) ?", re.IGNORECASE)
_ABOUT_LEVEL = re.compile(r"^$|level|option|tier|plan|package", re.IGNORECASE)
_ABOUT_QUANTITY = re.compile(r"quantit|qty|number of|volume|menge|anzahl|aantal|nombre", re.IGNORECASE)
_COUNT_OF_THINGS = re.compile(
    r"\d{1,6} ?(?:\+|[-–] ?\d{1,6}|\+? (?:server|serveur|unit|licen[cs]e|piece|stück|stuk|or more)s?)", re.IGNORECASE
)
_NOT_READ = frozenset(ColumnRole) - READ_BY[TableKind.PRICES] - {ColumnRole.TO}
_USUAL_HOURS_AND_MONTHS = {1, 2, 3, 4, 6, 8, 9, 10, 12, 16, 24, 36, 48, 60}


def guess_offer_roles(table: SheetTable, bought: Set[str], draft: Draft) -> None:
    """`bought` holds the catalogues that nodes buy from, in lower case."""
    if not table.has(ColumnRole.COVERED_HOURS):
        for column in table.all_of(ColumnRole.SERVICE_HOURS):
            table.assign(column, ColumnRole.COVERED_HOURS)
    for column in table.free_columns(*set(ColumnRole) - READ_BY[table.kind]):
        texts = table.sample(column)
        if texts and all(len(it) < 40 and split_billing_frame(it)[1] and not it[0].isdigit() for it in texts):
            about_figure = re.search("sla|avail|measur|report|review", table.header.cell(column), re.IGNORECASE)
            if not about_figure and not table.has(ColumnRole.BILLING):
                table.assign(column, ColumnRole.BILLING)
    if table.kind is TableKind.PRICES:
        _find_levels(table)
        _find_quantities(table)
        _find_prices(table)
        for column in table.free_columns():
            if table.header.cell(column).casefold() in bought and holds_prices(table, column):
                table.assign(column, ColumnRole.PRICE)
        table.columns.get(ColumnRole.PRICE, []).sort()
    _keep_one_period(table, draft)
    if table.kind is not TableKind.PRICES:
        prices = table.columns[ColumnRole.PRICE]
        for column in prices[table.chosen.isdisjoint(prices) :]:
            table.assign(column, None)


def holds_prices(table: SheetTable, column: int) -> bool:
    return mostly(
        table.sample(column),
        lambda it: reads_as_price(_ROUGHLY.sub("", it)) or NOT_PRICED.fullmatch(it) or it == UNCALCULATED,
    ) and any(it.lower() != "x" for it in table.sample(column))


def names_no_product(heading: str) -> bool:
    """Whether a heading is over one-off fees, limits, codes or the like."""
    return bool(_NO_PRODUCT.search(heading) or _MEASURE.search(split_frame(heading)[0]))


def may_be_money(table: SheetTable, column: int) -> bool:
    """Whether a column of numbers that is not read may be a further price that recurs."""
    heading, prices = table.header.cell(column), table.all_of(ColumnRole.PRICE)
    name = product_named(_DISCOUNT.sub("", heading)).casefold()
    # The same price for another period has been left out on purpose.
    same = any(name == product_named(_DISCOUNT.sub("", table.header.cell(it))).casefold() for it in prices)
    if same or _is_no_product(table, column, name) or gives_downtime(heading):
        return False
    return _says_price(table, column) or not _counts_something(table, column, [column, *prices])


def has_figure_for_each_price(table: SheetTable) -> bool:
    """Whether offers stand side by side, as in "Acme SLA, Acme price, Globex SLA, Globex price"."""
    figures, prices = table.all_of(ColumnRole.AVAILABILITY), table.all_of(ColumnRole.PRICE)
    return table.kind is TableKind.PRICES and len(figures) == len(prices) > 1 and _alternate(figures, prices)


def _alternate(figures: list[int], prices: list[int]) -> bool:
    kinds = [it in figures for it in sorted(figures + prices)]
    return all(a != b for a, b in pairwise(kinds))


def _find_levels(table: SheetTable) -> None:
    if table.turned_from and not (table.has(ColumnRole.LEVEL) and table.column(ColumnRole.LEVEL) != 0):
        table.assign(0, ColumnRole.AVAILABILITY if all(map(is_figure, table.sample(0))) else ColumnRole.LEVEL)
    if table.has(ColumnRole.NAME) and not (table.has(ColumnRole.LEVEL) and table.has(ColumnRole.CATALOGUE)):
        # "Name" is the level's, unless that has a column already. "Server" may as well head a column of prices.
        column = table.columns[ColumnRole.NAME][0]
        if not holds_prices(table, column):
            table.assign(column, ColumnRole.CATALOGUE if table.has(ColumnRole.LEVEL) else ColumnRole.LEVEL)
    figures = [it for it in table.free_columns() if are_figures(table.sample(it)) and not _says_price(table, it)]
    headed = [it for it in figures if re.search(r"sla|avail|uptime", table.header.cell(it), re.IGNORECASE)]
    unknown = not table.has(ColumnRole.AVAILABILITY) and bool(figures)
    for column in headed if len(headed) > 1 else (headed or figures)[:1] * unknown:
        table.assign(column, ColumnRole.AVAILABILITY, "" if column in headed else "read as the availability")
    words = [it for it in table.free_columns() if mostly(table.sample(it), is_name) and not holds_prices(table, it)]
    if not table.has(ColumnRole.LEVEL) and table.has(ColumnRole.AVAILABILITY):
        _find_named_levels(table, words, unknown)
    columns = table.columns.get(ColumnRole.AVAILABILITY, [])
    for column in columns[1:2]:
        is_figure_too = gives_downtime(table.header.cell(column)) or are_figures(table.sample(column))
        if not table.has(ColumnRole.LEVEL) and not is_figure_too:
            table.assign(column, ColumnRole.LEVEL)
    if (
        not table.has(ColumnRole.LEVEL)
        and columns
        and not any(re.match(r"\W*\d", it) for it in table.texts(columns[0]))
    ):
        table.assign(columns[0], ColumnRole.LEVEL)


def _find_named_levels(table: SheetTable, words: list[int], unknown: bool) -> None:
    if words[:1] == [0] and _ABOUT_LEVEL.search(table.header.cell(0)) and not unknown:
        table.assign(0, ColumnRole.LEVEL)
    elif unknown and (before := [it for it in words if it < table.columns[ColumnRole.AVAILABILITY][0]]):
        table.assign(before[-1], ColumnRole.LEVEL, "read as the levels")
        if len(before) > 1 and not table.has(ColumnRole.CATALOGUE):
            table.assign(before[-2], ColumnRole.CATALOGUE, "read as the products")


def _find_quantities(table: SheetTable) -> None:
    if table.has(ColumnRole.QUANTITY):
        return
    for column in table.free_columns():
        heading, texts = table.header.cell(column), table.sample(column)
        if _says_price(table, column) or _NO_PRODUCT.search(heading):
            continue
        by_heading = _ABOUT_QUANTITY.search(heading) and not _MEASURE.search(_ABOUT_QUANTITY.sub("", heading))
        if by_heading or (any(map(_COUNT_OF_THINGS.fullmatch, texts)) and not _MEASURE.search(heading)):
            table.assign(column, ColumnRole.QUANTITY)
            return
        # Each level comes several times, and starts from 1.
        key = table.column(ColumnRole.AVAILABILITY)
        repeats = key is not None and len(set(table.sample(key))) < len(texts)
        if (
            repeats
            and all(map(str.isdecimal, texts))
            and texts.count("1") >= len(set(table.sample(key or 0)))
            and len(set(texts)) > 1
        ):
            table.assign(column, ColumnRole.QUANTITY, "read as the least quantity")
            return


def _find_prices(table: SheetTable) -> None:
    headed = table.all_of(ColumnRole.PRICE)
    products = {
        column: product_named(heading)
        for column in sorted({*table.free_columns(*_NOT_READ), *headed} - table.chosen)
        if ((heading := table.header.cell(column)) or table.header.number == 0)
        and (column in headed or (not gives_downtime(heading) and holds_prices(table, column)))
    }
    chosen = {column: product_named(table.header.cell(column)) for column in headed if column in table.chosen}
    plausible = {it: name for it, name in products.items() if not _is_no_product(table, it, name)}
    products = plausible if plausible or chosen else products
    just_price = [
        it
        for it, name in (products | chosen).items()
        if not name or (_ANY_PRODUCT.fullmatch(name) and PRICE_WORDS.search(table.header.cell(it)))
    ]
    if just_price or (chosen and table.guesses):
        # Beside a column headed just "Price", other numbers are not prices unless they say so.
        products = {it: name for it, name in products.items() if not name or it in headed or _says_price(table, it)}
    counts = [
        it for it in products if not _says_price(table, it) and _counts_something(table, it, [*products, *chosen])
    ]
    for column in {*headed, *products}:
        is_price = column in products and (column not in counts or len(counts) == len(products) + len(chosen))
        unsure = "read as the availability" in table.guesses and not _says_price(table, column)
        table.assign(column, ColumnRole.PRICE if is_price else None, "read as prices" if is_price and unsure else "")


def _is_no_product(table: SheetTable, column: int, name: str) -> bool:
    # "Backup 30 days" is a product, and "Retention days" is none.
    measures = _MEASURE.search(split_frame(name)[0]) and not re.search(r"\d", name) and not _says_price(table, column)
    return bool(_NO_PRODUCT.search(name) or measures)


def _counts_something(table: SheetTable, column: int, columns: list[int]) -> bool:
    """Whether small whole numbers stand beside far larger prices, and behave like hours, months or limits."""
    numbers = {
        it: [Decimal(text) for text in table.sample(it) if text.isdecimal() and len(text) < 20] for it in columns
    }
    own = numbers.pop(column)
    if len(own) < max(2, len(table.sample(column))) or not any(
        it and min(it) >= 10 * max(own) for it in numbers.values()
    ):
        return False
    rising = [it[0] < it[-1] for it in numbers.values() if len(it) == len(own)]
    against = bool(rising) and own[0] != own[-1] and (own[0] < own[-1]) not in rising
    return against or (_USUAL_HOURS_AND_MONTHS.issuperset(own) and bool({8, 12, 24, 36} & set(own)))


def _keep_one_period(table: SheetTable, draft: Draft) -> None:
    """Of a monthly and a yearly price for the same thing, the one that fits the other prices or the model."""
    wanted = draft.options.prices_per or draft.period
    frames: dict[str, dict[str | None, list[int]]] = {}
    for column in table.all_of(ColumnRole.PRICE):
        heading = table.header.cell(column).replace("_", " ")
        frames.setdefault(product_named(_DISCOUNT.sub("", heading)).casefold(), {}).setdefault(
            split_billing_frame(heading)[1], []
        ).append(column)
    for by_frame in frames.values():
        if len(by_frame) > 1:
            picked = [frame for frame, columns in by_frame.items() if table.chosen.intersection(columns)]
            del by_frame[picked[0] if picked else wanted if wanted in by_frame else next(iter(by_frame))]
            for column in (it for columns in by_frame.values() for it in columns):
                table.assign(column, None)


def _says_price(table: SheetTable, column: int) -> bool:
    heading = table.header.cell(column)
    named = PRICE_WORDS.search(heading) or ColumnRole.PRICE in columns_of([heading])
    return bool(named) or any(map(currency_of, [heading, *table.sample(column)]))
