import json
import subprocess
import sys
from fractions import Fraction

import pytest

from a2thos_gui.formats import exporting
from a2thos_gui.model.graph import Gate, Node, model_of
from tests.analysis.samples import part
from tests.cli.commands import EXAMPLE, a2thos, in_own_process
from tests.reporting.samples import chain, renamed_example, write_model
from tests.support import ANSWERS, MODELS, ROOT, public_file

NODE_KEYS = [
    *("guaranteed", "exact", "target", "met", "expected", "expected_unavailability"),
    *("missing_figures", "long_run_figures", "worst_case", "basis"),
]
EXAMPLES = ROOT / "resources" / "examples"


@pytest.mark.parametrize("name", ANSWERS)
def test_known_answers(name):
    outcome, answers = a2thos("analyse", MODELS / f"{name}.a2thos", "--json"), ANSWERS[name]["analyse"]["nodes"]
    assert list(outcome.json) == ["nodes"]
    assert outcome.json["nodes"].keys() == answers.keys()
    for node_id, answer in answers.items():
        node = outcome.json["nodes"][node_id]
        assert list(node) == NODE_KEYS
        assert (node["met"], node["exact"]) == (answer["met"], True)
        assert node["guaranteed"] == pytest.approx(answer["guaranteed"], abs=1e-15)
        assert node["expected_unavailability"] == pytest.approx(answer["expected_unavailability"], rel=1e-9, abs=0)
        assert sum(outage["share"] for outage in node["worst_case"]) == pytest.approx(1 - node["guaranteed"])
    assert outcome.status == any(answer["met"] is False for answer in answers.values())


def test_a_guarantee_prints_as_its_decimal_and_never_above_it():
    assert '"guaranteed": 0.984,' in a2thos("analyze", EXAMPLE, "--json").out
    nodes = json.loads(a2thos("analyse", MODELS / "quorum.a2thos", "--json").out, parse_float=Fraction)["nodes"]
    assert 0 <= 1 - Fraction(1, 75000) - nodes["need2"]["guaranteed"] < 1e-15


def test_all_lists_every_node_and_one_with_no_target_has_no_verdict():
    nodes = a2thos("analyse", EXAMPLE, "--all", "--json").json["nodes"]
    assert len(nodes) == 14
    assert (nodes["FW1"]["target"], nodes["FW1"]["met"]) == (None, None)


def test_the_table():
    status, out, err = a2thos("analyse", EXAMPLE)
    assert (status, err) == (1, "")
    assert (
        " ".join(out.splitlines()[2].split())
        == "Service1 98.4% 11 h 32 min 99.8604% 99% −4 h 20 min ✗ target missed 98%"
    )
    assert "a spare raises the expected figure, not the guarantee" in out


def test_missing_figures_and_long_run_means_are_named():
    missing, estimated = MODELS / "no-figure.a2thos", EXAMPLES / "cluster-recovery.a2thos"
    assert a2thos("analyse", missing, "--json").json["nodes"]["needs-it"]["missing_figures"] == ["new"]
    assert "No figure is known for new" in a2thos("analyse", missing).out
    assert a2thos("analyse", estimated, "--all", "--json").json["nodes"]["cluster"]["long_run_figures"] == ["cluster"]
    assert "long-run mean" in a2thos("analyse", estimated).out


def test_functions_and_user_classes():
    document = a2thos("analyse", EXAMPLES / "web-shop.a2thos", "--json").json
    assert document["functions"]["Pay"]["guaranteed"] == 0.969
    assert document["functions"]["Browse"]["expected"] == pytest.approx(0.992021985, abs=1e-9)
    assert document["user_classes"]["Shopper"]["guaranteed"] == 0.9812
    assert "Shopper" in a2thos("analyse", EXAMPLES / "web-shop.a2thos").out


def test_explain():
    explanation = a2thos("analyse", EXAMPLE, "--explain", "Service1", "--json").json["explanation"]
    assert (explanation["cut_set_count"], explanation["single_points"]) == (6, ["FW1"])
    assert {"Srv2", "Srv3"} in map(set, explanation["cut_sets"])
    assert explanation["gains"]["FW1"] == 0.001
    assert max(explanation["importance"], key=explanation["importance"].get) == "FW1"
    out = a2thos("analyse", EXAMPLE, "--explain", "App1").out
    assert "App1 has 2 single points of failure" in out
    assert "App1 has 3 failure combinations" in out


def test_out_of_time_the_answer_is_safe_and_standard_output_is_still_json():
    outcome = a2thos("analyse", public_file("aralia", "baobab2.xml"), "--json", "--time-limit", "0")
    (node,) = outcome.json["nodes"].values()
    assert not node["exact"]
    assert node["guaranteed"] <= 0.9058334
    assert outcome.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["absent.a2thos"], "absent.a2thos: cannot be read"),
        ([EXAMPLE, "--explain", "Servise1"], 'did you mean "Service1"'),
        ([EXAMPLE, "--time-limit", "-1"], "not a number of seconds"),
        ([EXAMPLE, "--time-limit", "nan"], "not a number of seconds"),
    ],
)
def test_bad_input(words, message):
    status, out, err = a2thos("analyse", *words, "--json")
    assert (status, out) == (2, "")
    assert message in err


def test_an_empty_model(tmp_path):
    path = write_model(tmp_path, {"nodes": []})
    assert a2thos("analyse", path)[:2] == (0, "The model has no nodes.\n")
    assert a2thos("analyse", path, "--json").json == {"nodes": {}}


def test_a_deep_chain_as_a_table(tmp_path):
    outcome = a2thos("analyse", write_model(tmp_path, chain(3000)), "--all")
    assert outcome.out.splitlines()[2].split()[:2] == ["n0", "99.7%"]


def test_any_name_on_a_console_that_knows_only_ascii(tmp_path):
    path = write_model(tmp_path, renamed_example({"Service1": "決済", "Service2": "[red]é"}))
    status, out, err = in_own_process("analyse", path, PYTHONIOENCODING="ascii")
    assert (status, err) == (1, "")
    assert r"\u6c7a\u6e08" in out
    assert r"[red]\xe9" in out
    assert "x target missed" in out
    assert list(in_own_process("analyse", path, "--json", PYTHONIOENCODING="ascii").json["nodes"]) == ["決済", "[red]é"]


def test_json_stops_listing_worst_cases_before_a_deep_model_fills_the_memory(tmp_path, monkeypatch):
    monkeypatch.setattr("a2thos_gui.reporting.json_output.MOST_NAMES", 60)
    rows = [f"n{number},n{number - 1},99.9%" for number in range(1, 50)]
    (path := tmp_path / "chain.csv").write_text("\n".join(["name,depends on,sla", "n0,,99.9%", *rows]))
    outcome = a2thos("analyse", path, "--all", "--json", "--explain", "n40")
    nodes = outcome.json["nodes"]
    assert {name: len(it["worst_case"]) for name, it in nodes.items() if it["worst_case"]} == {"n40": 41, "n49": 50}
    assert (nodes["n9"]["guaranteed"], nodes["n9"]["missing_figures"], nodes["n9"]["worst_case"]) == (0.99, [], None)
    assert "48 nodes" in outcome.err


def test_json_names_causes_periods_hours_and_losses():
    def nodes(name):
        return a2thos("analyse", MODELS / "version-2" / f"{name}.a2thos", "--json").json["nodes"]

    same = nodes("staggered-windows")["same"]
    assert same["worst_period"] == {"days": 29, "first_weekday": "Sunday", "minutes": 29 * 1440}
    window, failure = same["worst_case"]
    assert window["causes"] == {"a": "window", "b": "window"}
    assert window["share"] * same["worst_period"]["minutes"] == pytest.approx(20 * 60)
    assert "causes" not in failure
    assert nodes("office-hours")["payroll"]["service_hours"] == ["Mon-Fri 08:00-18:00"]
    shop = nodes("common-cause")["shop"]
    assert shop["basis"] == "expected"
    assert shop["independent_unavailability"] < shop["expected_unavailability"]
    shop = nodes("costly-downtime")["shop"]
    assert shop["expected_loss"] == pytest.approx(2000 * 720 * shop["expected_unavailability"], abs=0.01)


def test_doubts_and_uncovered_hours_show_in_every_form(tmp_path):
    line = {"id": "line", "availability": 0.999, "terms": {"covered_hours": ["Mon-Fri 08:00-18:00"]}}
    shop = {"id": "shop", "depends_on": ["line"], "doubts": ["One arrow was loose."]}
    path = write_model(tmp_path, {"version": 2, "nodes": [shop, line], "doubts": ["A sheet was skipped."]})
    as_json, report = a2thos("analyse", path, "--json"), a2thos("report", path, tmp_path / "report.csv")
    assert [(it["kind"], it["node"]) for it in as_json.json["cautions"]] == [
        ("doubt", None),
        ("doubt", "shop"),
        ("uncovered", "line"),
    ]
    for text in (a2thos("analyse", path).out, as_json.err, report.err, (tmp_path / "report.csv").read_text("utf-8")):
        assert "Doubt: A sheet was skipped." in text
        assert "Doubt (shop): One arrow was loose." in text
        assert "Hours not covered (line)" in text


def test_without_a_choice_there_is_no_cost_of_any_kind():
    document = a2thos("optimise", MODELS / "out-of-reach.a2thos", "--json").json
    assert [document[key] for key in ("cost", "downtime_cost", "total_cost")] == [None] * 3


@pytest.mark.parametrize("suffix", [".a2thos", ".xml"])
def test_it_loads_nothing_that_it_does_not_need(suffix, tmp_path):
    # Parts are shared here, so the expected figure takes a BDD.
    pairs = [Node(a + b, gate=Gate.OR, depends_on=(a, b)) for a, b in ("ab", "bc", "cd", "de", "ea")]
    ring = [*map(part, "abcde"), *pairs, Node("ring", depends_on=tuple(it.id for it in pairs))]
    exporting.write_model(model_of(ring), path := tmp_path / f"ring{suffix}")
    program = "import sys; from a2thos_gui.cli.main import main; main(); print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", program, "analyse", path], capture_output=True, text=True, check=True)
    loaded = set(done.stderr.split())
    assert "a2thos_gui.analysis.bdd.builder" in loaded
    libraries = {"PySide6", "numpy", "scipy", "ortools", "rich", "multiprocessing", "importlib.metadata", "logging"}
    ours = {"optimisation", "replay", "ui", "cli.convert", "cli.window", "formats.spreadsheets.reader"}
    assert not loaded & (libraries | {f"a2thos_gui.{name}" for name in ours})
