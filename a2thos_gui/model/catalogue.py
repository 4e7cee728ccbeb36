"""What suppliers offer: option tables, catalogues and bundles."""

from decimal import Decimal
from fractions import Fraction

from msgspec import field

from a2thos_gui.model.terms import Terms
from a2thos_gui.model.value import Value
from a2thos_gui.periods.frames import Frame

IN_HOUSE = " (in-house)"
"""Ends the name of each option that was made from operating practices."""


class Option(Value, frozen=True):
    """A row of one node's own price list."""

    name: str
    availability: Fraction
    price: Decimal
    terms: Terms | None = None


def is_from_practices(option: Option) -> bool:
    return option.name.endswith(IN_HOUSE)


class Tier(Value, frozen=True):
    """The price of each unit once `quantity` of them are bought."""

    quantity: int = field(name="from")
    price: Decimal


class Level(Value, frozen=True):
    """A service level and its quantity tiers."""

    name: str
    availability: Fraction
    prices: tuple[Tier, ...]
    terms: Terms | None = None
    """With None, it has those of its catalogue, or else those of the node that buys it."""

    def unit_price(self, quantity: int = 1) -> Decimal:
        return max((tier for tier in self.prices if tier.quantity <= quantity), key=lambda tier: tier.quantity).price


class Catalogue(Value, frozen=True):
    """A price list that several nodes buy from. Catalogues of one pool count same-named levels together."""

    levels: tuple[Level, ...]
    pool: str | None = None
    per: Frame | None = None
    terms: Terms | None = None


class Bundle(Value, frozen=True):
    """One price for several outsourced nodes, all or nothing."""

    name: str
    price: Decimal
    availability: dict[str, Fraction]
