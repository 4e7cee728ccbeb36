"""What each column of a price list holds, where its heading alone does not say."""

import re
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.headings import ColumnRole
from a2thos_gui.formats.spreadsheets.prices import reads_as_price, split_billing_frame
from a2thos_gui.formats.spreadsheets.sections import SheetTable
from a2thos_gui.formats.spreadsheets.tidying import gives_downtime
from a2thos_gui.text.prices import currency_of, without_currency, without_scale
from a2thos_gui.text.spelling import tidy

LONGEST_NAME = 500
NOT_PRICED = re.compile(
    r"on request|poa|tbd|not (?:offered|available)|x|\?|auf anfrage|op aanvraag|sur (?:demande|devis)", re.IGNORECASE
)

_PRICE_WORDS = re.compile(
    r"\b(?:(?:unit )?(?:price|cost|fee)s?|(?:stück|einzel)?preise?|kosten|(?:stuk)?prijs|prix(?: unitaire)?|tarif|coût)"
    r"\b(?: (?:per unit|each|per|for|of|für|voor|pour)\b)?"
    r"|\b(?:net|netto|ht|(?:ex|in)cl?\.? (?:vat|btw)|zzgl\.? mwst)\b\.?|\bin\s*$",
    re.IGNORECASE,
)
_NO_PRODUCT = re.compile(
    r"\b(?:total|totaal|gesamt\w*|set-?up|one-(?:off|time)|discount|rabatt|korting|remise|penalty|credits?|rto|rpo"
    r"|(?:response|resolution|repair|reaction|recovery) time|reaktionszeit|reactietijd|down at most)\b",
    re.IGNORECASE,
)
_ABOUT_LEVEL = re.compile(r"^$|level|option|tier|plan|package", re.IGNORECASE)
_ABOUT_QUANTITY = re.compile(r"quantit|qty|number of|volume|menge|anzahl|aantal|nombre", re.IGNORECASE)
_THINGS = r"(?:server|serveur|unit|licen[cs]e|piece|stück|stuk|or more)s?"
_COUNT_OF_THINGS = re.compile(rf"\d{{1,6}} ?(?:\+|[-–] ?\d{{1,6}}|\+? {_THINGS})", re.IGNORECASE)
_TIER_IN_HEADING = re.compile(
    rf"(?:^|[ (]+)(?P<from>(?:from|ab|vanaf|dès|≥|>=) ?)?(?P<least>\d{{1,6}})"
    rf"(?P<range> ?(?:\+|(?:[-–]|to) ?\d{{1,6}}))?(?P<things> {_THINGS})?\)?$",
    re.IGNORECASE,
)


class PriceColumn(NamedTuple):
    product: str
    """Empty where the heading names none."""
    quantity: int | None = None
    """The least, where the heading names it."""


def settle_roles(section: SheetTable) -> None:
    """Find the columns of the levels, products and quantities, if their headings are not the usual ones."""
    roles = section.columns
    if ColumnRole.NAME in roles and not {ColumnRole.LEVEL, ColumnRole.CATALOGUE} <= roles.keys():
        # "Name" is the level's, unless that has a column already. "Server" may as well head a column of prices.
        column = roles[ColumnRole.NAME][0]
        if not _holds_prices(section, column):
            roles[ColumnRole.CATALOGUE if ColumnRole.LEVEL in roles else ColumnRole.LEVEL] = [column]
    first_is_free = not any(0 in columns for columns in roles.values()) and not _holds_prices(section, 0)
    first_names_levels = first_is_free and _ABOUT_LEVEL.search(section.header.cell(0)) and _texts(section, 0)
    if ColumnRole.LEVEL not in roles and first_names_levels:
        roles[ColumnRole.LEVEL] = [0]
    figures = roles.get(ColumnRole.AVAILABILITY, [])
    if len(figures) > 1 and ColumnRole.LEVEL not in roles and not gives_downtime(section.header.cell(figures[1])):
        roles[ColumnRole.LEVEL] = [figures.pop(1)]
    if ColumnRole.LEVEL not in roles and not any(
        re.match(r"\W*\d", section.text(row, ColumnRole.AVAILABILITY)) for row in section.rows
    ):
        roles[ColumnRole.LEVEL] = roles.pop(ColumnRole.AVAILABILITY)
    if ColumnRole.QUANTITY not in roles:
        known = {column for columns in roles.values() for column in columns}
        counting = [it for it in range(len(section.header.cells)) if it not in known and _counts_things(section, it)]
        roles |= {ColumnRole.QUANTITY: counting} if counting else {}


def price_columns(section: SheetTable, taken: Collection[int | None]) -> dict[int, PriceColumn]:
    """Of the columns that are not `taken`, those that hold prices."""
    headings, headed = section.header.cells, section.columns.get(ColumnRole.PRICE, ())
    products: dict[int, str] = {}
    for column, heading in enumerate(headings):
        if heading and column not in taken:
            section.check_spelling(column)
            if column in headed or (not gives_downtime(heading) and _holds_prices(section, column)):
                products[column] = _product_named(heading)
    products = {it: name for it, name in products.items() if not _NO_PRODUCT.search(name)} or products
    if "" in products.values():
        # Beside a column headed just "Price", other numbers are not prices unless they say so.
        products = {it: name for it, name in products.items() if it in headed or _says_price(section, it)}
    if not products:
        cause = 'the table has no "name" column for nodes, and no column with prices in it'
        section.refuse(section.header, None, cause)
    found = {it: PriceColumn(name) for it, name in products.items()}
    found |= {} if ColumnRole.QUANTITY in section.columns else _tiers(products)
    seen = set()
    for column, (name, quantity) in found.items():
        if (name.casefold(), quantity) in seen:
            section.refuse(section.header, column, "another column holds this product's prices; keep one")
        seen.add((name.casefold(), quantity))
    return found


def _tiers(products: dict[int, str]) -> dict[int, PriceColumn]:
    """Columns such as "1-5" and "6+" are one product's tiers. "Server 1" and "Server 2" are two products."""
    by_product: dict[str, dict[int, re.Match[str]]] = defaultdict(dict)
    for column, name in products.items():
        if tier := _TIER_IN_HEADING.search(name):
            by_product[name[: tier.start()].strip(" ,:")][column] = tier
    return {
        column: PriceColumn(product, max(1, int(tier["least"])))
        for product, tiers in by_product.items()
        if any(int(it["least"]) <= 1 for it in tiers.values())
        and any(it["from"] or it["range"] or it["things"] for it in tiers.values())
        for column, tier in tiers.items()
    }


def _product_named(heading: str) -> str:
    """Empty for a heading such as "Price (EUR)", which names none."""
    plain = tidy(heading[:LONGEST_NAME].replace("_", " "))
    name = split_billing_frame(without_currency(without_scale(plain)))[0]
    if not _PRICE_WORDS.search(name) and name == plain:
        return tidy(heading)
    name = re.sub(r"[(\[][\s/,]*(?:(?:per|pro|par) \w+\s*)?[)\]]", "", _PRICE_WORDS.sub("", name))
    name = tidy(name).strip(" :/-–,")
    return name[1:-1].strip(" ,") if name[:1] + name[-1:] in ("()", "[]") else name


def _texts(section: SheetTable, column: int) -> list[str]:
    return [text for row in section.rows if not is_blank(text := row.cell(column))]


def _says_price(section: SheetTable, column: int) -> bool:
    heading = section.header.cell(column)
    return bool(_PRICE_WORDS.search(heading)) or any(map(currency_of, [heading, *_texts(section, column)]))


def _counts_things(section: SheetTable, column: int) -> bool:
    heading = section.header.cell(column)
    if _says_price(section, column) or _NO_PRODUCT.search(heading):
        return False
    if _ABOUT_QUANTITY.search(heading) and "max" not in heading.lower():
        return True
    return any(map(_COUNT_OF_THINGS.fullmatch, _texts(section, column)))


def _holds_prices(section: SheetTable, column: int) -> bool:
    texts = _texts(section, column)
    return bool(texts) and 2 * sum(reads_as_price(it) or bool(NOT_PRICED.fullmatch(it)) for it in texts) >= len(texts)
