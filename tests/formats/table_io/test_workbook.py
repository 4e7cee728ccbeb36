import io
import re
import zipfile

import openpyxl
import pytest

from a2thos_gui.formats.table_io.workbook import read_workbook
from a2thos_gui.runtime.control import Control
from tests.formats.importing_support import imported, warned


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
