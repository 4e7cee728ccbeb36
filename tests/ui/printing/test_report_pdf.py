import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from a2thos_gui.reporting.document import Bullets, Heading, Paragraph, ReportDocument, Section
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.reporting.table import Cell, Column, ColumnKind, Table
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.ui.printing.report_pdf import report_pdf


def outline(*blocks):
    return ReportDocument("Report", "Title", "Subtitle", [Section("Section", blocks)], "Maker")


def pages_of(*blocks):
    return text_pages(outline(*blocks))


def text_pages(document):
    if shutil.which("pdftotext") is None:
        pytest.skip("reading the PDF's text takes pdftotext")
    data = report_pdf(document, Control())
    text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=data, capture_output=True, check=True).stdout
    return text.decode().split("\f")[:-1]


def test_a_long_table_loses_no_row_and_repeats_its_heading():
    rows = [(Cell(f"row{i} " + "long words " * (i % 30)), Cell(f"{i:,}.99%")) for i in range(150)]
    pages = pages_of(Table("", (Column("Name"), Column("Share", ColumnKind.SHARE)), rows))
    assert len(pages) > 3
    assert all("Share" in page and f"of {len(pages)}" in page for page in pages)
    assert re.findall(r"row(\d+) .* \1\.99%", "".join(pages)) == [str(i) for i in range(150)]


def test_text_longer_than_a_page_runs_on():
    words = " ".join(f"w{i}" for i in range(1500))
    assert len(re.findall(r"w\d+", "".join(pages_of(Paragraph(words), Bullets([words], warning=True))))) == 3000


def test_a_heading_goes_with_its_wide_picture_to_a_page_of_their_own():
    pages = pages_of(Bullets(["before"]), Heading("Wide"), Picture("", "#ffffff", 3000, 500), Paragraph("after"))
    assert [[word for word in ("before", "Wide", "after") if word in page] for page in pages] == [
        ["before"],
        ["Wide"],
        ["after"],
    ]


def test_a_long_summary_is_set_smaller_to_stay_on_its_page():
    summary = Section("Summary", [Paragraph(f"line {i}") for i in range(50)], one_page=True)
    pages = text_pages(replace(outline(), sections=[summary, Section("Next", [Paragraph("after")])]))
    assert [("line 49" in page, "after" in page) for page in pages] == [(True, False), (False, True)]


def test_a_wide_table_is_set_smaller_and_breaks_no_word():
    columns = (*(Column("Share", ColumnKind.SHARE) for _ in range(9)), Column("Verdict"))
    [page] = pages_of(Table("", columns, [(*[Cell("99.99999%")] * 9, Cell("met (guaranteed)"))]))
    assert (page.count("99.99999%"), page.count("(guaranteed)")) == (9, 1)


def test_cancel():
    control = Control()
    control.cancel()
    with pytest.raises(Cancelled):
        report_pdf(outline(Paragraph("text")), control)
