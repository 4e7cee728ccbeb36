import pkgutil
import subprocess
import sys
from datetime import date, datetime
from fractions import Fraction

import pytest

import a2thos_gui
from a2thos_gui import replay, report
from tests.support import MODELS, ROOT, known_model


def test_the_public_names():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    for name in a2thos_gui.__all__:
        assert getattr(a2thos_gui, name).__name__ == name and f"`{name}" in page


def test_importing_loads_nothing_heavy():
    heavy = "{'PySide6', 'ortools', 'networkx', 'numpy', 'scipy', 'highspy'}"
    program = f"import sys; from a2thos_gui import *; assert not {heavy} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_frontier_rises_to_the_optimum():
    model = known_model("running-example")
    found = a2thos_gui.frontier(model, "Service2")
    assert found.complete and [point.cost for point in found.points] == [5300, 5600, 5800]
    with pytest.raises(a2thos_gui.InputError, match='did you mean "Service2"'):
        a2thos_gui.frontier(model, "service2")


def test_results_give_the_figures_of_terms_and_of_spares():
    analysis = a2thos_gui.analyse(known_model("version-2/maintenance"))
    causes = {it for node in analysis.nodes.values() for outage in node.worst_case for it in outage.causes.values()}
    assert causes and causes <= {"maintenance", "maintenance window", "uncovered hours"}
    assert {node.basis for node in analysis.nodes.values()} == {"guaranteed"}
    periods = [node.worst_period for node in analysis.nodes.values() if node.worst_period]
    assert periods and all(28 <= (it.end - it.start).days <= 31 for it in periods)
    best = a2thos_gui.optimise(known_model("version-2/how-many"))
    assert best.left_out and best.total_cost == best.cost + best.downtime_cost


def test_the_whole_loop_loads_no_qt(tmp_path):
    program = f"""
import sys, a2thos_gui as api
model = api.load({str(MODELS / "three-nines.a2thos")!r})
api.save(api.apply_choice(model, api.optimise(model)), sys.argv[1])
assert not [name for name in sys.modules if "PySide" in name]
"""
    subprocess.run([sys.executable, "-c", program, tmp_path / "signed.a2thos"], check=True)
    assert a2thos_gui.analyse(a2thos_gui.load(tmp_path / "signed.a2thos")).nodes["service"].met


def test_bad_requests_are_named():
    model = known_model("out-of-reach")
    with pytest.raises(a2thos_gui.InputError, match='no node "servce"; did you mean "service"'):
        a2thos_gui.analyse(model, ["servce"])
    with pytest.raises(a2thos_gui.InputError, match="infeasible"):
        a2thos_gui.apply_choice(model, a2thos_gui.optimise(model))


def test_an_import_tells_what_it_could_not_know():
    compose = next((ROOT / "resources" / "examples" / "imports").glob("*.y*ml"))
    with pytest.warns(UserWarning, match="no figure is known"):
        model = a2thos_gui.load(compose)
    assert {result.guaranteed for result in a2thos_gui.analyse(model).nodes.values()} == {0}


SHOP = {
    "nodes": [
        {"id": "shop", "depends_on": ["web", "db"], "target": 0.998},
        {"id": "web", "availability": 0.999},
        {"id": "db", "availability": 0.999},
    ]
}


@pytest.fixture
def log(tmp_path):
    rows = ["part,start,end", "web,04/06/2024 10:00,04/06/2024 12:00", "db,04/06/2024 11:30,04/06/2024 12:10"]
    (tmp_path / "log.csv").write_text("\n".join([*rows, "printer,04/06/2024 09:00,04/06/2024 09:05"]))
    return tmp_path / "log.csv"


def test_a_log_is_replayed(log):
    with pytest.warns(UserWarning, match="printer"):
        result = replay(a2thos_gui.from_dict(SHOP), log, date_order="day-first", last_day=datetime(2024, 7, 9, 12))
    june, july = result.periods
    assert (june.dates.start, june.dates.end) == (date(2024, 6, 1), date(2024, 7, 1))
    shop = june.nodes["shop"]
    assert (shop.achieved, shop.down_minutes, shop.met) == (1 - Fraction(130, 43200), 130, False)
    assert july.nodes["shop"].met and not result.all_met and result.unmatched == {"printer": 1}
    [broken] = result.breaches
    assert (broken.name, broken.kind, broken.dates, broken.certain) == ("web", "SLA", june.dates, True)
    assert (broken.promised, broken.achieved) == (Fraction("0.999"), 1 - Fraction(120, 43200))
    assert result.common_cause["shop"].share == 0  # Overlap only helps a node that needs both.
    assert result.parts["db"].measured == 1 - Fraction(40, 61 * 1440)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "log.csv"),
        ({"logs": []}, "at least one"),
        ({"logs": ["missing.csv"]}, "missing.csv"),
        ({"date_order": "dmy"}, "day-first"),
        ({"log_time_zone": "Europe/Amsterdm"}, "Europe/Amsterdam"),
        ({"first_day": "2024-01"}, "first_day: expected a datetime.date"),
        ({"date_order": "day-first", "nodes": "shopp"}, 'did you mean "shop"'),
    ],
)
def test_a_bad_replay_is_named(log, arguments, message):
    with pytest.raises(a2thos_gui.InputError, match=message):
        replay(a2thos_gui.from_dict(SHOP), **{"logs": log} | arguments)


def test_a_thread_writes_a_pdf_with_no_display_and_no_qt_in_the_program(tmp_path, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    program = f"""
import sys, concurrent.futures, a2thos_gui
from a2thos_gui import report
concurrent.futures.ThreadPoolExecutor().submit(report, a2thos_gui.from_dict({SHOP}), sys.argv[1]).result()
assert "PySide6" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program, tmp_path / "shop.pdf"], check=True)
    assert (tmp_path / "shop.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("frozen", [False, True])
def test_a_report_has_its_title(tmp_path, monkeypatch, frozen):
    monkeypatch.setattr(sys, "frozen", frozen, raising=False)
    monkeypatch.chdir(tmp_path)
    report(a2thos_gui.load(ROOT / "tests" / "formats" / "version-2.a2thos"), "out.html", title="Q3 <review>")
    assert "Q3 &lt;review&gt;" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "message"), [("out.docx", "ends in .html"), ("no/out.pdf", "there is no folder")])
def test_a_report_that_cannot_be_written_is_refused(tmp_path, name, message):
    with pytest.raises(a2thos_gui.InputError, match=message):
        report(a2thos_gui.from_dict(SHOP), tmp_path / name)


def test_no_module_has_a_public_name():
    """Importing it would put the module in the place of the function."""
    assert not {module.name for module in pkgutil.iter_modules(a2thos_gui.__path__)} & set(a2thos_gui.__all__)
