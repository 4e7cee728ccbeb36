import json
from datetime import UTC, datetime, time, timedelta

import pytest
from openpyxl import Workbook

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.outage_logs.options import LOG_ROLES, LogOptions
from a2thos_gui.formats.outage_logs.reader import read_logs
from a2thos_gui.formats.outage_logs.recognising import is_outage_log
from a2thos_gui.formats.table_io.columns import TableAnswers, parse_column_rule
from a2thos_gui.model.edits.replay import with_log_names
from a2thos_gui.text.moments import DateOrder, format_moment
from tests.support import ROOT

LOGS = ROOT / "tests" / "inputs" / "logs"
SHOP = model_file.load(LOGS / "shop.a2thos")
SAME = [("db", "2024-01-20 23:30", 45), ("web", "2024-01-05 10:00", 90), ("web", "2024-02-13 14:00", 10)]


def rows(log):
    return sorted(
        (it.name.lower(), format_moment(it.start, UTC), it.end and (it.end - it.start) / 60) for it in log.outages
    )


@pytest.fixture
def read(tmp_path):
    def read(text, model=SHOP, columns=(), **options):
        (path := tmp_path / "web.csv").write_text(text, encoding="utf-8")
        answers = TableAnswers(tuple(parse_column_rule(it, LOG_ROLES) for it in columns))
        return read_logs([path], model, LogOptions(tables=answers, **options))

    return read


@pytest.mark.parametrize(
    "path", [it for it in sorted(LOGS.iterdir()) if it.suffix != ".a2thos"], ids=lambda it: it.name
)
def test_each_tool_s_export_gives_the_same_outages(path):
    assert rows(read_logs([path], SHOP)) == SAME
    assert is_outage_log(path)


def test_no_file_to_import_is_taken_for_a_log():
    others = [it for it in (ROOT / "tests" / "inputs").rglob("*") if it.is_file() and LOGS not in it.parents]
    assert others and [it.name for it in others if is_outage_log(it)] == []


def test_a_workbook_with_real_dates_and_a_sheet_of_notes(tmp_path):
    book = Workbook()
    book.active.append(["Read me", "first"])
    sheet = book.create_sheet("Log")
    sheet.append(["Part", "Start date", "Start time", "Duration"])
    for name, start, minutes in SAME:
        when = datetime.fromisoformat(start)
        sheet.append([name, when.date(), time(when.hour, when.minute), timedelta(minutes=minutes)])
    book.save(path := tmp_path / "log.xlsx")
    log = read_logs([path], SHOP)
    assert rows(log) == SAME and 'sheet "Sheet": left out' in log.notes[0] and is_outage_log(path)


def test_a_workbook_s_midnight_is_not_a_whole_day(tmp_path):
    book = Workbook()
    for row in (["part", "start", "end"], ["web", datetime(2024, 1, 5, 23), datetime(2024, 1, 6)]):
        book.active.append(row)
    book.save(path := tmp_path / "log.xlsx")
    assert rows(read_logs([path], SHOP)) == [("web", "2024-01-05 23:00", 60)]


def test_what_is_not_used_is_listed():
    notes = " ".join(read_logs([LOGS / "by-hand.csv", LOGS / "pingdom.csv", LOGS / "jira.csv"], SHOP).notes)
    for words in ("2 rows above", "UTC+01:00", "a total: row 7", 'is "up": row 2', '"unknown": row 4', '"Priority"'):
        assert words in notes


def test_the_order_of_a_date_is_settled_or_asked_about(read):
    text = "part,start,duration\nweb,01/02/2024 10:00,5 min\n"
    with pytest.raises(InputError, match=r"row 2: .* 2 January 2024 or 1 February 2024.*--date-order"):
        read(text)
    assert rows(read(text, date_order=DateOrder.MONTH_FIRST))[0][1] == "2024-01-02 10:00"
    assert rows(read(text + "web,13/02/2024 10:00,5 min"))[0][1] == "2024-02-01 10:00"
    assert rows(read(text.replace("01/02", "02/02")))[0][1] == "2024-02-02 10:00"
    with pytest.raises(InputError, match=r"row 4: .* row 3"):
        read(text + "web,13/02/2024 10:00,5 min\nweb,02/13/2024 10:00,5 min")


def test_a_bare_duration_needs_its_unit(read):
    text = "part,start,duration\nweb,2024-01-05 10:00,90\n"
    with pytest.raises(InputError, match=r"C2: .* no unit"):
        read(text)
    assert rows(read(text, columns=["C=duration:minutes"])) == rows(read(text.replace("duration", "duration_min")))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("web,2024-01-05 10:00,2024-01-05 09:00", "row 3, cell C3: the end.* is before the start"),
        ("web,2024-01-05 10:00,2024-01-04", "row 3, cell C3: the end.* is before the start"),
        ("web,,2024-01-05 09:00", "B3: the start has no date"),
        ("web,2024-01-05 10:00,later", "C3: .* not a date"),
        ("web,2024-01-05 10:00,9999-12-31 00:00", "C3: .* outside the years"),
    ],
)
def test_a_bad_row_is_named(read, row, message):
    with pytest.raises(InputError, match=rf"web\.csv: .*{message}"):
        read(f"part,start,end\ndb,2024-01-01 10:00,2024-01-01 11:00\n{row}")


def test_an_open_outage_lasts_until_the_last_time_in_any_row(read):
    log = read("part,start,end,state\nweb,2024-01-05 10:00,ongoing,down\ndb,2024-01-05 10:00,2024-01-06 10:00,up")
    assert rows(log) == [("web", "2024-01-05 10:00", None)] and format_moment(log.last_time, UTC) == "2024-01-06 10:00"


def test_a_newer_export_ends_an_outage_that_an_older_shows_as_open(tmp_path):
    (old := tmp_path / "old.csv").write_text("part,start,end\nweb,2024-01-05 10:00,\n")
    assert rows(read_logs([old, LOGS / "plain.csv"], SHOP)) == SAME


def test_times_are_in_the_model_s_zone_and_a_repeated_hour_errs_towards_downtime(read):
    text, model = "part,start,end\nweb,2024-10-27 02:10,2024-10-27 02:20", SHOP.replace(time_zone="Europe/Amsterdam")
    log = read(text, model)
    assert rows(log) == [("web", "2024-10-27 00:10", 70)] and "change of the clocks" in log.notes[0]
    assert rows(read(text, model, time_zone="UTC")) == rows(read(text.replace("start", "Start (UTC)"), model))


def test_several_parts_in_a_cell_unless_that_is_one_name(read):
    text = 'part,start,minutes\n"web; db",2024-01-05 10:00,1\nweb and db,2024-01-06 10:00,1\n"A, B",2024-01-07 10:00,1'
    assert [it.name for it in read(text, with_log_names(SHOP, {"A, B": "db"})).outages] == [*["web", "db"] * 2, "A, B"]


def test_rows_without_a_time_of_day_lose_no_downtime(read):
    log = read("Date,Downtime (min)\n2024-01-05,30\n2024-01-05,20")
    assert rows(log) == [("web", "2024-01-05 00:00", 30), ("web", "2024-01-05 00:30", 20)]
    assert rows(read("part,start,end\nweb,2024-01-05,2024-01-05")) == [("web", "2024-01-05 00:00", 1440)]


def test_an_end_with_no_date_may_be_on_the_next_day(read):
    assert rows(read("part,date,start,end\ndb,2024-01-20,23:30,00:15")) == SAME[:1]


def test_columns_without_telling_headings(read):
    row = "x,db,2024-01-20 23:30,2024-01-21 00:15"
    assert rows(read(row)) == rows(read(f"a,b,c,d\n{row}")) == SAME[:1]
    assert rows(read(f"a,part,start,end\n{row}", columns=["a=part"]))[0][0] == "x"


def test_a_state_of_ok_beside_every_end_is_asked_about(read):
    text = "part,start,end,status\ndb,2024-01-20 23:30,2024-01-21 00:15,OK"
    with pytest.raises(InputError, match="a time up or an outage that is over"):
        read(text)
    assert rows(read(text, columns=["status=skip"])) == SAME[:1]


def test_an_ongoing_outage_stays_open_whatever_its_duration_so_far(read):
    log = read("Monitor,Status,Down since (New York),Up since,Duration\nweb,Ongoing,2024-01-05 05:00,,2h")
    assert rows(log) == [("web", "2024-01-05 10:00", None)] and format_moment(log.last_time, UTC) == "2024-01-05 12:00"


def test_minor_incidents_count_on_request_and_skipped_ones_are_counted():
    log = read_logs([LOGS / "incidents.json"], SHOP)
    assert ["1 incident left out" in it for it in log.notes] == [True, True]
    assert len(read_logs([LOGS / "incidents.json"], SHOP, LogOptions(minor=True)).outages) == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"resolved_at": "2023-01-01T00:00:00Z"}, "incident a: .* resolved before it starts"),
        ({"components": ["web"]}, "incident a: .* not a list of objects"),
        ({"started_at": 5}, "incident a: .* not a date"),
    ],
)
def test_a_bad_incident_is_named(read, change, message):
    document = json.loads((LOGS / "incidents.json").read_text())
    document["incidents"][-1] |= change
    with pytest.raises(InputError, match=message):
        read(json.dumps(document))
