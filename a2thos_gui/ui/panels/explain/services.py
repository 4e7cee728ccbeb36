"""The Services tab: every guarantee beside its target, and what goes down while parts are switched off."""

from collections.abc import Callable, Sequence

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.controller.explanation import ExplanationController
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.reporting.services import LEFT_OUT, ServiceRows, guarantee_cell, times_sentence
from a2thos_gui.reporting.table import Cell, Column, Row, Table
from a2thos_gui.reporting.wording import loss_sentence, targets_sentence
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.panels.explain.placeholder import placeholder_text
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.results.lazy_list import LazyList
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.results.table import ResultsTable

_ROWS_IN_VIEW = 3
"""With more services than this, those that miss their targets come first."""
_STATE = Column("What if", hint="Whether it runs while the parts that are switched off are down.")
_DOWN = Cell("✗ down", 0, Verdict.MISSED)
_LEFT_OUT = Cell(LEFT_OUT, 0)
_UP = Cell("✓ up", 1, Verdict.MET)


class ServicesPanel(LazyPanel):
    def __init__(self, workspace: Workspace, controller: ExplanationController, explain: Callable[[], object]) -> None:
        """`explain` shows the worst case of the service in view."""
        view = workspace.view
        changes = (view.service_changed, view.display_changed, view.preview_changed, controller.worst_case.changed)
        super().__init__("Services", workspace.results.changed, workspace.document.changed, *changes)
        self._workspace, self._controller = workspace, controller
        self._shown: object = None
        self.summary = Summary()
        self.table = ResultsTable("Services")
        self.table.setMinimumHeight(2 * self.table.verticalHeader().defaultSectionSize() + 4)
        self.table.chosen.connect(lambda node_id: view.select([node_id], reveal=True))
        self.table.opened.connect(lambda _: explain())
        self.switch_on = make_button("Switch all on", lambda: view.switch_off(()))
        self.done = make_button("Done", lambda: view.set_what_if(False))
        fill(self, column(row(self.summary, self.switch_on, self.done, grow=self.summary), self.table))

    def refresh(self) -> None:
        model, view, results = self._workspace.model, self._workspace.view, self._workspace.results
        nodes, down = results.nodes, model.down_with(view.switched_off) if view.what_if else None
        services = [node_id for node_id in model.services if node_id in nodes]
        if len(services) > _ROWS_IN_VIEW:
            services.sort(key=lambda node_id: nodes[node_id].met is not False)
            if not (results.stale or results.partial):
                view.suggest_service(services[0])
        rows = ServiceRows(model, nodes, services)
        self.switch_on.setVisible(view.what_if)
        self.switch_on.setEnabled(bool(view.switched_off))
        self.done.setVisible(view.what_if)
        self.table.set_dimmed(results.stale)
        self.table.set_empty_text(placeholder_text(self._workspace))
        self.summary.say(self._targets(services) if down is None else self._what_if(down))

        def cells(node_id: str) -> Row:
            name, *figures = rows.row(node_id)
            if down is None:
                return (name, *figures)
            return (name, _LEFT_OUT if node_id not in model.in_use else _DOWN if node_id in down else _UP, *figures)

        costs = [model.nodes[node_id].downtime_cost for node_id in services]
        if (shown := (id(nodes), services, down, rows.columns, costs)) != self._shown:
            self._shown = shown
            columns = (rows.columns[0], *([] if down is None else [_STATE]), *rows.columns[1:])
            self.table.set_table(Table("Services", columns if services else (), LazyList(services, cells)), services)
        self.table.set_current_key(view.service)

    def _targets(self, services: Sequence[str]) -> str:
        view, results = self._workspace.view, self._workspace.results
        if not services:
            return ""
        if results.stale:
            return results.error or "These results are out of date."
        sentence = targets_sentence(results.nodes[node_id] for node_id in services)
        if view.preview is not None:
            return f"With today's contracts: {sentence[0].lower()}{sentence[1:]} The canvas shows a preview instead."
        worst_case = self._controller.request_worst_case()
        model, found = self._workspace.model, [results.nodes[node_id] for node_id in services]
        if len(found) == 1 and found[0].target is None and not found[0].left_out:
            sentence = f"{services[0]} is guaranteed {guarantee_cell(found[0]).text}. {sentence}"
        loss = loss_sentence(model, services[0], found[0]) if len(found) == 1 else ""
        remarks = [*results.analysis.notes, worst_case.remarks if worst_case else "", loss]
        return " ".join(filter(None, [sentence, times_sentence(found, model.period), *remarks]))

    def _what_if(self, down: set[str]) -> str:
        model, switched = self._workspace.model, self._workspace.view.switched_off
        if not (off := sorted(part for part in switched if part in model.in_use)):
            return "What if this fails? Click parts on the canvas to switch them off and on."
        already = model.down_with(()) if model.left_out else set()
        running = [node_id for node_id in model.services if node_id not in already]
        cause = f"If {listed(off)} {'fails' if len(off) == 1 else 'fail'}"
        if not (fallen := [node_id for node_id in running if node_id in down]):
            whole = len(running) == len(model.services)
            return f"{cause}, {'every service stays up' if whole else 'no further service goes down'}."
        standing = len(running) - len(fallen)
        rest = {0: "", 1: "; the other one stays up"}.get(standing, f"; the other {standing:,} stay up")
        sentence = f"{cause}, {listed(fallen, 8)} {'goes' if len(fallen) == 1 else 'go'} down{rest}."
        if not (absent := sorted(model.left_out & model.below(fallen) if model.left_out else ())):
            return sentence
        down_with_all = model.with_nodes(model.nodes[it].replace(left_out=False) for it in absent).down_with(off)
        if not (saved := [node_id for node_id in fallen if node_id not in down_with_all]):
            return sentence
        left_out = f"{listed(absent)}, which {'is' if len(absent) == 1 else 'are'} left out"
        return f"{sentence} With {left_out}, {listed(saved)} would stay up."
