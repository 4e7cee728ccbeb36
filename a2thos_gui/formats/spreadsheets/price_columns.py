"""Which product, and from which quantity, each column of prices is for."""

import re
from collections import defaultdict
from typing import NamedTuple

from a2thos_gui.formats.spreadsheets.prices import PRICE_WORDS, split_billing_frame
from a2thos_gui.formats.spreadsheets.roles import ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.text.prices import is_price, without_currency, without_scale
from a2thos_gui.text.spelling import tidy

LONGEST_NAME = 500

_THINGS = r"(?:server|serveur|unit|licen[cs]e|piece|stück|stuk|or more)s?"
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


def price_columns(section: SheetTable) -> dict[int, PriceColumn]:
    products = {column: product_named(section.header.cell(column)) for column in section.all_of(ColumnRole.PRICE)}
    if not products:
        cause = 'the table has no "name" column for nodes, and no column with prices in it'
        section.refuse(section.header, None, f"{cause}; say what its columns hold (--column)")
    if len(products) == 1 and section.has(ColumnRole.CATALOGUE) and (section.chosen or section.guesses):
        products = dict.fromkeys(products, "")  # Its heading is a word for "price" that we do not know.
    if section.turned_from and all(map(is_price, products.values())):
        section.refuse(section.header, None, "the names of the products must stand to the left of their prices")
    found = {it: PriceColumn(name) for it, name in products.items()}
    found |= {} if ColumnRole.QUANTITY in section.columns else _tiers(products)
    seen = set()
    for column, (name, quantity) in found.items():
        if (name.casefold(), quantity) in seen:
            cause = "another column holds this product's prices; leave one out (--column)"
            section.refuse(section.header, column, cause)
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


def product_named(heading: str) -> str:
    """Empty for a heading such as "Price (EUR)", which names none."""
    plain = tidy(heading[:LONGEST_NAME].replace("_", " "))
    name = split_billing_frame(without_currency(without_scale(plain)))[0]
    if not PRICE_WORDS.search(name) and name == plain:
        return tidy(heading)
    name = re.sub(r"[(\[][\s/,]*(?:(?:per|pro|par) \w+\s*)?[)\]]", "", PRICE_WORDS.sub("", name))
    name = tidy(name).strip(" :/-–,")
    return name[1:-1].strip(" ,") if name[:1] + name[-1:] in ("()", "[]") else name
