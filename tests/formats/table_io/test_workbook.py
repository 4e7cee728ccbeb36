import io
import re
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.table_io.number_formats import shown_value
from a2thos_gui.formats.table_io.reader import read_sheets
from a2thos_gui.formats.table_io.workbook import read_workbook
from a2thos_gui.runtime.control import Control
from tests.formats.importing_support import imported, warned
from tests.formats.spreadsheets.sheet_support import AS_KEPT


def saved(book):
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_not_imported_and_the_user_is_told(tmp_path, state):
    book = openpyxl.Workbook()
    old = book.create_sheet("Last year")
    old.sheet_state = state
    for sheet, name in ((book.active, "db"), (old, "retired")):
        sheet.append(["name", "availability"])
        sheet.append([name, "99%"])
    result = imported(tmp_path, "nodes.xlsx", saved(book))
    assert list(result.model.nodes) == ["db"]
    assert warned(result, "hidden", "Last year")


@pytest.mark.parametrize(("number", "number_format"), [(0.995, "0.0%"), (99.5, '0.0"%"'), (99.5, "0.0\\%")])
def test_a_percent_sign_that_is_only_shown_does_not_scale_the_number(number, number_format):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, number).number_format = number_format
    assert read_workbook(saved(book), Control())[0].rows[0].cells[0].rstrip("%") == "99.5"


def test_rows_beyond_the_size_that_a_sheet_states_are_read():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name in "abc":
        book.active.append([name, "x"])
    with zipfile.ZipFile(io.BytesIO(saved(book))) as source, zipfile.ZipFile(data, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, re.sub(rb'dimension ref="[^"]*"', b'dimension ref="A1:A1"', source.read(name)))
    assert [row.cells for row in read_workbook(data.getvalue(), Control())[0].rows] == [[it, "x"] for it in "abc"]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.75, '0.00" h"', "0.75 h"),
        (1.234, '0\\ "€/month"', "1.2340 €/month"),
        (7, '"SRV-"000', "SRV-007"),
        (950, "#,##0.00\\ [$€-407];[Red]\\-#,##0.00\\ [$€-407]", "950"),
        (0, '_($* #,##0.00_);_($* \\(#,##0.00\\);_($* "-"??_);_(@_)', "-"),
        (0, '0;-0;"free"', "free"),
        (0, "0.00", "0"),
        (5, ";;;", ""),
        (1500, "0.00E+00", "1500"),
        (5, '[>100]0" kg";0', "5"),
        (0.999, '"≥ "0.0%', "99.9%"),
        (timedelta(hours=26), "[h]:mm", "26:00:00"),
        (datetime(2026, 1, 2, 3, 4, 4, 999_999), "", "2026-01-02 03:04:05"),
    ],
)
def test_a_value_is_read_as_its_format_shows_it(value, number_format, text):
    assert shown_value(value, number_format) == text


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_dates_and_times_are_iso_text_and_hidden_rows_are_marked_not_dropped(suffix):
    services, _, changes = read_sheets(AS_KEPT / f"looks.{suffix}")
    assert [row.cells[:2] for row in changes.rows[1:]] == [["2026-01-02 03:04:05", "13:04:05"], ["2026-03-01", ""]]
    assert (services.rows[6].cells[0], services.looks.hidden_rows) == ("Tape", {7})


def ods(rows, head=""):
    spaces = (f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"' for it in ("office", "table", "text"))
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(
            "content.xml", f"{head}<office:body {' '.join(spaces)}><table:table>{rows}</table:table></office:body>"
        )
    return data.getvalue()


def repeated(rows, columns, content=""):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}">{content}</table:table-cell>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def test_empty_repeats_in_ods_cost_nothing():
    (sheet,) = read_workbook(ods(repeated(10**5, 10**9) + repeated(2, 2, "<text:p>a<text:s/>b</text:p>")), Control())
    assert [(row.number, row.cells) for row in sheet.rows] == [(100_001, ["a b"] * 2), (100_002, ["a b"] * 2)]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (ods(repeated(1, 10**9, "<text:p>a</text:p>")), "limit of 20,000,000 cells"),
        (ods(repeated(10**6, 1000, "<text:p>a</text:p>")), "limit of 20,000,000 cells"),
        (ods(repeated(1, 1, "<text:p>&a;</text:p>"), '<!DOCTYPE x [<!ENTITY a "b">]>'), "damaged"),
        ((AS_KEPT / "looks.xls").read_bytes()[:3000], "damaged|no workbook"),
    ],
    ids=range(4),
)
def test_a_workbook_past_the_limits_or_damaged_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        read_workbook(data, Control())
