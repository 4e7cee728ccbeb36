"""The Compare tab: today's contracts, all-cheapest, all-best, the optimum and the scenarios, side by side."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QMenu, QPushButton

from a2thos_gui.controller.optimisation import OptimisationController, preview_title
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.choice import Choice, left_out_by
from a2thos_gui.model.graph import Scenario
from a2thos_gui.model.scenarios import only_chooses
from a2thos_gui.optimisation.queries.comparison import Comparison, Variant, VariantKind
from a2thos_gui.optimisation.result import Status
from a2thos_gui.reporting.comparison import comparison_notes, comparison_table
from a2thos_gui.reporting.table import Cell, Table
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.panels.choose.scenario_commands import ScenarioCommands
from a2thos_gui.ui.panels.choose.status import SEARCH_AGAIN_TIP, variant_status
from a2thos_gui.ui.widgets.actions import make_action, make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import menu_text

Key = tuple[VariantKind, str]
"""A scenario may share its name with a standing variant."""

_MOST_SERVICES = 125
_TODAY: Key = (VariantKind.TODAY, VariantKind.TODAY.value)


class ComparePanel(LazyPanel):
    def __init__(self, workspace: Workspace, controller: OptimisationController) -> None:
        super().__init__("Compare", workspace.document.changed, controller.comparison.changed)
        self._workspace, self._controller = workspace, controller
        self._left_out: frozenset[str] = frozenset()
        self._picked: Key | None = None
        self._reference = _TODAY
        self._to_preview = False
        self._rows: dict[Key, Variant] = {}
        self._tabled: tuple[Comparison | None, Key, bool] = None, _TODAY, False
        self.commands = ScenarioCommands(workspace, self)
        self.summary = Summary(3)
        self.table = ResultsTable("Comparison")
        self.new = make_button("New scenario…", self.commands.edit, icon="add")
        self.retry = make_button("Search again", lambda: controller.compare(self._left_out, retry=True))
        self.retry.setToolTip(SEARCH_AGAIN_TIP)
        self.menu = QMenu(self)
        self.more = QPushButton("More")
        self.more.setAccessibleName("More about the selected row")
        self.more.setMenu(self.menu)
        self._add_actions()
        self.table.chosen.connect(self._choose)
        self.table.pointed.connect(self._highlight)
        self.table.opened.connect(lambda _: self._on_scenario(self.commands.edit))
        self.commands.saved.connect(self._show_scenario)
        workspace.document.replaced.connect(self._start_afresh)
        fill(self, column(row(self.summary, self.retry, self.new, self.more, grow=self.summary), self.table))

    def refresh(self) -> None:
        model, query = self._workspace.model, self._controller.comparison
        self._left_out &= {scenario.name for scenario in model.scenarios}
        self.new.setEnabled(bool(model.nodes))
        if model.nodes and not query.asked(self._left_out):
            self._controller.compare(self._left_out)
        # Rows fill in one by one only where that is no step back from the last table.
        so_far = query.partial if query.partial and query.partial.optimum.status is not Status.UNKNOWN else None
        found = (query.answer or so_far or query.last or query.partial) if model.nodes and not query.error else None
        settled = found is not None and all(variant.proven and variant.exact for variant in found.variants)
        self.retry.setVisible(bool(model.nodes) and not query.running and not (settled and query.answer))
        self.table.set_dimmed(found is not query.answer and found is query.last)
        if found is None:
            self._rows, self._tabled = {}, (None, _TODAY, False)
            self.summary.say()
            empty = "Draw a service and its parts; then the ways to buy them are compared here."
            self.table.show_message((query.error or "Comparing…") if model.nodes else empty)
        else:
            self._fill_table(found)
            self.summary.say(self._status(found))
        self._enable_actions()
        if self._to_preview and query.answer is not None:
            self._to_preview = False
            self._preview()

    def hideEvent(self, event: QHideEvent) -> None:
        self._workspace.view.highlight(())

    def _fill_table(self, found: Comparison) -> None:
        awaited = self._controller.comparison.running
        # A row costs a pass over every node, so a click or a progress report must not make the table afresh.
        if found is self._tabled[0] and (self._reference, awaited) == self._tabled[1:]:
            self.table.set_current_key(self._picked)
            return
        self._tabled = found, self._reference, awaited
        self._rows = {(it.kind, it.name): it for it in found.variants}
        reference = self._rows.get(self._reference, found.today)
        table = comparison_table(found, reference, _MOST_SERVICES)
        differs = "Differs in" if reference is found.today else f"Differs from “{reference.name}” in"
        columns = (*table.columns[:-1], table.columns[-1]._replace(title=differs))
        rows = [
            (cells[0], *[Cell("…")] * (len(cells) - 1)) if awaited and it.status is Status.UNKNOWN else cells
            for it, cells in zip(found.variants, table.rows, strict=True)
        ]
        self.table.set_table(Table(table.title, columns, rows), self._rows)
        self.table.set_current_key(self._picked)

    def _status(self, found: Comparison) -> str:
        query = self._controller.comparison
        if query.answer is None:
            return f"Comparing… {query.progress.message if query.progress else ''}" if query.running else ""
        if (variant := self._variant) is not None:
            reference = self._rows.get(self._reference, found.today)
            differing = variant.differing(reference)
            where = f" It differs from “{reference.name}” in {listed(differing)}." if differing else ""
            return variant_status(variant, found) + where
        answer = variant_status(found.optimum, found, noted=True)
        hint = "Click a row to see it on the canvas."
        if not self._workspace.model.scenarios:
            hint += " To try a change without making it, add a scenario."
        if len(found.services) > _MOST_SERVICES:
            hint = f"The first {_MOST_SERVICES} services have columns here; the report has them all. {hint}"
        return " ".join([*comparison_notes(found), answer, hint])

    @property
    def _variant(self) -> Variant | None:
        """The one picked, if the comparison holds for the model as it is."""
        found = self._controller.comparison.answer
        return next((it for it in found.variants if (it.kind, it.name) == self._picked), None) if found else None

    @property
    def _scenario(self) -> Scenario | None:
        return next(
            (it for it in self._workspace.model.scenarios if (VariantKind.SCENARIO, it.name) == self._picked), None
        )

    def _add_actions(self) -> None:
        commands = self.commands
        self._scenario_actions = [
            make_action(self, text, partial(self._on_scenario, command))
            for text, command in (
                ("&Edit scenario…", commands.edit),
                ("&Rename scenario…", partial(commands.edit, naming=True)),
                ("D&uplicate scenario", commands.duplicate),
                ("&Delete scenario", commands.delete),
                ("Ad&opt scenario into the model", commands.adopt),
            )
        ]
        self._apply = make_action(self, "&Apply this choice", self._apply_picked)
        self._refer = make_action(self, "Show di&fferences from this row", self._refer_to_picked)
        self.included = QMenu("&Scenarios to compare", self)
        self.included.aboutToShow.connect(self._list_scenarios)
        for group in ([self._apply, self._refer], self._scenario_actions, [self.included.menuAction()]):
            self.menu.addActions(group)
            self.table.addActions([self.menu.addSeparator(), *group])

    def _enable_actions(self) -> None:
        variant = self._variant
        for action in self._scenario_actions:
            action.setEnabled(self._scenario is not None)
        self._apply.setEnabled(self._applicable_choice() is not None)
        self._refer.setEnabled(variant is not None and variant.choice is not None and self._picked != self._reference)
        self.included.menuAction().setEnabled(bool(self._workspace.model.scenarios))

    def _applicable_choice(self) -> Choice | None:
        """A scenario's choice may rest on levels or prices that the model does not have; that one must be adopted."""
        variant, it = self._variant, self._scenario
        varies = it is not None and not only_chooses(self._workspace.model, it)
        if variant is None or variant.choice is None or variant.kind is VariantKind.TODAY or varies:
            return None
        # The scenario holds some optional nodes out, so its own choice does not name them.
        out, nodes = left_out_by(variant.model, variant.choice), self._workspace.model.nodes.values()
        return variant.choice.replace(left_out=tuple(node.id for node in nodes if node.optional and node.id in out))

    def _on_scenario(self, command: Callable[[Scenario], None]) -> None:
        if (scenario := self._scenario) is not None:
            command(scenario)

    def _apply_picked(self) -> None:
        if (choice := self._applicable_choice()) is not None:
            self._workspace.apply_choice(choice)

    def _refer_to_picked(self) -> None:
        self._reference = self._picked or _TODAY
        self._highlight(None)
        self.refresh_soon()

    def _list_scenarios(self) -> None:
        self.included.clear()
        for scenario in self._workspace.model.scenarios:
            action = make_action(self.included, menu_text(scenario.name), partial(self._toggle, scenario.name))
            action.setCheckable(True)
            action.setChecked(scenario.name not in self._left_out)
            self.included.addAction(action)

    def _toggle(self, name: str) -> None:
        self._left_out ^= {name}
        self.refresh_soon()

    def _choose(self, key: Key) -> None:
        self._picked, self._to_preview = key, True
        self._enable_actions()
        self.refresh_soon()

    def _show_scenario(self, name: str) -> None:
        self._left_out -= {name}
        self._choose((VariantKind.SCENARIO, name))

    def _preview(self) -> None:
        variant = self._variant
        if variant is None or variant.choice is None or variant.kind is VariantKind.TODAY:
            self._workspace.view.show_preview(None)
        else:
            remark = "some prices not listed" if variant.unpriced else "" if variant.proven else "not proven cheapest"
            title = preview_title(variant.model, variant.name, variant.cost or Decimal(0), remark)
            absent = frozenset(variant.model.nodes.keys() - variant.in_use)
            preview = ChoicePreview(title, variant.picks, variant.nodes, self._applicable_choice(), absent)
            self._controller.preview.show(preview, variant.outcome)
        self._highlight(None)

    def _highlight(self, key: Key | None) -> None:
        """The nodes in which the row under the pointer differs; with none under it, those of the row picked."""
        wanted, found = key or self._picked, self._controller.comparison.answer
        if wanted in self._rows and found is not None and self.isVisible():
            self._workspace.view.highlight(self._rows[wanted].differing(self._rows.get(self._reference, found.today)))
        else:
            self._workspace.view.highlight(())

    def _start_afresh(self) -> None:
        self._left_out, self._picked, self._reference, self._to_preview = frozenset(), None, _TODAY, False
