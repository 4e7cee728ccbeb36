import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.spreadsheets.pasted_prices import headed_price_list
from a2thos_gui.periods.frames import Frame


def read(text):
    rows = headed_price_list([line.split("|") for line in text.split("\n")], Frame.MONTH)
    return rows and ["|".join(row) for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        "Level|Availability|From quantity|Unit price|Down at most\ngold|99.9|1|20|44 min a month\ngold|99.9|6|18|",
        "PRICE (€)|Min. qty|Comment|SLA|Plan\n20|1|new|99.9|gold\n||||\n18|6||99.9|gold",
        "|Uptime %|1+|6+\ngold|99.9|20|18",
        "SLA level|Availability|Price 1-5|Price from 6\ngold|99.9|20|18",
        "Name|Availability|Minimal quantity|Windows\ngold|99.9|1|20\ngold|99.9|6|18",
    ],
)
def test_headings_in_any_order_give_the_same_rows(text):
    assert read(text) == ["gold|99.9|1|20", "gold|99.9|6|18"]


def test_rows_of_data_are_not_taken_for_headings():
    assert read("Basic SLA|99%|1|20\nGold SLA|99.9%|1|30") is None
    assert read("Basic SLA|99|20\nGold SLA|99.9|30") is None
    assert read("Basic SLA|7 h|20\nGold SLA|1 h|30") is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Level|Availability|Windows|UNIX\ngold|99.9|20|18", "one column of prices"),
        ("Level|Availability per year|Price\ngold|99.9|20", "are for a year"),
        ("Level|Downtime (min)|Price\ngold|43|20", "with its unit"),
    ],
)
def test_what_would_be_misread_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_prices_in_thousands_are_not_taken_at_face_value():
    with pytest.raises(InputError, match="in thousands"):
        read("Level|Availability|Price (k€)\ngold|99.9%|1.4")
