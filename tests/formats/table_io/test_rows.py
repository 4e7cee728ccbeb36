from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.encoding import read_text
from a2thos_gui.formats.table_io.reader import read_sheets
from a2thos_gui.formats.table_io.rows import rows_of_text
from a2thos_gui.formats.table_io.writer import OutputTable, write_tables


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("99,9\n99,5\n", [["99,9"], ["99,5"]]),
        ("1,99.9\n2,99.5", [["1", "99.9"], ["2", "99.5"]]),
        ("a;99,9\r\n\r\nb;99,5", [["a", "99,9"], ["b", "99,5"]]),
        ("a, b\t1,5\nc\t2", [["a, b", "1,5"], ["c", "2"]]),
        ('a, "b\nc",,\r', [["a", "b\nc"]]),
        ("sep=|\na,b|c", [["a,b", "c"]]),
    ],
)
def test_rows_of_text(text, rows):
    assert [row.cells for row in rows_of_text(text)] == rows


def test_an_unclosed_quote_names_its_row():
    with pytest.raises(InputError, match="row 2"):
        rows_of_text('a,b\nc,"d\ne,f\n')


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *[("Büro Zürich, Señal", it) for it in ("cp1252", "mac_roman", "cp850", "utf-16", "utf-16-be", "utf-8-sig")],
        ("1.400\xa0€", "cp1252"),
        ("Łódź, Příliš", "cp1250"),
        ("База данных", "cp1251"),
        ("データベース", "cp932"),
        ("数据库", "gbk"),
    ],
)
def test_encodings(text, encoding):
    warnings = []
    assert read_text(text.encode(encoding), warn=warnings.append) == text
    assert bool(warnings) != encoding.startswith("utf")


def test_one_stray_byte_does_not_garble_a_utf8_file():
    with pytest.raises(InputError, match="line 2"):
        read_text("Büro, Café\n".encode() + b"No\xebl")


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_written_text_stays_text(tmp_path, suffix):
    texts = ["=1+1", "+a", "-b", "@c", "'=d", "'e", "#N/A", "007", "bell\x07"]
    path = tmp_path / f"table.{suffix}"
    write_tables(path, [OutputTable("a/b", ["text", "figure"], [[text, 1 - Fraction(1, 3 * 10**9)] for text in texts])])
    rows = read_sheets(path)[0].rows[1:]
    assert [row.cells for row in rows] == [[text, "99.999999966666%"] for text in texts]
    if suffix == "xlsx":
        import openpyxl

        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["A"]} == {"s"}
    else:
        assert not any(line.startswith(tuple("=+-@")) for line in path.read_text(encoding="utf-8-sig").splitlines())
