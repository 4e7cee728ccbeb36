from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.spreadsheets.history import history_in, history_in_sheets, parse_measured
from a2thos_gui.formats.table_io.reader import read_sheets
from a2thos_gui.formats.table_io.rows import rows_of_text
from a2thos_gui.formats.table_io.writer import OutputTable, write_tables
from a2thos_gui.periods.frames import Frame

FIGURES = [Fraction("0.9995"), Fraction("0.99"), 1]


def figures(found):
    return [parse_measured(text, found.frame, in_percent=False) for _, text in found.periods]


def read(text):
    return history_in(rows_of_text(text), Frame.MONTH)


@pytest.mark.parametrize(
    "text",
    [
        "99.95\n99\n100",
        "99,95\n99,0\n100",
        "0.9995\n0.99\n1",
        "Uptime\n99.95%\n99%\n100%",
        "Jan,99.95\nFeb,99\nMar,100",
        "1,99.95\n2,99.0\n3,100.0",
        "Maand;Beschikbaarheid\nJan;99,95 %\nFeb;99,00 %\n\nMrt;100 %",
        "Availability report 2025\n\nMonth,SLA target,AVAILABILITY (%),Incidents\n2025-01,99.9,99.95,1\n"
        "2025-02,99.9,99,4\n2025-03,99.9,100,0\nAverage,,99.65,",
        "Uptime report\nJan\t99.95\nFeb\t99\nMar\t100",
        "Month,Uptime,Downtime\nJan,99.95%,22 min\nFeb,99%,7 h\nMar,100%,0 s",
        "Month,Downtime (min)\nJan,21.6\nFeb,432\nMar,0\nTotal,453.6",
        "Month,downtime_seconds\nJan,1296\nFeb,25920\nMar,0",
        "Month,Downtime %\nJan,0.05\nFeb,1\nMar,0",
        "Month,Unavailability\nJan,0.05%\nFeb,1%\nMar,0%",
        "Month,Outage\nJan,0:21:36\nFeb,7:12:00\nMar,0:00:00",
        "Month,Uptime (hours)\nJan,719.64\nFeb,712.8\nMar,720",
        "Month,Available (hours)\nJan,719.64\nFeb,712.8\nMar,720",
        "Month,Downtime\nJan,21 min 36 s\nFeb,7.2 h\nMar,0",
        "Jan,21 min 36 s\nFeb,7.2 h\nMar,0 min",
        "Month,Availability,Status\nJan,99.95,up\nFeb,99,down\nMar,100,up",
    ],
)
def test_the_same_history_however_it_is_kept(text):
    assert figures(read(text)) == FIGURES


def test_files_in_other_encodings_and_workbooks(tmp_path):
    (tmp_path / "a.csv").write_bytes("Monat;Verfügbarkeit\r\nJän;99,95\r\nFeb;99\r\nMär;100\r\n".encode("utf-16"))
    write_tables(
        tmp_path / "b.xlsx",
        [OutputTable("Uptime", ("Month", "Availability"), list(zip("abc", map(Fraction, FIGURES), strict=True)))],
    )
    for name in ("a.csv", "b.xlsx"):
        assert figures(history_in_sheets(read_sheets(tmp_path / name), Frame.MONTH)) == FIGURES


def test_a_heading_can_name_the_time_frame():
    found = read("Week,Downtime (h)\n1,1.68\n2,0")
    assert (found.frame, figures(found)) == (Frame.WEEK, [Fraction("0.99"), 1])
    assert found.note == 'Read 2 weeks from the column "Downtime (h)".'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("Month,Availability", "no periods"),
        ("Jan,9x.5\nFeb,99", "cell B1"),
        ("Jan,n/a\nFeb,99\nMar,", "cell B3: it is empty"),
        ("Month,Availability\nJan,99.9\nFeb,\nMar,99", "cell B3: it is empty"),
        ("Month,Availability\nJan,outage\nFeb,99.9", "cell B2"),
        ("Month,Availability\nJan,99.9\nFeb,0.5", "cell B3.*ambiguous"),
        ("Month,Downtime\nJan,43", "no unit"),
        ("Month,Uptime web,Uptime db\nJan,99,98", "any of"),
        ("Jan,99.9,99.5\nFeb,99.9,99.7", "several columns"),
        ("a,b\nc,d", "no column"),
        ("99.9\n" * 10_030, "limit"),
    ],
    ids=range(12),
)
def test_no_period_is_skipped_or_guessed(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
