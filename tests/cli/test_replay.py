import csv
import json

import pytest
from openpyxl import load_workbook

from a2thos_gui.cli.main import main
from tests.support import ROOT, public_file

LOGS = ROOT / "tests" / "inputs" / "logs"
SHOP, PLAIN = LOGS / "shop.a2thos", LOGS / "plain.csv"


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main(list(map(str, words)))
        printed = capsys.readouterr()
        return status, json.loads(printed.out) if "--json" in words and printed.out else printed.out + printed.err

    return run


@pytest.fixture
def with_terms(tmp_path):
    """web is excused for 30 of its 90 minutes in January, and a joint SLA covers both parts."""
    document = json.loads(SHOP.read_text()) | {"version": 2, "groups": [{"name": "Host", "nodes": ["web"]}]}
    document["nodes"][1]["terms"] = {"maintenance_windows": ["Fri 11:00-12:00"]}
    document["joint_slas"] = [{"name": "Both", "parts": ["web", "db"], "needed": 2, "availability": 0.9995}]
    (path := tmp_path / "terms.a2thos").write_text(json.dumps(document))
    return path


def test_the_json_of_a_missed_month(run):
    status, found = run("replay", SHOP, PLAIN, LOGS / "incidents.json", "--json")
    assert status == 1
    assert found["periods"][0] == {
        "start": "2024-01-01",
        "nodes": {"shop": {"achieved": pytest.approx(1 - 135 / 44640), "down_minutes": 135, "met": False}},
    }
    assert [(it["part"], it["start"]) for it in found["broken"]] == [("web", "2024-01-01"), ("db", "2024-01-01")]
    assert found["below_guarantee"][0]["because"] == ["web", "db"] and found["common_cause"] == {"shop": 1}


def test_the_span_the_zone_and_all_nodes(run):
    status, found = run("replay", SHOP, PLAIN, "--from", "2024-02", "--to", "2024-03", "--all", "--json")
    assert (status, [list(it["nodes"]) for it in found["periods"]]) == (0, [["shop", "web", "db"]] * 2)
    assert run("replay", SHOP, PLAIN, "--time-zone", "Asia/Tokyo", "--json")[1]["time_zone"] == "Asia/Tokyo"
    assert run("replay", SHOP, PLAIN, "--time-zone", "Tokio")[0] == 2


def test_names_that_match_nothing_are_listed_and_can_be_matched(run, tmp_path):
    (log := tmp_path / "log.csv").write_text(
        "part,start,end\npg,2024-01-05 10:00,\nweb,2024-01-05 11:00,2024-01-05 11:01"
    )
    status, text = run("replay", SHOP, log)
    assert status == 0 and '"pg"' in text and 'No outage recorded for "db"' in text
    text = run("replay", SHOP, log, "--match", "pg=db")[1]
    assert "1 h 1 min" in text and "still open (log.csv, row 2)" in text


def test_a_claim_has_one_supplier_s_outages_and_terms(run, with_terms, tmp_path):
    run("replay", with_terms, PLAIN, "--claim", claim := tmp_path / "claim.csv", "--supplier", "host")
    headings, breach, outage, *rest = csv.reader(claim.read_text(encoding="utf-8-sig").splitlines())
    assert headings[1] == "From (UTC)" and "db" not in str(rest)
    assert breach[:6] == ["web", "2024-01-01", "2024-01-31", "90", "60", "44.64"] and "Fri 11:00-12:00" in breach[-1]
    assert outage == ["", "2024-01-05 10:00", "2024-01-05 11:30", "90", "60", "", "", "plain.csv, row 2"]
    assert run("replay", with_terms, PLAIN, "--claim", claim, "--supplier", "nobody")[0] == 2
    assert run("replay", with_terms, claim, "--claim", claim)[0] == 2


def test_joint_slas_have_a_key_of_their_own(run, with_terms):
    found = run("replay", with_terms, PLAIN, "--json")[1]
    assert [(it["name"], it["down_minutes"], it["excused_minutes"]) for it in found["broken_joint_slas"]] == [
        ("Both", 135, 30)
    ]
    assert [it["part"] for it in found["broken"]] == ["web", "db"]


def test_the_report_gets_its_sections(run, with_terms, tmp_path):
    assert run("report", with_terms, page := tmp_path / "report.html", "--log", PLAIN)[0] == 1
    assert all(it in page.read_text(encoding="utf-8") for it in ("What happened", "by supplier", "plain.csv, row 2"))
    run("report", with_terms, book := tmp_path / "report.xlsx", "--log", PLAIN)
    assert {"Each month", "Claim, Host", "Claim, db", "Claim, Both"} <= set(load_workbook(book).sheetnames)


def test_a_real_log_read_from_its_file(run):
    found = run("replay", *(public_file("outages", f"github.{it}") for it in ("a2thos", "csv")), "--json")[1]
    assert (len(found["periods"]), sum(it["nodes"]["either"]["down_minutes"] for it in found["periods"])) == (51, 3878)
    assert found["common_cause"] == {"release": 0, "either": pytest.approx(0.9113, abs=5e-5)}
