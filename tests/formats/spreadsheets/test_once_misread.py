"""Sheets that the first release misread or refused."""

from fractions import Fraction

import pytest

from a2thos_gui import analyse, optimise
from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.problems import cautions
from tests.formats.importing_support import warned
from tests.formats.spreadsheets.sheet_support import SHEETS, offers, outline, read


def sheet(name):
    (path,) = SHEETS.glob(f"{name}.*")
    return path


@pytest.mark.parametrize(
    ("name", "service", "guarantee"),
    [
        ("indented", "Web shop", Fraction("0.969")),
        ("x-matrix", "Shop", Fraction("0.979")),
        ("measured-beside-sla", "Shop", Fraction("0.985")),
        ("hours-in-format", "Shop", Fraction(719, 720)),
        ("time-cell", "Shop", 1 - Fraction(43, 720 * 60)),
        ("strict-ooxml", "Shop", Fraction("0.99")),
        ("parent-id", "Shop", Fraction("0.994")),
    ],
)
def test_the_guarantee(name, service, guarantee):
    assert analyse(read(sheet(name)).model).nodes[service].guaranteed == guarantee


def test_an_office_hours_sla_does_not_count_round_the_clock():
    assert 0.25 < analyse(read(sheet("service-hours")).model).nodes["portal"].guaranteed < 0.3


def test_a_remark_on_a_figure_is_kept_and_raised():
    model = read(sheet("figure-with-remark")).model
    assert outline(model) == "Shop virtual > Web, DB; Web 99.9; DB 99.95"
    assert "excl. maintenance" in model.nodes["Web"].note
    assert {problem.node_id for problem in cautions(model)} == {"Web", "DB"}


@pytest.mark.parametrize(
    ("name", "nodes"),
    [("source-target", "web ? > api; api ? > db; db ?"), ("slo-target", "web ? for 99.9"), ("inventory", "Ledger ?")],
)
def test_node_lists(name, nodes):
    assert outline(read(sheet(name)).model) == nodes


@pytest.mark.parametrize(
    ("name", "catalogues"),
    [
        ("accounting-dash", "Windows: Bronze 99 950, Gold 99.9 1600; Linux: Bronze 99 780"),
        ("thousands-in-title", "Windows: Bronze 99 11400, Gold 99.9 19200"),
        ("non-price-columns", "Windows: Bronze 99 950, Gold 99.9 1600; Linux: Bronze 99 780, Gold 99.9 1400"),
        (
            "levels-across",
            "Windows server: Bronze 99 950, Silver 99.5 1250, Gold 99.9 1600; "
            "Linux server: Bronze 99 780, Silver 99.5 1050, Gold 99.9 1400",
        ),
        ("gold-silver-bronze", "gold-silver-bronze: Bronze 99 950, Silver 99.5 1250, Gold 99.9 1600"),
        ("monthly-heading", "Hosting: Bronze 99 950, Gold 99.9 1600"),
        ("month-and-year", "Hosting: Bronze 99 950, Gold 99.9 1600"),
        (
            "two-suppliers",
            "Hosting: Acme Bronze 99 950, Acme Gold 99.9 1600, Globex Standard 99.5 1000, Globex Gold 99.95 1500",
        ),
        ("price-on-request", "Windows: Bronze 99 950, Silver 99.5 1250; Linux: Bronze 99 780, Gold 99.9 1400"),
    ],
)
def test_price_lists(name, catalogues):
    model = read(sheet(name)).model
    assert offers(model) == catalogues
    assert not any(level.terms for catalogue in model.catalogues.values() for level in catalogue.levels)


def test_a_hidden_level_is_not_bought_unless_asked_for():
    result = read(sheet("buyer"), sheet("hidden-row"))
    assert optimise(result.model).cost == 1600
    assert warned(result, "hidden", "Gold 2019")
    assert optimise(read(sheet("buyer"), sheet("hidden-row"), read_hidden=True).model).cost == 500


def test_a_placeholder_for_a_formula_is_no_price():
    with pytest.raises(InputError, match="cell C3: its formula was never calculated"):
        read_model([sheet("formula-placeholder-zero")])


@pytest.mark.parametrize(
    ("name", "monthly"),
    [("period-in-format", "Gold 99.9 1600"), ("period-in-unit-column", "Gold 99.9 1600, Platinum 99.99 2000")],
)
def test_mixed_periods_stop_the_import_until_one_is_chosen(name, monthly):
    with pytest.raises(InputError, match="for a year, but other prices are for a month"):
        read(sheet(name))
    assert offers(read(sheet(name), prices_per="month").model) == f"Windows: Bronze 99 950, {monthly}"
