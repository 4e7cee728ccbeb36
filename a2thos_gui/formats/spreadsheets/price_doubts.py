"""Signs that an offer costs more than the price that is read for it, or is not on offer at all."""

import re

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.cell_shapes import are_figures, is_name, mostly
from a2thos_gui.formats.spreadsheets.guessing.price_roles import holds_prices, may_be_money, names_no_product
from a2thos_gui.formats.spreadsheets.price_columns import product_named
from a2thos_gui.formats.spreadsheets.prices import PRICE_WORDS
from a2thos_gui.formats.spreadsheets.roles import ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.sheet_table import TOTAL, SheetTable
from a2thos_gui.text.lists import first_few
from a2thos_gui.text.numbers import LONGEST_QUANTITY
from a2thos_gui.text.prices import currency_of

_WITHDRAWN = re.compile(
    r"withdrawn|discontinued|retired|obsolete|expired|no longer|end of (?:life|sale)|\beol\b"
    r"|abgekündigt|vervallen|retiré",
    re.IGNORECASE,
)
_PER_SOMETHING = re.compile(
    r"\b(?:per|pro|par|je) (?:user|seat|core|cpu|[gt]b|benutzer|nutzer|gebruiker|utilisateur)", re.IGNORECASE
)
_ON_TOP = re.compile(
    r"surcharge|uplift|mark-?up|\badd-?ons?\b|on top|supplement|supplément|suplemento|recargo|sovrapprezzo"
    r"|aufpreis|aufschlag|zuschlag|toeslag|meerprijs|mandatory|\b(?:additional|extra) (?:charge|cost|fee)"
    r"|(?:charged|billed|costs?) (?:extra|separately)",
    re.IGNORECASE,
)
_CONDITION = re.compile(
    r"\bfirst (?:\w+ )?(?:month|year)|introductory|\bpromo|new customers|\bthereafter\b|\bim ersten\b|neukunden"
    r"|\b(?:min(?:imum|\.)|at least|mindestens|minimaal) (?:order |spend )?(?:of )?\W?\d++(?! ?-?(?:month|year|monat))"
    r"|\b(?:only|nur) (?:with|for|if|mit|für)\b|not included|nicht enthalten",
    re.IGNORECASE,
)
_SPECIFICATION = re.compile(
    r"\b(?:ram|memory|storage|disks?|ssd|backups|snapshots|bandwidth|speed|traffic|iops|speicher|sites|domains)\b",
    re.IGNORECASE,
)
_VARIANT = re.compile(
    r"\b(?:region|location|country|site|type?|size|model|edition|os|variante?|standort)\b", re.IGNORECASE
)
_LABEL = re.compile(r"\b(?:ref|reference|line|description|beschreibung|notes?|comments?|remarks?)\b", re.IGNORECASE)
_FEE = re.compile(r"\b(?:fee|charge)s?\b|gebühr|pauschale|\bfrais\b|\bcuota\b", re.IGNORECASE)


def changes_price(text: str) -> bool:
    """Whether a remark adds to a price, or ties it to a condition."""
    text = text[: 4 * LONGEST_QUANTITY]
    return bool(_ON_TOP.search(text) or _CONDITION.search(text))


def offer_worry(table: SheetTable, column: int) -> str:
    """What an unread column of a table of offers may say; empty if nothing that matters."""
    heading, texts = table.header.cell(column), table.sample(column)
    if any(map(_WITHDRAWN.search, texts)):
        return "may say that an offer is withdrawn"
    if any(_PER_SOMETHING.search(it) or " per " in f" {it}" for it in texts):
        return "may say what a price is for"
    by_percent = "premium" in heading.lower() and mostly(texts, lambda it: it.endswith("%")) and not are_figures(texts)
    if by_percent or _ON_TOP.search(heading) or any(map(changes_price, texts)):
        return "may add to a price or limit it"
    if holds_prices(table, column) and not are_figures(texts):
        describes = _SPECIFICATION.search(heading) and not (PRICE_WORDS.search(heading) or any(map(currency_of, texts)))
        return "may add to a price" if may_be_money(table, column) and not describes else ""
    # Rows of different products, taken as levels of one, would let the cheaper product stand in for the dearer.
    leads = all(column < it for it in table.all_of(ColumnRole.LEVEL, ColumnRole.AVAILABILITY))
    varies = (
        len(set(texts)) > 1 and mostly(texts, is_name) and not (names_no_product(heading) or _LABEL.search(heading))
    )
    divides = not table.has(ColumnRole.CATALOGUE) or _divides_a_product(table, column)
    may_name = table.kind is TableKind.PRICES and (leads or _VARIANT.search(heading))
    return "may tell products apart" if may_name and varies and divides else ""


def check_offers(table: SheetTable, draft: Draft) -> None:
    withdrawn = {it: None for at in table.all_of(ColumnRole.LEVEL) for it in table.texts(at) if _WITHDRAWN.search(it)}
    if withdrawn:
        draft.doubt(table.path, f"these levels are on offer, but seem to be withdrawn: {first_few(withdrawn)}")
    said = [it for it in (*table.header.cells, *table.captions()) if _PER_SOMETHING.search(it)]
    if said:
        draft.doubt(table.path, f"each price is taken as for one node, but the table says {first_few(said)}")
    prices = table.all_of(ColumnRole.PRICE)
    added = {it: None for at in prices for it in table.texts(at) if it.startswith("+")}
    if added:
        draft.doubt(table.path, f"these are taken as whole prices, but seem to come on top: {first_few(added)}")
    if parts := _parts_of_a_price(table, [it for it in prices if it not in table.chosen]):
        labels = first_few([table.label(it) for it in parts], quote=False)
        cause = "these are each taken as a whole price, but seem to be parts of one; if so, import their sum"
        draft.doubt(table.path, f"{cause} (--column): {labels}")


def _divides_a_product(table: SheetTable, column: int) -> bool:
    pairs = {(table.cell(row, ColumnRole.CATALOGUE), row.cell(column)) for row in table.rows if row.cell(column)}
    return len(pairs) > len({product for product, _ in pairs})


def _parts_of_a_price(table: SheetTable, prices: list[int]) -> list[int]:
    headings = [table.header.cell(it) for it in prices]
    products = {product_named(it).casefold() for it in headings}
    has_total = any(TOTAL.fullmatch(product_named(table.header.cell(it))) for it in table.free_columns())
    fees = sum(bool(_FEE.search(it)) for it in headings)
    # Where the rows name the products, or one column is just "Price", another column is no further product.
    framed = {bool(table.unit(it).per) for it in prices}
    odd_one = "" in products or (table.has(ColumnRole.CATALOGUE) and (fees > 0 or len(framed) > 1))
    several = len(products) > 1 and (has_total or odd_one)
    return prices if several or any(map(_ON_TOP.search, headings)) else []
