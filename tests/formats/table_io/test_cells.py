from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.encoding import read_text
from a2thos_gui.formats.table_io import cells
from a2thos_gui.formats.table_io.rows import read_sheets, rows_of_text
from a2thos_gui.formats.table_io.writer import OutputTable, write_tables
from a2thos_gui.periods.frames import Frame


@pytest.mark.parametrize(
    ("text", "price"),
    [
        *[(it, "1400") for it in ("1.400 €", "€1.400", "$1,400", "1 400", "1'400 CHF", "1.400,-", "EUR 1400", "1.4e3")],
        *[(it, "1400.5") for it in ("1,400.50", "1.400,50 €", "1\u202f400,5", "£1400.5")],
        ("0,125", "0.125"),
        ("1.234.567", "1234567"),
        ("12,34,567", "1234567"),
        ("1234.567", "1234.567"),
    ],
)
def test_prices(text, price):
    assert cells.parse_price(text) == Decimal(price)


@pytest.mark.parametrize("text", ["1.400", "1,400", "$1.400", "1,400 €"])
def test_an_ambiguous_price_is_refused_until_the_mark_is_known(text):
    with pytest.raises(InputError, match="ambiguous"):
        cells.parse_price(text)
    assert {cells.parse_price(text, mark) for mark in ".,"} == {1400, Decimal("1.4")}


@pytest.mark.parametrize("text", ["", "-5", "NaN", "1.4k", "1,40,0", "12 34", "900-1000", "50%", "1.2.3"])
def test_what_is_no_price_is_refused(text):
    with pytest.raises(InputError, match="not a price"):
        cells.parse_price(text)


@pytest.mark.parametrize(
    ("column", "mark"),
    [
        (["1.400", "12,50"], ","),
        (["1.400", "12.50"], "."),
        (["1.400", "0.900"], "."),
        (["1.400", "900"], ","),
        (["1.400", "2"], None),
        (["1.400", "1300"], None),
        (["1.400", "1.300"], None),
        (["1.400", "12.50", "12,50"], None),
        (["1.400", cells.Number("12.5")], None),
    ],
)
def test_the_rest_of_the_column_settles_the_mark(column, mark):
    assert cells.decimal_mark_of(column) == mark


@pytest.mark.parametrize("text", ["6", "6.0", "6 servers", "6+", "6 or more", "≥ 6", "6–10", ">5", "From 6 units"])
def test_quantities(text):
    assert cells.parse_quantity(text) == 6


@pytest.mark.parametrize("text", ["up to 5", "5 or fewer", "6k", "2.5", "some", "6 x 4"])
def test_what_is_no_least_quantity_is_refused(text):
    with pytest.raises(InputError, match="not a quantity"):
        cells.parse_quantity(text)


def test_a_bare_one_among_percentages_is_ambiguous():
    assert cells.parse_column_figure("1", Frame.MONTH, cells.counts_in_percent(["0.99", "1"])) == 1
    with pytest.raises(InputError, match="ambiguous"):
        cells.parse_column_figure("1", Frame.MONTH, cells.counts_in_percent(["99.9", "1"]))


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
