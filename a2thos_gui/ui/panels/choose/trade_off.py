"""The tab that charts cost against one service's availability, and the best that a budget buys."""

from decimal import Decimal

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QComboBox, QSizePolicy

from a2thos_gui.controller.optimisation import OptimisationController
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.optimisation.result import Frontier, FrontierPoint, Status
from a2thos_gui.reporting.choice_costs import has_downtime_cost, per_period
from a2thos_gui.reporting.frontier import (
    OPTIMUM,
    TITLE,
    TODAY,
    Landmark,
    first_on_target,
    frontier_sentence,
    frontier_target_sentence,
)
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.prices import parse_price
from a2thos_gui.ui.panels.choose.choice_buttons import ChoiceButtons, how_to_get_a_choice
from a2thos_gui.ui.panels.choose.frontier_chart import describe_point, draw_frontier
from a2thos_gui.ui.panels.choose.status import SEARCH_AGAIN_TIP, budget_status
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.charts import LineChart
from a2thos_gui.ui.widgets.editing.fields import Field
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.service_picker import ServicePicker
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.text import plain_label

_SIDE_WIDTH = 190
_HOW = "Click a point to see it on the canvas."


class TradeOffPanel(LazyPanel):
    def __init__(self, workspace: Workspace, controller: OptimisationController) -> None:
        view = workspace.view
        changes = (view.service_changed, view.preview_changed, controller.frontier.changed, controller.budget.changed)
        answers = workspace.results.changed, controller.today.changed, controller.optimum.changed
        super().__init__(TITLE, workspace.document.changed, *answers, *changes)
        self._workspace, self._controller = workspace, controller
        self._picked: FrontierPoint | None = None
        self._drawn: object = None
        self._frontier: Frontier | None = None
        self._items: list[FrontierPoint | None] = []
        """What each of the chart's points stands for; None for today's contracts."""
        self.picker = ServicePicker(workspace)
        self.summary = Summary()
        self.chart = LineChart(TITLE)
        self.chart.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.chart.setMinimumSize(self.chart.minimumSizeHint())
        self.budget = Field("Budget", self._read_budget)
        self.budget.edit.setPlaceholderText("Type an amount")
        self.scope = QComboBox()
        self.scope.setAccessibleName("What the budget is for")
        self.scope.addItems(["for this service", "for all services"])
        self.scope.setToolTip(
            "This service: the best figure that it is judged on, with the other targets kept. "
            "All services: the best margin for whichever is worst off."
        )
        self.ask = make_button("Find the best margin", self._spend)
        self.retry = make_button("Search again", controller.frontier.expire)
        self.retry.setToolTip(SEARCH_AGAIN_TIP)
        self.buttons = ChoiceButtons(workspace, controller, self._shown)
        self.budget.edit.returnPressed.connect(self._spend)
        self.scope.activated.connect(self._change_scope)
        self.chart.chosen.connect(self._choose)
        self.chart.opened.connect(self._open)
        controller.budget.answered.connect(self._show_budget)
        for widget in (self.picker, self.budget, self.scope, self.ask):
            widget.setFixedWidth(_SIDE_WIDTH)
        asking = column(plain_label("What does a budget buy?", wrap=False), self.budget, self.scope, self.ask, None)
        body = row(asking, self.chart, column(self.buttons.layout, self.retry, None), grow=self.chart)
        fill(self, column(row(self.picker, self.summary, grow=self.summary), body, grow=body))

    def sizeHint(self) -> QSize:
        # The chart's own hint is ignored by the layout, so that a short panel squeezes it and does not scroll.
        return super().sizeHint().expandedTo(self.chart.sizeHint() + QSize(0, self.summary.height()))

    def refresh(self) -> None:
        model, node_id, query = self._workspace.model, self._workspace.view.service, self._controller.frontier
        self.picker.refresh()
        possible = self._controller.anything_to_choose
        for widget in (self.budget, self.scope, self.ask):
            widget.setEnabled(possible)
        if possible and node_id is not None and not query.asked(node_id):
            self._controller.trace_frontier(node_id)
        self._frontier = (query.answer or query.partial) if possible else None
        if self._frontier is None or self._picked not in (*self._frontier.points, self._optimum_point()):
            self._picked = None
        complete = self._frontier is not None and self._frontier.complete
        self.retry.setVisible(possible and not query.running and not complete)
        self.buttons.refresh(self._shown())
        waiting = "Tracing cost against availability…" if query.running else query.error
        status = waiting or ("" if self._frontier is None else frontier_sentence(self._frontier))
        budget = budget_status(model, self._controller.budget) if self._budget_applies else ""
        if self._frontier is None or not self._frontier.points:
            self.summary.say(budget)
            self._show_no_points(status if possible else how_to_get_a_choice(model), keep=possible and query.running)
            return
        self._draw(self._frontier)
        if self._picked is not None:
            self.summary.say(f"{describe_point(model, self._picked)}.", "" if complete else status)
        else:
            answer = budget or ("" if query.running else frontier_target_sentence(model, self._frontier))
            self.summary.say(answer, "" if budget and complete else status, "" if budget else _HOW)

    def _show_no_points(self, message: str, keep: bool) -> None:
        last = self._controller.frontier.last
        if keep and self.chart.points and last is not None and last.node_id == self._workspace.view.service:
            self.chart.setEnabled(False)
        else:
            self.chart.show_message(message)
        self._drawn = None

    def _draw(self, frontier: Frontier) -> None:
        controller, model, results = self._controller, self._workspace.model, self._workspace.results
        spent = controller.budget.answer if self._budget_applies else None
        budget = spent.budget if spent and spent.choice and spent.budget <= 2 * frontier.points[-1].cost else None
        landmarks = []
        today, now = controller.request_today(), None if results.stale else results.nodes.get(frontier.node_id)
        if now is not None and today is not None and today.cost is not None:
            landmarks.append(Landmark(TODAY, today.cost, now))
        if (best := self._optimum_point()) is not None:
            unproven = (found := controller.optimum.answer) is not None and found.status is not Status.OPTIMAL
            landmarks.append(Landmark("Best found" if unproven else OPTIMUM, best.cost, best))
        elif not controller.frontier.running and not controller.optimum.asked():
            controller.optimise(preview=False)
        if (drawn := (frontier, landmarks, budget, model.nodes[frontier.node_id].target)) != self._drawn:
            self._drawn = drawn
            self._items = draw_frontier(self.chart, model, frontier, landmarks, budget)
        self.chart.setEnabled(True)
        if (shown := self._shown()) is not None:
            self.chart.set_current(
                next((n for n, it in enumerate(self._items) if it and it.choice == shown.choice), None)
            )

    def _optimum_point(self) -> FrontierPoint | None:
        """The optimum, where it is known. Without a cost of downtime, a complete frontier holds it."""
        model, frontier, found = self._workspace.model, self._frontier, self._controller.optimum.answer
        if frontier is None:
            return None
        if found and found.choice and found.cost is not None and (it := found.nodes.get(frontier.node_id)):
            figures = it.expected_unavailability, frontier.basis, found.downtime_cost
            return FrontierPoint(found.cost, it.guaranteed, found.choice, found.choices, *figures)
        if not frontier.complete or not frontier.points or has_downtime_cost(model):
            return None
        return frontier.points[0] if model.nodes[frontier.node_id].target is None else first_on_target(model, frontier)

    @property
    def _budget_applies(self) -> bool:
        question = self._controller.budget.question
        about_this = isinstance(question, tuple) and question[1] in (None, self._workspace.view.service)
        return about_this and self._controller.budget.asked(question)

    def _shown(self) -> ChoicePreview | None:
        controller, node_id = self._controller, self._workspace.view.service
        if self._picked is not None and controller.frontier.asked(node_id):
            name = f"{node_id} at {format_percent(self._picked.judged)} {self._picked.basis}"
            return controller.preview_of(name, self._picked.choice, {})
        if self._budget_applies and (found := controller.budget.answer) is not None and found.choice is not None:
            return controller.preview_of("Best within the budget", found.choice, found.nodes)
        return None

    def _choose(self, item: int) -> None:
        self._picked = self._items[item]
        if self._picked is None:
            self._controller.budget.expire()
            self._workspace.view.show_preview(None)
        self.buttons.preview_shown()
        self.refresh_soon()

    def _open(self, item: int) -> None:
        self._choose(item)
        self.buttons.apply_shown()

    def _read_budget(self, text: str) -> tuple[Decimal | None, str]:
        if not text.strip():
            return None, ""
        amount = parse_price(text)
        echo = per_period(self._workspace.model, amount)
        return amount, "" if echo == text.strip() else echo

    def _spend(self) -> None:
        if not self.budget.commit():
            return
        amount, _ = self._read_budget(self.budget.edit.text())
        if amount is None:
            self.budget.echo.warn("type the most that may be spent")
            self.budget.setFocus()
        else:
            self._picked = None
            self._controller.spend(amount, None if self.scope.currentIndex() else self._workspace.view.service)

    def _change_scope(self) -> None:
        if self.budget.edit.text().strip():
            self._spend()

    def _show_budget(self) -> None:
        self._picked = None
        if self._shown() is None:
            self._workspace.view.show_preview(None)
        self.buttons.preview_shown()
