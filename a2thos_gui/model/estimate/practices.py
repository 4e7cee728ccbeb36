"""Operating practices, and what each is worth."""

from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import ClassVar

from a2thos_gui.errors import InputError
from a2thos_gui.model.estimate.base import BaseEstimate, check_length, check_names, check_share
from a2thos_gui.model.value import Value

MAX_PRACTICES = 40
# Low enough that the price of every practice together is still a valid price of an option.
MAX_PRICE = 10**12
MAX_PRICE_DECIMALS = 10


class PracticeStatus(StrEnum):
    """Whether a practice is behind today's figure, is to be added to those, or neither."""

    IN_PLACE = "in_place"
    ADOPTED = "adopted"
    LACKING = "lacking"


class Interval(StrEnum):
    """The share of downtime that a practice would remove, as a survey offers it."""

    TO_0_05 = "0-0.05%"
    TO_0_1 = "0.05-0.1%"
    TO_0_5 = "0.1-0.5%"
    TO_1 = "0.5-1%"
    TO_5 = "1-5%"
    TO_10 = "5-10%"
    TO_50 = "10-50%"
    TO_100 = "50-100%"

    @property
    def edges(self) -> tuple[Fraction, Fraction]:
        low, high = self.removesuffix("%").split("-")
        return Fraction(low) / 100, Fraction(high) / 100


class Answer(Value, frozen=True):
    """One answer to a survey, and how certain it is: usually 0.5, 0.9 or 0.99."""

    interval: Interval
    certainty: float


class Practice(Value, frozen=True):
    """An operating practice. It has a weight, or survey answers from which its weight is derived."""

    name: str
    weight: float | None = None
    answers: tuple[Answer, ...] = ()
    status: PracticeStatus = PracticeStatus.LACKING
    price: Decimal | None = None
    """Of adopting it."""


class Practices(BaseEstimate, frozen=True, kw_only=True, tag="practices"):
    """Today's availability, and what adopting further operating practices makes of it (leaky noisy-OR)."""

    title: ClassVar[str] = "Operating practices"

    today: Fraction
    """The availability with the practices that are in place."""
    leak: float = 0.01
    """The weight of the failures that no practice prevents."""
    price: Decimal = Decimal(0)
    """Of running the part as it is today."""
    practices: tuple[Practice, ...]

    def check(self) -> None:
        check_share(self.today, "today's availability")
        if self.today < Fraction(1, 100):
            raise InputError("nothing can be predicted from less than 1%", "today's availability")
        if not 1e-6 <= self.leak < 1:
            raise InputError(f"{self.leak:g} is out of range: it must be at least 1e-06 and below 1 (100%)", "leak")
        _check_price(self.price, "price")
        check_length(self.practices, MAX_PRACTICES, "practices")
        check_names((practice.name for practice in self.practices), "practice")
        for practice in self.practices:
            at = f'practice "{practice.name}"'
            if (practice.weight is None) != bool(practice.answers):
                raise InputError('it needs either a "weight" or survey "answers"', at)
            check_share(practice.weight or 0, f"{at}, weight")
            for answer in practice.answers:
                if not 0 < answer.certainty <= 1:
                    raise InputError(f"the certainty {answer.certainty:g} must be above 0 and at most 1 (100%)", at)
            if practice.price is not None:
                _check_price(practice.price, f"{at}, price")


def _check_price(price: Decimal, place: str) -> None:
    if not price.is_finite() or not 0 <= price <= MAX_PRICE or -int(price.as_tuple().exponent) > MAX_PRICE_DECIMALS:
        allowed = f"from 0 to {MAX_PRICE:,}, with at most {MAX_PRICE_DECIMALS} decimals"
        raise InputError(f"{price} is out of range: it must be {allowed}", place)
