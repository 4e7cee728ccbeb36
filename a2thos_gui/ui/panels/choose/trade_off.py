"""The Trade-off tab: cost against one service's guarantee, and the best that a budget buys."""

from decimal import Decimal

from PySide6.QtWidgets import QComboBox, QSizePolicy

from a2thos_gui.controller.optimisation import OptimisationController
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.optimisation.result import Frontier, FrontierPoint
from a2thos_gui.report.frontier import frontier_sentence
from a2thos_gui.report.table import titled_with
from a2thos_gui.text.figures import format_downtime, format_percent
from a2thos_gui.text.prices import format_price, parse_price
from a2thos_gui.ui.panels.choose.choice_buttons import NOTHING_TO_CHOOSE, ChoiceButtons
from a2thos_gui.ui.panels.choose.status import SEARCH_AGAIN_TIP, budget_status
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.charts import Axis, Guide, LineChart, Point, Series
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
        super().__init__(
            "Trade-off", workspace.document.changed, workspace.results.changed, controller.today.changed, *changes
        )
        self._workspace, self._controller = workspace, controller
        self._picked: FrontierPoint | None = None
        self._drawn: object = None
        self._frontier: Frontier | None = None
        self.picker = ServicePicker(workspace)
        self.summary = Summary()
        self.chart = LineChart("Cost against guarantee")
        self.chart.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.chart.setMinimumSize(self.chart.minimumSizeHint())
        self.budget = Field("Budget", self._read_budget)
        self.budget.edit.setPlaceholderText("Type an amount")
        self.scope = QComboBox()
        self.scope.setAccessibleName("What the budget is for")
        self.scope.addItems(["for this service", "for all services"])
        self.scope.setToolTip(
            "This service: its best guarantee, with the other targets kept. "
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

    def refresh(self) -> None:
        model, node_id, query = self._workspace.model, self._workspace.view.service, self._controller.frontier
        self.picker.refresh()
        possible = self._controller.anything_to_choose
        for widget in (self.budget, self.scope, self.ask):
            widget.setEnabled(possible)
        if possible and node_id is not None and not query.asked(node_id):
            self._controller.trace_frontier(node_id)
        self._frontier = (query.answer or query.partial) if possible else None
        if self._frontier is None or self._picked not in self._frontier.points:
            self._picked = None
        complete = self._frontier is not None and self._frontier.complete
        self.retry.setVisible(possible and not query.running and not complete)
        self.buttons.refresh(self._shown())
        waiting = "Tracing cost against guarantee…" if query.running else query.error
        status = waiting or ("" if self._frontier is None else frontier_sentence(self._frontier))
        budget = budget_status(model, self._controller.budget) if self._budget_applies else ""
        if self._frontier is None or not self._frontier.points:
            self.summary.say(budget)
            self._show_no_points(status if possible else NOTHING_TO_CHOOSE, keep=possible and query.running)
            return
        self._draw(self._frontier)
        if self._picked is not None:
            self.summary.say(f"{self._describe(self._picked)}.", status)
        else:
            self.summary.say(budget, "" if budget and complete else status, "" if budget else _HOW)

    def _show_no_points(self, message: str, keep: bool) -> None:
        last = self._controller.frontier.last
        if keep and self.chart.points and last is not None and last.node_id == self._workspace.view.service:
            self.chart.setEnabled(False)
        else:
            self.chart.show_message(message)
        self._drawn = None

    def _draw(self, frontier: Frontier) -> None:
        model, results = self._workspace.model, self._workspace.results
        target, budget = model.nodes[frontier.node_id].target, self._controller.budget.answer
        guides = [] if target is None else [Guide(f"target {format_percent(target)}", float(target))]
        if budget and budget.choice and self._budget_applies and budget.budget <= 2 * frontier.points[-1].cost:
            guides.append(Guide("budget", float(budget.budget), vertical=True))
        points = [Point(float(it.cost), float(it.guaranteed), self._describe(it)) for it in frontier.points]
        series = [Series("Best trade-offs" if frontier.complete else "Trade-offs found", points, step=True)]
        today, now = self._controller.request_today(), None if results.stale else results.nodes.get(frontier.node_id)
        if now is not None and today is not None and today.cost is not None:
            text = f"Today: {format_price(today.cost, model.currency)} guarantees {format_percent(now.guaranteed)}"
            series.append(Series("Today", [Point(float(today.cost), float(now.guaranteed), text)]))
        if (series, guides) != self._drawn:
            self._drawn = series, guides
            cost_axis = Axis(titled_with("Cost", model.currency))
            self.chart.set_series(series, cost_axis, Axis("Guarantee", lambda it: f"{it * 100:.12g}%"), guides)
        self.chart.setEnabled(True)
        shown = self._shown()
        if shown is not None:
            self.chart.set_current(next((n for n, it in enumerate(frontier.points) if it.choice == shown.choice), None))

    def _describe(self, point: FrontierPoint) -> str:
        model = self._workspace.model
        return (
            f"{format_price(point.cost, model.currency)} guarantees {format_percent(point.guaranteed)} "
            f"(down at most {format_downtime(point.guaranteed, model.period)})"
        )

    @property
    def _budget_applies(self) -> bool:
        question = self._controller.budget.question
        about_this = isinstance(question, tuple) and question[1] in (None, self._workspace.view.service)
        return about_this and self._controller.budget.asked(question)

    def _shown(self) -> ChoicePreview | None:
        controller, node_id = self._controller, self._workspace.view.service
        if self._picked is not None and controller.frontier.asked(node_id):
            name = f"{node_id} at {format_percent(self._picked.guaranteed)}"
            return controller.preview_of(name, self._picked.choice, {})
        if self._budget_applies and (found := controller.budget.answer) is not None and found.choice is not None:
            return controller.preview_of("Best within the budget", found.choice, found.nodes)
        return None

    def _choose(self, item: int) -> None:
        points = () if self._frontier is None else self._frontier.points
        self._picked = points[item] if item < len(points) else None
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
        echo = format_price(amount, self._workspace.model.currency)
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
