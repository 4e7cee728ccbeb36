"""The status bar: how the model stands, and the work under way with its progress and Cancel."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar, QToolButton

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.reporting.wording import targets_sentence
from a2thos_gui.runtime.control import Progress
from a2thos_gui.text.lists import counted
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.boxes import row, widget_of
from a2thos_gui.ui.widgets.text import plain_label

_STEPS = 1000
_QUIET_MILLISECONDS = 200
"""Work that ends sooner is not shown, or the bar would flicker at every edit."""


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._workspace = workspace
        self._title = ""
        jobs = workspace.jobs
        self.cancel_action = make_action(
            self, "&Cancel", jobs.cancel, shortcut="Ctrl+.", icon="cancel", tip="Stop, and keep what has been found"
        )
        self.summary = plain_label(muted=True, wrap=False)
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.summary.setIndent(6)
        self.message = plain_label(wrap=False)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedSize(140, 10)
        self.cancel_button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon, autoRaise=True)
        self.cancel_button.setDefaultAction(self.cancel_action)
        self._activity = widget_of(row(self.message, self._bar, self.cancel_button, margins=(0, 0, 4, 0)))
        self.summary.setMinimumHeight(self._activity.sizeHint().height())
        self.addWidget(self.summary, 1)
        self.addPermanentWidget(self._activity)
        self._delay = QTimer(self, singleShot=True, interval=_QUIET_MILLISECONDS)
        self._delay.timeout.connect(self._activity.show)
        jobs.activity_changed.connect(self._follow_jobs)
        jobs.progressed.connect(self._show_progress)
        workspace.results.changed.connect(self._summarise)
        workspace.view.preview_changed.connect(self._summarise)
        self._follow_jobs()

    def _follow_jobs(self) -> None:
        titles = self._workspace.jobs.titles
        self.cancel_action.setEnabled(bool(titles))
        if not titles:
            self._title = ""
            self._delay.stop()
            self._activity.hide()
        elif self._title not in titles:
            self._show_progress(titles[-1], Progress(""))
            if self._activity.isHidden() and not self._delay.isActive():
                self._delay.start()
        if self._workspace.results.stale:
            self._summarise()

    def _show_progress(self, title: str, progress: Progress) -> None:
        self._title = title
        text = f"{title}…" if progress.message in ("", title) else f"{title}: {progress.message}"
        self.message.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width() // 2))
        self._bar.setMaximum(0 if progress.fraction is None else _STEPS)
        self._bar.setValue(round((progress.fraction or 0) * _STEPS))

    def _summarise(self) -> None:
        model, results = self._workspace.model, self._workspace.results
        if results.stale:
            state = "Results are out of date" + ("." if results.running else ": press F5 to analyse.")
        elif results.error:
            state = "The analysis failed: see Problems."
        else:
            state = targets_sentence([results.nodes[name] for name in model.services if name in results.nodes])
            if self._workspace.view.preview is not None:
                state = f"Today's contracts: {state}"
        parts = (counted(len(model.nodes), "node"), f"Figures for a {model.period}", state)
        self.summary.setText("   ·   ".join(filter(None, parts)) if model.nodes else "")
