"""Checks that all that a window shows as current is what the engines give afresh for its model."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.controller.engine_query import EngineQuery
from a2thos_gui.estimates.figures import without_failing_estimates
from a2thos_gui.formats import model_file
from a2thos_gui.model.choice import apply_choice
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.result import Optimisation, Status
from a2thos_gui.reporting.services import guarantee_cell
from a2thos_gui.reporting.table import share_cell
from a2thos_gui.reporting.worst_case import worst_case_sentence
from a2thos_gui.usage.engine import analyse_usage
from tests.ui.driving import settle


def check(window):
    for _ in range(3):  # One answer can raise the next question.
        settle(window)
    workspace = window.workspace
    assert model_file.loads(model_file.dumps(workspace.model)) == workspace.model
    if workspace.document.path is not None and not workspace.document.modified:
        assert window.files.storage.changed_on_disk or model_file.load(workspace.document.path) == workspace.model
    assert window.minimumSizeHint().width() <= 1280
    for label in window.findChildren(QLabel):
        assert label.textFormat() is Qt.TextFormat.PlainText or "<b>x" not in label.text()
    assert not workspace.results.error
    model = without_failing_estimates(workspace.model)[0]
    _check_preview(workspace, model)
    _check_optimum(workspace, model)
    if not workspace.results.stale and all(result.exact for result in workspace.results.nodes.values()):
        fresh = analyse(model, model.nodes).nodes
        assert _figures(workspace.results.nodes) == _figures(fresh)
        _check_nodes(window, fresh)
        _check_tab(window, model, fresh)


def _figures(results):
    return {node_id: (it.guaranteed, it.target, it.basis, it.left_out) for node_id, it in results.items()}


def _check_preview(workspace, model):
    if (preview := workspace.view.preview) is not None and preview.choice is not None:
        chosen, _ = without_failing_estimates(apply_choice(workspace.model, preview.choice))
        fresh = analyse(chosen, model.nodes).nodes
        exact = {node_id: result for node_id, result in preview.results.items() if result.exact}
        assert _figures(exact).items() <= _figures(fresh).items()


def _check_optimum(workspace, model):
    for query in workspace.findChildren(EngineQuery):
        assert "failed: " not in query.error
        if isinstance(found := query.answer, Optimisation) and found.status is Status.OPTIMAL:
            fresh = optimise(model)
            # With a cost of downtime, the optimum is proven only to within 0.01% of the total.
            slack = fresh.total_cost / 5000 if fresh.downtime_cost or found.downtime_cost else 0
            assert abs(found.total_cost - fresh.total_cost) <= slack


def _check_nodes(window, fresh):
    view, card = window.workspace.view, window.inspector.page.card
    if view.preview is None:
        for node_id in window.canvas.state.scene.centres:
            _check_guarantee(window.canvas.state.cards.card(node_id).guarantee, fresh[node_id])
    if card.isVisible():
        _check_guarantee(card.guaranteed.text(), fresh[view.selection[0]])


def _check_guarantee(shown, result):
    if result.left_out:
        assert "%" not in shown
    else:
        assert shown == guarantee_cell(result).text


def _check_tab(window, model, fresh):
    page, service = window.dock_area.tabs.currentWidget(), window.workspace.view.service
    title, panel = page.accessibleName(), page.content()
    if not panel.isVisible() or service is None:
        return
    if title == "Services":
        headings, *rows = panel.table.texts()
        shown = sorted(row[headings.index("Guaranteed")] for row in rows)
        assert shown == sorted(guarantee_cell(fresh[node_id]).text for node_id in model.services)
    elif title == "Worst case" and panel.summary.isEnabled() and fresh[service].guaranteed:
        # Other worst cases may be just as bad, so only the downtime is compared.
        downtime = worst_case_sentence(service, fresh[service], model.period).partition(" in ")[0]
        assert panel.summary.sentence.startswith(downtime)
    elif title == "Diagrams" and panel.view.picture is not None and not panel.view.outdated:
        assert {spot.node_id for spot in panel.view.picture.hotspots} <= model.below([service])
    elif title == "Users" and model.functions and not panel.entries.model().dimmed:
        shown = {row[2] for row in panel.entries.texts()[1:] if row[1] == "function"}
        assert shown <= {"–", *(share_cell(it.guaranteed).text for it in analyse_usage(model).functions.values())}
