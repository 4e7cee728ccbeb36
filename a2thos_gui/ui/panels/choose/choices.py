"""The Choices tab: the cheapest choice, what it changes, its spares and runners-up, or why there is none."""

from collections.abc import Hashable
from enum import StrEnum

from PySide6.QtGui import QHideEvent, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QPushButton, QSpinBox

from a2thos_gui.controller.contracts import TodaysContracts
from a2thos_gui.controller.optimisation import LONGEST_SECONDS, OptimisationController
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.choice import cost_of, order_list
from a2thos_gui.optimisation.queries.spares import Spare, Spares
from a2thos_gui.reporting.frontier import steps_between
from a2thos_gui.reporting.order_list import order_table
from a2thos_gui.reporting.services import services_table
from a2thos_gui.ui.panels.choose import choice_tables
from a2thos_gui.ui.panels.choose.choice_buttons import ChoiceButtons, how_to_get_a_choice
from a2thos_gui.ui.panels.choose.pin_menu import PinMenu
from a2thos_gui.ui.panels.choose.spares_advice import SparesAdvice
from a2thos_gui.ui.panels.choose.status import alternatives_status, infeasibility_status, optimum_status
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.side_list import SideList
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.results.table import ResultsTable

_ALTERNATIVES_AT_A_TIME = 10


class ChoicesPage(StrEnum):
    CHANGES = "Changes"
    SPARES = "Spares"
    ORDER = "Order list"
    SERVICES = "Services"
    ALTERNATIVES = "Next cheapest"
    REACH = "Out of reach"


_ADVISED_PAGES = ChoicesPage.CHANGES, ChoicesPage.SERVICES
_WIDE_PAGES = ChoicesPage.SPARES, ChoicesPage.ORDER, ChoicesPage.SERVICES
_WIDTH_FOR_BOTH = 190
"""In letters."""


class ChoicesPanel(LazyPanel):
    def __init__(self, workspace: Workspace, controller: OptimisationController) -> None:
        queries = controller.today, controller.optimum, controller.infeasibility, controller.alternatives
        changes = workspace.document.changed, workspace.view.preview_changed, workspace.view.selection_changed
        later = workspace.results.changed, controller.spares.changed
        super().__init__("Choices", *changes, *later, *(query.changed for query in queries))
        self._workspace, self._controller = workspace, controller
        self._picked: ChoicePreview | None = None
        """A runner-up, or the best for a target that is out of reach, which the user picked in place of the optimum."""
        self._filled: object = None
        self._wanted = _ALTERNATIVES_AT_A_TIME
        self._spare: str | None = None
        """The one whose row was chosen."""
        self.summary = Summary(3)
        self.advice = SparesAdvice(controller)
        self.time_limit = QSpinBox(prefix="Time limit ", suffix=" s", minimum=1, maximum=LONGEST_SECONDS)
        self.time_limit.setAccessibleName("Time limit")
        self.time_limit.setToolTip("How long a search may take; when time is up, the best choice so far is kept")
        self.time_limit.setValue(controller.time_limit)
        self.time_limit.setFixedWidth(self.fontMetrics().horizontalAdvance("Time limit 6000 s") + 22)
        self.run = make_button("Optimise", self._run_or_cancel)
        self.pages = SideList("Show", ChoicesPage)
        self.table = ResultsTable("Choice")
        self.buttons = ChoiceButtons(workspace, controller, self._shown)
        self.pin_menu = PinMenu(workspace, controller, self)
        self.pin = QPushButton("Pin or exclude")
        self.pin.setMenu(self.pin_menu)
        self.table.addAction(self.pin_menu.menuAction())
        self.more = make_button("List more", self._list_more)
        self.details = QCheckBox("Show details")
        self.details.toggled.connect(self._turn_page)
        self.time_limit.valueChanged.connect(self._set_time_limit)
        self.pages.currentRowChanged.connect(self._turn_page)
        self.table.pointed.connect(self._point_at)
        self.table.chosen.connect(self._choose)
        controller.optimum.answered.connect(self._start_from_optimum)
        top = row(self.summary, column(self.run, self.time_limit, spacing=2), grow=self.summary)
        self._commands = column(self.buttons.layout, self.pin, self.more, self.details, None)
        self._table_and_commands = row(self.table, self._commands, grow=self.table)
        body = row(self.pages, self._table_and_commands, grow=self._table_and_commands)
        fill(self, column(top, self.advice, body, grow=body))

    def refresh(self) -> None:
        controller, page, infeasible = self._controller, self._page, self._controller.infeasible
        reach_item = self.pages.item(list(ChoicesPage).index(ChoicesPage.REACH))
        if reach_item.isHidden() == infeasible or (page is ChoicesPage.REACH and not infeasible):
            reach_item.setHidden(not infeasible)
            if infeasible or page is ChoicesPage.REACH:
                page = ChoicesPage.REACH if infeasible else ChoicesPage.CHANGES
                self.pages.show_title(page)
        shown, possible = self._shown(), controller.anything_to_choose
        alternatives = controller.alternatives
        if page is ChoicesPage.ALTERNATIVES and shown and not infeasible and not alternatives.asked(self._wanted):
            controller.find_alternatives(self._wanted)
        listed = alternatives.answer
        self.run.setText("Cancel" if controller.optimum.running else "Optimise")
        self.run.setEnabled(possible)
        self.pin.setEnabled(possible)
        self.pin.setVisible(page is not ChoicesPage.ALTERNATIVES)
        self.more.setVisible(page is ChoicesPage.ALTERNATIVES)
        self.more.setEnabled(listed is not None and (len(listed.entries) >= self._wanted or not listed.proven))
        self.buttons.refresh(shown)
        self._place_commands()
        model, on_spares = self._workspace.model, page is ChoicesPage.SPARES
        self.details.setVisible(page is ChoicesPage.REACH or (on_spares and len(model.services) > 1))
        self.summary.say(self._status(page, infeasible) if possible else "")
        today = controller.request_today()
        weigh = on_spares or (shown is not None and not infeasible and page in _ADVISED_PAGES)
        spares = controller.request_spares(shown.choice if shown else None) if weigh else None
        cost = (today and today.cost) if shown is None or shown.choice is None else cost_of(model, shown.choice)
        spare = self._spare_called(self._spare) if on_spares else None
        self.advice.show_spares(model, spares, cost, spare, today=shown is None, always=on_spares)
        if not possible and not on_spares:
            self._filled = None
            self.table.show_message(how_to_get_a_choice(model))
            return
        # Progress comes many times a second, and must not rebuild a table of a thousand rows.
        self.table.set_dimmed(today is None)
        answers = listed, controller.infeasibility.answer, on_spares and (spares, controller.spares.running)
        filled = page, model, today, shown, answers, alternatives.running, self.details.isChecked()
        if today is not None and filled != self._filled:
            self._filled = filled
            self._fill_table(page, shown, today, spares)
        if page is ChoicesPage.CHANGES and self.table.current_key not in self._workspace.view.selection:
            self.table.set_current_key(next(iter(self._workspace.view.selection), None))

    def hideEvent(self, event: QHideEvent) -> None:
        self._workspace.view.highlight(())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_commands()

    def _place_commands(self) -> None:
        """Beside the table, or else under it where a table of many columns needs the whole width."""
        below = self._page in _WIDE_PAGES and self.width() < _WIDTH_FOR_BOTH * self.fontMetrics().averageCharWidth()
        across, down = QBoxLayout.Direction.LeftToRight, QBoxLayout.Direction.TopToBottom
        self._table_and_commands.setDirection(down if below else across)
        for layout in (self._commands, self.buttons.layout):
            layout.setDirection(across if below else down)

    @property
    def _page(self) -> ChoicesPage:
        return ChoicesPage(self.pages.title)

    def _shown(self) -> ChoicePreview | None:
        if self._controller.optimum.answer is None:
            return None
        return self._picked or self._controller.preview_of_optimum()

    def _status(self, page: ChoicesPage, infeasible: bool) -> str:
        model, controller = self._workspace.model, self._controller
        if infeasible:
            return infeasibility_status(model, controller.infeasibility)
        if page is ChoicesPage.ALTERNATIVES and self._shown() is not None:
            return alternatives_status(controller.alternatives)
        if controller.optimum.answer is not None and self._picked is not None:
            return f"{self._picked.title}. The first under “{ChoicesPage.ALTERNATIVES}” leads back to the cheapest."
        today, live = controller.today.answer, self._workspace.results
        results = {} if live.stale else live.nodes
        return optimum_status(model, controller.optimum, today and today.cost, controller.todays_loss, results)

    def _fill_table(
        self, page: ChoicesPage, shown: ChoicePreview | None, today: TodaysContracts, spares: Spares | None
    ) -> None:
        model, controller = self._workspace.model, self._controller
        infeasibility, listed = controller.infeasibility.answer, controller.alternatives.answer
        if page is ChoicesPage.CHANGES:
            self.table.set_table(*choice_tables.changes_and_rest(model, today.choice, shown.choice if shown else None))
        elif page is ChoicesPage.SPARES and spares is not None and spares.entries:
            self.table.set_table(*choice_tables.spare_rows(model, spares, every_service=self.details.isChecked()))
        elif page is ChoicesPage.SPARES:
            self.table.show_message("Weighing the spares…" if controller.spares.running else controller.spares.error)
        elif page is ChoicesPage.REACH and infeasibility is not None and infeasibility.shortfalls:
            rows = choice_tables.obstacles_table if self.details.isChecked() else choice_tables.shortfalls_table
            self.table.set_table(*rows(model, infeasibility.shortfalls))
        elif page is ChoicesPage.REACH:
            self.table.show_message(
                "Lower a target, or clear a pin or an exclusion, and optimise again." if infeasibility else ""
            )
        elif shown is None or shown.choice is None:
            self.table.show_message("This appears once Optimise has found a choice.")
        elif page is ChoicesPage.ORDER:
            self.table.set_table(order_table(model, shown.choice), [it.nodes for it in order_list(model, shown.choice)])
        elif page is ChoicesPage.SERVICES:
            services = [node_id for node_id in model.services if node_id in shown.results]
            self.table.set_table(services_table(model, shown.results, services), services)
        elif listed is None or not listed.entries:
            self.table.show_message("Searching…" if controller.alternatives.running else "None is listed.")
        else:
            self.table.set_table(choice_tables.alternatives_table(model, listed.entries))
            self.table.set_current_key(
                next((n for n, it in enumerate(listed.entries) if it.choice == shown.choice), None)
            )

    def _nodes_of(self, key: Hashable | None) -> list[str]:
        """The nodes that a row is about: its key is a node, a group of nodes, or a number and a node."""
        names = key if isinstance(key, tuple) else [key]
        return [name for name in names if isinstance(name, str) and name in self._workspace.model.nodes]

    def _spare_called(self, node_id: str | None) -> Spare | None:
        spares = self._controller.spares.answer
        return next((it for it in spares.entries if it.node_id == node_id), None) if spares else None

    def _point_at(self, key: Hashable | None) -> None:
        listed = self._controller.alternatives.answer
        if isinstance(key, int) and listed is not None:
            steps = steps_between(self._workspace.model, listed.entries[0].choice, listed.entries[key].choice)
            self._workspace.view.highlight(steps)
        elif self._page is ChoicesPage.SPARES and (spare := self._spare_called(next(iter(self._nodes_of(key)), None))):
            self._workspace.view.highlight(spare.effect.nodes)
        else:
            self._workspace.view.highlight(self._nodes_of(key))

    def _choose(self, key: Hashable) -> None:
        controller = self._controller
        if isinstance(key, int) and (listed := controller.alternatives.answer) is not None:
            entry = listed.entries[key]
            self._picked = controller.preview_of(f"Choice {key + 1}", entry.choice, entry.nodes)
            self.buttons.preview_shown()
            self._point_at(key)
            if key == 0 and controller.optimum.answer is not None and entry.choice == controller.optimum.answer.choice:
                self._picked = None
            return
        infeasibility = controller.infeasibility.answer
        if self._page is ChoicesPage.REACH and isinstance(key, tuple) and infeasibility is not None:
            shortfall = infeasibility.shortfalls[key[0]]
            self._picked = controller.preview_of(f"Best for {shortfall.node_id}", shortfall.choice, {}, "target missed")
            self.buttons.preview_shown()
        self._spare = next(iter(self._nodes_of(key)), None)
        self._workspace.view.select(self._nodes_of(key), reveal=True)
        self.refresh_soon()

    def _turn_page(self) -> None:
        self._workspace.view.highlight(())
        self._spare = None
        self.table.unsort()
        self.refresh_soon()

    def _run_or_cancel(self) -> None:
        if self._controller.optimum.running:
            self._controller.optimum.cancel()
        else:
            self._controller.optimise()

    def _start_from_optimum(self) -> None:
        self._picked, self._spare, self._wanted = None, None, _ALTERNATIVES_AT_A_TIME

    def _list_more(self) -> None:
        listed = self._controller.alternatives.answer
        if listed is not None and len(listed.entries) >= self._wanted:
            self._wanted += _ALTERNATIVES_AT_A_TIME
        self._controller.find_alternatives(self._wanted)

    def _set_time_limit(self, seconds: int) -> None:
        self._controller.time_limit = seconds
