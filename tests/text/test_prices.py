from decimal import Decimal

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import counts_in_percent, parse_column_figure
from a2thos_gui.text.numbers import NumericCell, parse_quantity
from a2thos_gui.text.prices import decimal_mark_of, parse_price, same_currency


@pytest.mark.parametrize(
    ("text", "price"),
    [
        *[(it, "1400") for it in ("1.400 €", "€1.400", "$1,400", "1 400", "1'400 CHF", "1.400,-", "EUR 1400", "1.4e3")],
        *[(it, "1400.5") for it in ("1,400.50", "1.400,50 €", "1\u202f400,5", "£1400.5")],
        ("0,125", "0.125"),
        ("1.234.567", "1234567"),
        ("12,34,567", "1234567"),
        ("1234.567", "1234.567"),
    ],
)
def test_prices(text, price):
    assert parse_price(text) == Decimal(price)


@pytest.mark.parametrize("text", ["1.400", "1,400", "$1.400", "1,400 €"])
def test_an_ambiguous_price_is_refused_until_the_mark_is_known(text):
    with pytest.raises(InputError, match="ambiguous"):
        parse_price(text)
    assert {parse_price(text, mark) for mark in ".,"} == {1400, Decimal("1.4")}


@pytest.mark.parametrize("text", ["", "-5", "NaN", "1.4k", "1,40,0", "12 34", "900-1000", "50%", "1.2.3"])
def test_what_is_no_price_is_refused(text):
    with pytest.raises(InputError, match="not a price"):
        parse_price(text)


@pytest.mark.parametrize(
    ("column", "mark"),
    [
        (["1.400", "12,50"], ","),
        (["1.400", "12.50"], "."),
        (["1.400", "0.900"], "."),
        (["1.400", "900"], ","),
        (["1.400", "2"], None),
        (["1.400", "2", "900"], None),
        (["1.400", "1300"], None),
        (["1.400", "1.300"], None),
        (["1.400", "12.50", "12,50"], None),
        (["1.400", NumericCell("12.5")], None),
    ],
)
def test_the_rest_of_the_column_settles_the_mark(column, mark):
    assert decimal_mark_of(column) == mark


@pytest.mark.parametrize("text", ["6", "6.0", "6 servers", "6+", "6 or more", "≥ 6", "6–10", ">5", "From 6 units"])
def test_quantities(text):
    assert parse_quantity(text) == 6


@pytest.mark.parametrize("text", ["up to 5", "5 or fewer", "6k", "2.5", "some", "6 x 4"])
def test_what_is_no_least_quantity_is_refused(text):
    with pytest.raises(InputError, match="not a quantity"):
        parse_quantity(text)


def test_a_bare_one_among_percentages_is_ambiguous():
    assert parse_column_figure("1", Frame.MONTH, counts_in_percent(["0.99", "1"])) == 1
    with pytest.raises(InputError, match="ambiguous"):
        parse_column_figure("1", Frame.MONTH, counts_in_percent(["99.9", "1"]))


def test_a_negative_number_in_a_workbook_is_no_price():
    with pytest.raises(InputError, match="not a price"):
        parse_price(NumericCell("-5"))


def test_a_sign_can_stand_for_any_currency_that_uses_it():
    assert same_currency("$", "cad")
    assert not same_currency("USD", "CAD")
