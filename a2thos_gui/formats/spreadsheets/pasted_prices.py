"""A price list copied from a spreadsheet, whatever the order of its columns."""

import re
from collections.abc import Sequence

from a2thos_gui.errors import InputError
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.numbers import parse_quantity
from a2thos_gui.text.prices import in_thousands

_FIGURE = re.compile(r"availab|uptime|downtime|down at most|\bsla\b|%", re.IGNORECASE)
_QUANTITY = re.compile(r"quantit|\bqty|\bfrom\b|\bunits\b|\bvolume\b|\bmin\b|minim", re.IGNORECASE)
_PRICE = re.compile(r"price|cost|\bfee\b|[€£$]|\b(?:eur|usd|gbp)\b", re.IGNORECASE)
_NAME = re.compile(r"level|name|option|tier|plan|package", re.IGNORECASE)


def headed_price_list(block: Sequence[Sequence[str]], frame: Frame) -> list[list[str]] | None:
    """Rows of level, availability, quantity and price; None if the block does not begin with such headings.

    Tiers may be rows, or columns headed such as "1+" and "6+". Raises `InputError` for headings that do not fit.
    """
    headings = block[0]
    figures = [n for n, text in enumerate(headings) if _FIGURE.search(text) and not text[:1].isdigit()]
    # "Gold SLA" and "SLA level" have the word, but no figures below them.
    figures = [n for n in figures if any(re.match(r"\W*\d", cell) for row in block[1:] for cell in row[n : n + 1])]
    if not figures or any(re.fullmatch(r"[\d.,]+ ?%|0[.,]\d+|\d\d[.,]\d+", text) for text in headings):
        return None
    figure = next((n for n in figures if "down" not in headings[n].lower()), figures[0])
    if (stated := split_frame(headings[figure])[1]) not in (None, frame):
        raise InputError(f"these figures are for a {stated}, but the time frame here is a {frame}; change it first")
    if "down" in headings[figure].lower() and any("".join(it[figure : figure + 1])[-1:].isdigit() for it in block[1:]):
        raise InputError('give each downtime with its unit, such as "43 min"')
    rest = {n: text for n, text in enumerate(headings) if (text or n == 0) and n not in figures}
    tiers = {n: quantity for n, text in rest.items() if (quantity := _tier_of(text)) is not None}
    prices = [n for n, text in rest.items() if n not in tiers and _PRICE.search(text)]
    quantity = next((n for n, text in rest.items() if n not in [*tiers, *prices] and _QUANTITY.search(text)), None)
    others = [n for n in rest if n not in [*tiers, *prices, quantity]]
    name = next((n for n in others if _NAME.search(rest[n])), 0 if 0 in others else None)
    prices = prices or [n for n in others if n != name]
    if not tiers and len(prices) != 1:
        raise InputError(
            "there must be one column of prices, or one for each quantity, headed such as 1+ and 6+. "
            "File > Import reads a price list with a column for each product"
        )
    if scaled := [headings[n] for n in prices if in_thousands(headings[n])]:
        raise InputError(f'"{scaled[0]}" is in thousands; paste whole prices, or use File > Import, which scales them')
    rows = []
    for cells in block[1:]:
        row: dict[int | None, str] = dict(enumerate(cells))
        offers = [(str(tier), row[n]) for n, tier in tiers.items() if row.get(n)]
        for tier, price in offers or [(row.get(quantity, ""), "" if tiers else row.get(prices[0], ""))]:
            rows.append([row.get(name, ""), row.get(figure, ""), tier, price])
    return [row for row in rows if any(row)]


def _tier_of(heading: str) -> int | None:
    try:
        return parse_quantity(re.sub(r"(?i)^(?:unit )?(?:price|cost)s?(?: for)?[ ,:(]*|\)$", "", heading))
    except InputError:
        return None
