"""The steps of the self-test. Between them they touch every shipped file and every library with a compiled part."""

import importlib
import json
import pkgutil
import tempfile
import time
import zoneinfo
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from fractions import Fraction
from pathlib import Path

from PySide6.QtCore import QLoggingCategory
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication

import a2thos_gui
from a2thos_gui.controller.jobs import wait_for_workers
from a2thos_gui.resources import resource_path
from a2thos_gui.ui.app import create_application, use_settings_folder
from a2thos_gui.ui.icons import application_icon
from a2thos_gui.ui.window import MainWindow

_SECONDS_A_STEP = 120
_EXAMPLE = resource_path("examples", "running-example.a2thos")
_PUBLISHED_GUARANTEES = [Fraction("0.984"), Fraction("0.972")]
_CHEAPEST_COST = 5800
_SAMPLES = resource_path("self-test", "models")
"""One small model, a shop that needs a database, in each format that can be read."""
_GUARANTEE_WITH_TERMS = Fraction("0.99") - Fraction(4, 168)
"""99% a week, less four hours of maintenance."""


def steps() -> Iterator[str]:
    """Yields the name of each step before taking it. A step that fails raises."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield "loading the solvers"
        importlib.import_module("a2thos_gui.optimisation.queries.cheapest")
        yield "opening the window"
        use_settings_folder(Path(folder))
        create_application()
        # The off-screen plug-in would remark on each thing that only a real screen can do.
        QLoggingCategory.setFilterRules("default.warning=false")
        window = MainWindow()
        window.show()
        try:
            yield from _in_the_window(window)
        finally:
            window.workspace.document.undo_stack.setClean()
            window.close()
            wait_for_workers(_SECONDS_A_STEP)
        yield from _beside_the_window(Path(folder))
        yield from _loaded_on_demand()


def _in_the_window(window: MainWindow) -> Iterator[str]:
    workspace = window.workspace
    notices: list[str] = []
    workspace.notice.connect(notices.append)

    def wait_until(done: Callable[[], object]) -> None:
        deadline = time.monotonic() + _SECONDS_A_STEP
        while not (workspace.jobs.idle and done()):
            if notices or workspace.results.error or time.monotonic() > deadline:
                raise RuntimeError(" ".join(notices) or workspace.results.error or "no answer came")
            QApplication.processEvents()
            time.sleep(0.005)

    _expect("a shipped icon is blank", application_icon().pixmap(32).isNull(), False)
    yield "analysing the example"
    workspace.document.reset(a2thos_gui.load(_EXAMPLE))
    wait_until(lambda: workspace.results.nodes)
    results = [workspace.results.nodes[name] for name in workspace.model.services]
    _expect("the guarantees", [result.guaranteed for result in results], _PUBLISHED_GUARANTEES)
    _expect("an expected figure is missing", any(result.expected is None for result in results), False)
    yield "optimising the example"
    next(action for action in window.findChildren(QAction) if action.iconText() == "Optimise").trigger()
    wait_until(lambda: workspace.view.preview)
    workspace.apply_preview()
    wait_until(lambda: not workspace.results.stale)
    _expect("the chosen levels meet every target", workspace.results.analysis.all_met, True)


def _beside_the_window(folder: Path) -> Iterator[str]:
    from a2thos_gui.formats.opening import read_model
    from a2thos_gui.reporting.options import ReportOptions
    from a2thos_gui.reporting.saving import save_report
    from a2thos_gui.runtime.control import Control
    from a2thos_gui.scene.layout import graphviz
    from a2thos_gui.ui.printing.report_pdf import report_pdf
    from a2thos_gui.usage.engine import analyse_usage

    yield "reading the examples, the schema and the manual"
    for path in resource_path("examples").glob("*.a2thos"):
        model = a2thos_gui.load(path)
        a2thos_gui.analyse(model)
        analyse_usage(model)
    for path in resource_path("examples", "imports").iterdir():
        read_model([path])
    json.loads(resource_path("schema", "a2thos-2.schema.json").read_bytes())
    resource_path("docs", "index.md").read_bytes()
    yield "arranging a drawing"
    model = a2thos_gui.load(_EXAMPLE)
    centres = graphviz.lay_out_in_subprocess(graphviz.source_of(model), Control().limited(_SECONDS_A_STEP))
    _expect("the number of nodes placed", len(centres or ()), len(model.nodes))
    yield "writing the reports"
    for suffix in ("html", "pdf", "xlsx"):
        data = save_report(model, ReportOptions(model.name), folder / f"report.{suffix}", Control(), report_pdf)
        _expect("the cheapest cost", data.optimisation and data.optimisation.cost, _CHEAPEST_COST)


def _loaded_on_demand() -> Iterator[str]:
    from a2thos_gui.formats.opening import read_model
    from a2thos_gui.formats.outage_logs.reader import read_logs

    yield "analysing a contract's terms"
    model = a2thos_gui.load(_SAMPLES / "terms.a2thos")
    _expect("the guarantee", a2thos_gui.analyse(model).nodes["shop"].guaranteed, _GUARANTEE_WITH_TERMS)
    yield "reading an outage log in its time zone"
    # Windows has no zones of its own, so it is those of tzdata that must be there.
    zoneinfo.reset_tzpath([])
    zoneinfo.ZoneInfo.clear_cache()
    (outage,) = read_logs([resource_path("self-test", "outages.csv")], model).outages
    zoneinfo.reset_tzpath()
    _expect("the hour in UTC of a summer noon in Amsterdam", datetime.fromtimestamp(outage.start, UTC).hour, 10)
    for path in sorted(_SAMPLES.iterdir()):
        yield f"reading {path.name}"
        _expect("what the shop needs", read_model([path]).model.nodes["shop"].depends_on, ("database",))
    yield "loading every other module"
    for module in pkgutil.walk_packages(a2thos_gui.__path__, "a2thos_gui."):
        if module.name != "a2thos_gui.__main__":
            importlib.import_module(module.name)


def _expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise RuntimeError(f"{what}: {found}, where {wanted} is right")
