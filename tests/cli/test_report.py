import csv
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest
from openpyxl import load_workbook

from tests.cli.commands import EXAMPLE, a2thos, in_own_process
from tests.reporting.samples import AWKWARD_NAMES, renamed_example, write_model
from tests.support import ANSWERS, MODELS, ROOT


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), [], []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.texts += [data.strip().replace("\u200e", "")] if data.strip() else []


def page_of(source, folder):
    outcome = a2thos("report", source, folder / "report.html")
    assert outcome.status in (0, 1), outcome.err
    return Page(folder / "report.html")


@pytest.fixture
def awkward(tmp_path):
    return write_model(tmp_path, renamed_example(AWKWARD_NAMES) | {"name": "</title><i>Q3", "currency": "<u>"})


def test_the_page_has_every_section_and_needs_nothing_else(tmp_path):
    page = page_of(EXAMPLE, tmp_path)
    for title in ("Summary", "Services", "Dependencies", "Worst cases", "Order list", "Comparison", "Assumptions"):
        assert page.texts.count(title) >= 2
    assert {"98.4%", "97.2%", "5,800 EUR", "5,100 EUR", "All cheapest"} <= set(page.texts)
    assert "That is 700 EUR more than today's contracts." in page.text
    assert page.text.count("failover is instant") == 1
    assert [value for name, value in page.attributes if name in ("href", "src") and not value.startswith("#")] == []


def test_names_stay_text_in_the_page(awkward, tmp_path):
    page = page_of(awkward, tmp_path)
    assert not page.tags & {"b", "i", "u", "script"}
    assert {*AWKWARD_NAMES.values(), "</title><i>Q3"} <= set(page.texts)


@pytest.mark.parametrize("name", ANSWERS)
def test_every_known_model_has_a_report_whose_status_is_that_of_its_targets(name, tmp_path):
    missed = any(node["met"] is False for node in ANSWERS[name]["analyse"]["nodes"].values())
    for extension in ("html", "csv"):
        assert a2thos("report", MODELS / f"{name}.a2thos", tmp_path / f"report.{extension}").status == missed


def test_out_of_reach_usage_and_scenarios_are_in_the_page(tmp_path):
    assert "the best on offer is 99.98%" in page_of(MODELS / "out-of-reach.a2thos", tmp_path).text
    assert {"Shopper", "98.12%"} <= set(page_of(ROOT / "resources/examples/web-shop.a2thos", tmp_path).texts)
    scenarios = [{"name": "Lower promise", "targets": {"Service1": 0.98, "Service2": 0.96}}]
    page = page_of(write_model(tmp_path, renamed_example({}) | {"scenarios": scenarios}), tmp_path)
    assert re.search(r"Lower promise 4,800 −300 −1,000", page.text)


def test_a_large_model_is_cut_short_in_the_page_and_whole_in_the_tables(tmp_path):
    parts = [{"id": f"part{i}", "availability": 0.999} for i in range(800)]
    services = [{"id": f"service{i}", "depends_on": [f"part{i}"], "target": 0.99} for i in range(800)]
    services[-1]["target"] = 0.9999
    source = write_model(tmp_path, {"nodes": parts + services})
    page = page_of(source, tmp_path)
    assert "Part 1: service799" in page.text
    assert "the first 300 of 800 rows" in page.text
    a2thos("report", source, tmp_path / "report.xlsx")
    assert load_workbook(tmp_path / "report.xlsx")["Services"].max_row == 801


def test_the_workbook_has_numbers_as_numbers_and_names_as_text(awkward, tmp_path):
    a2thos("report", awkward, tmp_path / "report.XLSX")
    book = load_workbook(tmp_path / "report.XLSX")
    first, second = book["Services"].iter_rows(min_row=2, values_only=True)
    assert first[:3] + first[4:] == ("<b>x</b>", 0.984, 691.2, 0.99, -259.2, "target missed", 0.98)
    assert second[0] == "=1+1"
    assert list(book["Order list"].values)[-1][6] == 5800
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_the_csv_file_starts_with_the_services_and_holds_no_formula(awkward, tmp_path):
    a2thos("report", awkward, tmp_path / "report.csv")
    rows = list(csv.reader((tmp_path / "report.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[:2] for row in rows[:3]] == [["Service", "Guaranteed"], ["<b>x</b>", "98.4%"], ["'=1+1", "97.2%"]]
    assert ["Order list"] in rows
    assert not [cell for row in rows for cell in row if cell.startswith("=")]


def test_a_pdf_needs_no_display(awkward, tmp_path):
    output = tmp_path / "report.pdf"
    assert in_own_process("report", awkward, output).status == 1
    assert output.read_bytes().startswith(b"%PDF-")
    if shutil.which("pdftotext") is None:
        pytest.skip("reading the PDF's text takes pdftotext")
    text = subprocess.run(["pdftotext", output, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    for wanted in ("<b>x</b>", "=1+1", "База данных", "98.4%", "5,800", "Assumptions", "Page 1 of"):
        assert wanted in text


def test_an_empty_model_has_a_report(tmp_path):
    assert "The model has no nodes yet." in page_of(write_model(tmp_path, {"nodes": []}), tmp_path).texts


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ("out.docx", ".html, .pdf, .xlsx or .csv"),
        ("absent/out.pdf", "there is no folder"),
        ("in.csv", "the input file"),
    ],
)
def test_a_bad_output_is_refused_and_the_input_is_kept(tmp_path, output, message):
    source, text = tmp_path / "in.csv", "name,availability\nweb,99%\n"
    source.write_text(text)
    status, out, err = a2thos("report", source, tmp_path / output)
    assert (status, out, source.read_text()) == (2, "", text)
    assert message in err
