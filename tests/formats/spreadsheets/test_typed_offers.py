from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.formats.spreadsheets import typed_offers as typed
from a2thos_gui.model.catalogue import Option
from a2thos_gui.periods.frames import Frame
from tests.support import known_model

MONTH = Frame.MONTH


def rows_of(text):
    return [line.split("|") for line in text.split("\n")]


def test_rows_give_back_what_they_were_made_from():
    levels = known_model("running-example").catalogues["unix"].levels
    assert typed.read_levels(typed.level_rows(levels, MONTH), MONTH) == levels
    model = known_model("bundle")
    assert typed.read_bundles(typed.bundle_rows(model.bundles, model), model) == model.bundles
    options = (
        Option("odd", Fraction(6, 7) + Fraction(1, 11), Decimal("1.234")),
        Option("b", Fraction(1), Decimal(900)),
    )
    assert typed.read_options(typed.option_rows(options, MONTH), MONTH, options) == options


def test_levels_as_people_type_them():
    clean = typed.read_levels(rows_of("a|99%|1|900\n||6|800\nb|99.9%|1|1400\n||6|1300"), MONTH)
    for text in (
        "a|99|1 server|900 €\na|99|6 servers|800 €\nb|99,9|1 server|1.400 €\nb|99,9|6 servers|1.300 €",
        "a|0.99||900\nb|43 min 12 s||1,400.00\n|||\na||6+|800\nb||6+|1300",
    ):
        assert typed.read_levels(rows_of(text), MONTH) == clean


def test_a_level_with_no_name_is_called_by_its_figure():
    levels = typed.read_levels(rows_of("|99|1|9\n|99|6|8\n|99.5|1|12"), MONTH)
    assert [(level.name, len(level.prices)) for level in levels] == [("99%", 2), ("99.5%", 1)]


@pytest.mark.parametrize(
    ("text", "cell", "cause"),
    [
        ("a|101|1|9", (0, 1), "out of range"),
        ("a|99|1|cheap", (0, 3), "not a price"),
        ("a|99|1|12.50\nb|99.9|1|1.400", (1, 3), "ambiguous"),
        ("a|99|6|9", (0, 2), "no price from quantity 1"),
        ("a|99|0|9", (0, 2), "least quantity"),
        ("a|99|1|9\n||1|8", (1, 2), "already has a price"),
        ("a|99|1|9\na|98|6|8", (1, 1), "another availability in row 1"),
        ("a|99|1|", (0, 3), "fill in its unit price"),
        ("a|99|1|9\n|||\n||6|8", (2, 1), "fill in its availability"),
        ("a|99|1|1e40", (0, 3), "too many digits"),
    ],
)
def test_a_fault_names_its_cell(text, cell, cause):
    with pytest.raises(typed.CellError, match=cause) as raised:
        typed.read_levels(rows_of(text), MONTH)
    assert raised.value.cell == cell


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pair|9|Srv9|99", 'unknown node "Srv9"; did you mean'),
        ("pair|9|FW1|99", "has no price list"),
        ("pair|9|Srv1|99\n||srv1|99", "already in"),
        ("pair|9|Srv1|99\n|8|Srv2|99", "one price"),
        ("|9|Srv1|99", "fill in its bundle"),
    ],
)
def test_a_faulty_bundle_is_refused(text, cause):
    with pytest.raises(typed.CellError, match=cause):
        typed.read_bundles(rows_of(text), known_model("running-example"))
