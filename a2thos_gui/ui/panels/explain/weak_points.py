"""The Weak points tab: five ranked lists for the service in view."""

from enum import StrEnum
from fractions import Fraction

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QComboBox

from a2thos_gui.controller.explanation import ExplanationController
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.ui.panels.explain import rankings
from a2thos_gui.ui.panels.explain.placeholder import placeholder_text
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.results.lazy_panel import LazyPanel
from a2thos_gui.ui.widgets.results.service_picker import ServicePicker
from a2thos_gui.ui.widgets.results.side_list import SideList
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.results.table import ResultsTable

_IMPROVEMENTS = {"if it never fails": Fraction(1), "if its downtime is halved": Fraction(1, 2)}


class RankingPage(StrEnum):
    DOWNTIME = "Share of downtime"
    GAIN = "Best improvement"
    SINGLE_POINTS = "Single points of failure"
    CUT_SETS = "Failure combinations"
    IMPORTANCE = "Effect on the expected figure"


class WeakPointsPanel(LazyPanel):
    def __init__(self, workspace: Workspace, controller: ExplanationController) -> None:
        changes = (workspace.view.service_changed, controller.worst_case.changed, controller.weak_points.changed)
        super().__init__("Weak points", workspace.results.changed, workspace.document.changed, *changes)
        self._workspace, self._controller = workspace, controller
        self._shown: tuple[object, RankingPage] | None = None
        self.picker = ServicePicker(workspace)
        self.pages = SideList("Ranking", RankingPage)
        self.picker.setFixedWidth(self.pages.width())
        self.improvement = QComboBox()
        self.improvement.setAccessibleName("How much a part is improved")
        self.improvement.addItems(list(_IMPROVEMENTS))
        self.retry = make_button("Try again", controller.weak_points.expire)
        self.summary = Summary()
        self.table = ResultsTable("Weak points")
        self.pages.currentRowChanged.connect(self._turn_page)
        self.improvement.currentIndexChanged.connect(self.refresh_soon)
        self.table.pointed.connect(self._point_at)
        self.table.chosen.connect(self._reveal)
        self.table.opened.connect(lambda parts: workspace.view.select(parts, reveal=True))
        top = row(self.picker, self.summary, self.improvement, self.retry, grow=self.summary)
        lists = row(self.pages, self.table, grow=self.table)
        fill(self, column(top, lists, grow=lists))

    def refresh(self) -> None:
        self.picker.refresh()
        page, weak_points = RankingPage(self.pages.title), self._controller.weak_points
        ranking, about = self._ranking(page), (self._workspace.view.service, page)
        self.improvement.setVisible(page is RankingPage.GAIN)
        unfinished = weak_points.answer is None or bool(weak_points.answer.notes)
        self.retry.setVisible(
            page is not RankingPage.DOWNTIME and unfinished and not weak_points.running and about[0] is not None
        )
        self.table.set_dimmed(ranking is None)
        self.summary.setEnabled(ranking is not None)
        if ranking is not None:
            self._shown = about
            self.summary.say(ranking.sentence if ranking.parts else "")
            self.table.set_table(ranking.table, ranking.parts, ranking.bar_column)
            if not ranking.parts:
                self.table.show_message(ranking.sentence)
        elif about != self._shown or weak_points.error:
            self._shown = None
            self.summary.say()
            self.table.show_message(placeholder_text(self._workspace, weak_points))

    def hideEvent(self, event: QHideEvent) -> None:
        self._point_at(None)

    def _ranking(self, page: RankingPage) -> rankings.Ranking | None:
        worst_case = self._controller.request_worst_case()
        if worst_case is None:
            return None
        if page is RankingPage.DOWNTIME:
            return rankings.by_downtime(worst_case)
        if (weak_points := self._controller.request_weak_points(_IMPROVEMENTS[self.improvement.currentText()])) is None:
            return None
        match page:
            case RankingPage.GAIN:
                return rankings.by_gain(worst_case, weak_points)
            case RankingPage.SINGLE_POINTS:
                return rankings.single_points(worst_case, weak_points)
            case RankingPage.CUT_SETS:
                return rankings.cut_sets(worst_case, weak_points)
        return rankings.by_importance(worst_case, weak_points)

    def _turn_page(self) -> None:
        self._point_at(None)
        self.table.unsort()
        self.table.set_current_key(None)
        self.refresh_soon()

    def _point_at(self, parts: tuple[str, ...] | None) -> None:
        """Cut sets are shown as failed, with all that they take down; the other lists only highlight their part."""
        model, fails = self._workspace.model, self.pages.title in (RankingPage.SINGLE_POINTS, RankingPage.CUT_SETS)
        known = [part for part in parts or () if part in model.nodes]
        self._workspace.view.show_outage(known if fails else ())
        self._workspace.view.highlight(() if fails else known)

    def _reveal(self, parts: tuple[str, ...]) -> None:
        self._point_at(parts)
        if known := tuple(part for part in parts if part in self._workspace.model.nodes):
            self._workspace.view.reveal_requested.emit(known)
