import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from a2thos_gui.formats.spreadsheets.pasted_prices import read_pasted_catalogue
from a2thos_gui.formats.spreadsheets.typed_offers import level_rows
from a2thos_gui.model.terms import Terms
from a2thos_gui.periods.frames import Frame


def paste(text):
    return read_pasted_catalogue([line.split("|") for line in text.split("\n")], Frame.MONTH)


@pytest.mark.parametrize(
    "text",
    [
        "Level|Availability|From quantity|Unit price|Down at most\ngold|99.9|1|20|44 min a month\ngold|99.9|6|18|",
        "PRICE (€)|Min. qty|Comment|SLA|Plan\n20|1|new|99.9|gold\n||||\n18|6||99.9|gold",
        "|Uptime %|1+|6+\ngold|99.9|20|18",
        "Package|Uptime %|1+|6+\ngold|99.9|20|18",
        "SLA level|Availability|Price 1-5|Price from 6\ngold|99.9|20|18",
        "Name|Availability|Minimal quantity|Windows\ngold|99.9|1|20\ngold|99.9|6|18",
        "Our prices\nLevel|Availability|Qty|Price (k€)\ngold|99.9%|up to 5|0.02\n||6|0.018\nTotal|||0.038",
        "Stufe|Verfügbarkeit|ab Menge|Preis\ngold|99,9|1|20,00 €\ngold|99,9|6|18,00 €",
        "Level|Max downtime (min)|Qty|Price\ngold|43.2|1|20\n||6|18",
    ],
)
def test_a_pasted_list_gives_what_the_same_file_gives(text, tmp_path):
    catalogue, _ = paste(text)
    (level,) = catalogue.levels
    assert level_rows([level], Frame.MONTH)[0][:2] == ["gold", "99.9%"]
    assert [(tier.quantity, tier.price) for tier in level.prices] == [(1, 20), (6, 18)]
    path = tmp_path / "prices.tsv"
    path.write_text(text.replace("|", "\t"), encoding="utf-8")
    assert list(read_model([path]).model.catalogues.values()) == [catalogue]


def test_a_name_column_names_the_levels():
    assert paste("Name|Availability|Price\ngold|99.9|20")[0].levels[0].name == "gold"


@pytest.mark.parametrize(
    "text", ["Basic SLA|99%|1|20\nGold SLA|99.9%|1|30", "SLA|99.5|20\nGold SLA|99.9|30", "Basic SLA|7 h|20", "Price"]
)
def test_rows_of_data_are_not_taken_for_headings(text):
    assert paste(text) is None


def test_what_is_skipped_or_assumed_is_said():
    _, warnings = paste("Level|Availability|Price\na|99|900\nb|99.9|1.400\nc|99.99|on request")
    assert warnings == [
        'cell C3: "1.400" is read as 1400, and others alike; if not, use File > Import',
        "these name no price, so they are not on offer: cell C4",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Level|Availability|Windows|UNIX\ngold|99.9|20|18", 'prices of "Windows" and "UNIX"'),
        ("Level|Availability per year|Price\ngold|99.9|20", "are for a year"),
        ("Level|Max downtime|Price\ngold|43|20", "has no unit"),
        ("Level|Availability|Price\ngold|99.9|1.400", "cell C2: .* ambiguous"),
        ("Level|Availability|Price", "no price"),
        ("Name|Depends on\na|b", "headed"),
    ],
)
def test_what_would_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        paste(text)


def test_terms_are_taken_and_other_small_print_is_pointed_out():
    catalogue, said = paste("Level|SLA|Covered hours|Price|RTO\na|99%|Mon-Fri 8-18|5|4\nb|99.9% (excl. upgrades)||9|2")
    assert [level.terms for level in catalogue.levels] == [Terms(("Mon-Fri 08:00-18:00",)), None]
    assert ["excl. upgrades" in said[0], '"RTO"' in said[1]] == [True, True]


def test_levels_across_the_top():
    catalogue, _ = paste("|Basic|Pro\nUptime|99%|99.9%\nPrice|5|9")
    assert [(level.name, level.unit_price()) for level in catalogue.levels] == [("Basic", 5), ("Pro", 9)]
