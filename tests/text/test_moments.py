from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.outage_logs.lengths import parse_length
from a2thos_gui.text.moments import format_moment, moments_of, parse_day, parse_time
from a2thos_gui.text.time_zones import zone_in

SPELLINGS = """2024-01-25 14:30|2024-01-25T14:30:00Z|2024-01-25T15:30:00.123+01:00|2024-01-25T15:30:00.000+0100
2024/1/25 2:30 PM|25/01/2024 14:30|1/25/24 2:30:00 pm|25.01.2024, 14:30 Uhr|25.1.2024 14.30|25-Jan-2024 14:30
25/Jan/24 2:30 PM|Jan 25, 2024 at 2:30 p.m.|January 25th, 2024 14:30|Thu, 25 Jan 2024 09:30:00 -0500
25 janvier 2024 14h30
Thu Jan 25 15:30:00 CET 2024|2024-01-25 14:30:00 +0000 UTC|2024-01-25 06:30 PST|2024-01-25 9:30am ET|14:30 25/01/2024
Thu Jan 25 2024 15:30:00 GMT+0100 (Central European Standard Time)|2024-01-25 20:00 UTC+5:30|1706193000|1706193000000
2024-01-25 15:30 Europe/Amsterdam|2024-01-25T15:30+01:00[Europe/Paris]|20240125T143000Z|202401251430|45316.6041666667
2024-01-25 15:30:00+01|2024-01-25 14:30 (UTC)|25/Jan/2024:14:30:00 +0000|Thursday, January 25, 2024 2:30\u202fPM"""


@pytest.mark.parametrize("text", SPELLINGS.replace("\n", "|").split("|"))
def test_one_moment_in_many_spellings(text):
    time = parse_time(text)
    [day] = time.days.values()
    assert moments_of(day, time.seconds, time.zone or UTC) == (1706193000, 1706193000)


@pytest.mark.parametrize(("text", "hour"), [("12:00 AM", 0), ("12:00 PM", 12), ("1 pm", 13), ("24:00", 24)])
def test_noon_and_midnight(text, hour):
    assert parse_time(f"2024-01-25 {text}").seconds == hour * 3600


@pytest.mark.parametrize(
    "text",
    ["", "soon", "25 Jan 14:30", "2024-02-30 10:00", "2024-01-25 25:00", "2024-01-25 14:30 XYZ", "1.70619E+09", "90"],
)
def test_what_is_no_time_is_refused(text):
    with pytest.raises(InputError, match="not a date and time"):
        parse_time(text)


def test_a_zone_word_with_several_meanings_needs_the_local_zone():
    with pytest.raises(InputError, match="several time zones"):
        parse_time("2024-01-25 08:30 CST")
    assert (
        parse_time("2024-01-25 08:30 CST", ZoneInfo("America/Chicago")).zone.utcoffset(None).total_seconds() == -21600
    )


def test_a_heading_names_a_zone_only_in_so_many_words():
    assert [str(zone_in(it)) for it in ("start_utc", "Start (GMT+2)", "West start", "Date/Time")] == [
        *("UTC", "UTC+02:00", "None", "None")
    ]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        *((it, "") for it in ("25:30:00", "1d 1h 30m 0s+", "1 Day 1 Hour 30 Minutes", "1.01:30:00", "P1DT1H30M")),
        *[("1970-01-02 01:30:00", ""), ("25,5", "hours"), ("25:30", "hours"), ("91800000", "milliseconds")],
    ],
)
def test_one_length_in_many_spellings(text, unit):
    assert parse_length(text, unit) == 91800


@pytest.mark.parametrize("text", ["90", "1:30", "1M 2d 3h", "2 months", "-5 min", "long"])
def test_an_unclear_length_is_refused(text):
    with pytest.raises(InputError):
        parse_length(text)


def test_a_day_may_be_given_as_its_month_or_year():
    assert [parse_day("2024-02", last=True), parse_day("2024", last=True)] == [date(2024, 2, 29), date(2024, 12, 31)]
    with pytest.raises(InputError, match="one certain day"):
        parse_day("01/02/2024")


def test_an_hour_that_occurs_twice_is_written_with_its_offset():
    moment = int(datetime(2024, 10, 27, 1, 30, tzinfo=UTC).timestamp())
    assert format_moment(moment, ZoneInfo("Europe/Amsterdam")) == "2024-10-27 02:30+01:00"


@pytest.mark.parametrize("name", ["Europe/Amsterdam", "America/Santiago", "America/Havana", "Australia/Lord_Howe"])
def test_every_wall_clock_time_of_a_year_leads_back_to_its_moment(name):
    zone = ZoneInfo(name)
    for moment in range(1704067200, 1735689600, 1800):
        wall = datetime.fromtimestamp(moment, zone)
        assert moments_of(wall.date(), wall.hour * 3600 + wall.minute * 60, zone)[wall.fold] == moment
