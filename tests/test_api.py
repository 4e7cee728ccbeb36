import subprocess
import sys

import pytest

import a2thos_gui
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
