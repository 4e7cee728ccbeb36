"""What is not read and may change a result is a doubt, and what cannot is none."""

import pytest

from tests.formats.importing_support import imported, needs
from tests.formats.spreadsheets.sheet_support import doubted, offers, outline


@pytest.fixture
def read(tmp_path):
    return lambda content: imported(tmp_path, "W.csv", content)


def nodes_with(heading, cell):
    return f"Name,Depends on,SLA,{heading}\nShop,DB,99.9,\nDB,,99,{cell}"


def prices_with(heading, first, second):
    return f"Level,Availability,Price,{heading}\nBronze,99%,950,{first}\nGold,99.9%,1600,{second}"


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("Applies", "weekdays only", "small print"),
        ("Gültigkeit", "werktags", "small print"),
        ("When", "9 to 5", "small print"),
        ("Status", "non-binding", "small print"),
        ("Measured over", "calendar year", "time frame"),
        ("Window", "365 days", "time frame"),
        ("Comment", "measured annually", "what time"),
        ("Instances needed", "3", "several parts"),
        ("Third parties", "Stripe", "dependencies"),
        ("Login via", "Okta", "dependencies"),
    ],
)
def test_a_column_that_may_lower_a_guarantee(read, heading, cell, words):
    assert doubted(read(nodes_with(heading, cell)), words)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("DR test", "yearly"), ("Budget", "900 a year"), ("CPU count", "8"), ("Support", "weekdays"), ("Quantity", "1")],
)
def test_a_column_that_cannot(read, heading, cell):
    assert not read(nodes_with(heading, cell)).doubts


@pytest.mark.parametrize(
    "text",
    [
        "Name,Depends on,,SLA\nShop,Web,Stripe,99.9\nWeb,,,99",
        "Service,SLA,Target,Firewall,Stripe\nShop,99.9,99.5,x,required\nFirewall,99,,,",
    ],
)
def test_a_column_that_goes_on_with_the_dependencies(read, text):
    assert doubted(read(text), "may hold dependencies")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (prices_with("Management fee", 100, 300), "parts of one"),
        (prices_with("Licence", 100, 300), "may add to a price"),
        (prices_with("Premium", "0%", "25%"), "may add to a price"),
        (prices_with("Notes", "", "first 3 months only"), "limit it"),
        (prices_with("Notes", "", "minimum 10 servers"), "limit it"),
        (prices_with("Region", "EU", "Asia"), "tell products apart"),
        ("Circuit,Level,Availability,Price\nMPLS,Gold,99.9%,650\nDSL,Basic,98%,30", "tell products apart"),
        ("Level,Availability,Price\nBronze,99%,950\nGold,99.9%,+300", "on top"),
        ("Level,Availability,Uplift\nBronze,99%,0\nGold,99.9%,300", "parts of one"),
        ("Level,Availability,Hardware,Support,Total\nBronze,99%,950,100,1050", "parts of one"),
        ("Product,Level,Availability,Hosting fee,Support fee\nW,Bronze,99%,950,100", "parts of one"),
        ("Level,Availability,Price\nGold,99.9%,1600\n\nGold has an additional charge of 200", "additional charge"),
    ],
)
def test_what_may_make_an_offer_dearer(read, text, words):
    assert doubted(read(text), words)


@pytest.mark.parametrize(
    "column", [("RAM", 16, 64), ("Users", 5, 50), ("Alta", 200, 500), ("Notes", "entry level", "popular")]
)
def test_what_cannot(read, column):
    result = read(prices_with(*column))
    assert (offers(result.model), result.doubts) == ("W: Bronze 99 950, Gold 99.9 1600", ())


def test_a_row_of_units_belongs_to_the_headings(read):
    nodes = read("Name,Depends on,Max downtime\n,,min/month\nShop,Web,\nWeb,,43.2")
    assert nodes.model.nodes["Web"].availability * 1000 == 999
    assert read("Max downtime,Name\nmin,\n43.2,Web").model.nodes["Web"].availability * 1000 == 999
    prices = read("Level,Availability,Price\n(name),(%),(EUR 000)\nBronze,99,11.4\nGold,99.9,19.2")
    assert offers(prices.model) == "W: Bronze 99 11400, Gold 99.9 19200"


@pytest.mark.parametrize(
    "text",
    [
        "Name,Depends on,Unavailability (%)\nShop,Web,\nWeb,,1",
        "System;Benötigt;Verfügbarkeit Ist;Verfügbarkeit Soll\nShop;Web;;\nWeb;;99,99;99",
    ],
)
def test_the_promised_figure_is_found(read, text):
    assert outline(read(text).model) == "Shop virtual > Web; Web 99"


def test_mixed_separators_and_ditto_marks(read):
    text = "Name,Depends on,SLA\nShop,Web + DB & DNS,\nCRM,same as above,\nWeb,,99\nDB,,99\nDNS,,99"
    assert needs(read(text).model) == dict.fromkeys(["Shop", "CRM"], sorted(["Web", "DB", "DNS"]))


@pytest.mark.parametrize(
    ("name", "encoding"), [("防火 交换机", "gbk"), ("电脑 备份 门户", "gbk"), ("데이터베이스 서버", "cp949")]
)
def test_chinese_is_told_from_korean(read, name, encoding):
    assert list(read(f"name,availability\n{name},99".encode(encoding)).model.nodes) == [name]
