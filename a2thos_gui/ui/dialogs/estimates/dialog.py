"""The dialog round an editor: it works the estimate out as it is typed, and makes it the node's in one undo step."""

from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QMenu, QProgressBar, QPushButton, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError, node_place
from a2thos_gui.estimates.figures import uses_estimate
from a2thos_gui.estimates.solution import SolvedEstimate
from a2thos_gui.estimates.solving import solve, solved
from a2thos_gui.estimates.templates import TEMPLATES
from a2thos_gui.model.estimate import Estimate, History, Host, MarkovChain, PetriNet, Practices, Recovery, Repairable
from a2thos_gui.runtime.control import Progress
from a2thos_gui.ui.dialogs.estimates.chain import ChainEditor
from a2thos_gui.ui.dialogs.estimates.editor import CHANNEL, Editor, Snapshot, figure_text
from a2thos_gui.ui.dialogs.estimates.history import HistoryEditor
from a2thos_gui.ui.dialogs.estimates.input_table import Unfinished
from a2thos_gui.ui.dialogs.estimates.net import NetEditor
from a2thos_gui.ui.dialogs.estimates.parts import HostEditor, RepairableEditor
from a2thos_gui.ui.dialogs.estimates.practices import PracticesEditor
from a2thos_gui.ui.dialogs.estimates.recovery import RecoveryEditor
from a2thos_gui.ui.widgets.actions import make_action, make_button, undo_buttons
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.fields import finish_typing
from a2thos_gui.ui.widgets.focus import chain_tab_order
from a2thos_gui.ui.widgets.text import Hint, ask, heading, plain_label, show_error

_WINDOW_FRAME = QSize(16, 48)
_EDITORS: dict[type[Estimate], type[Editor[Any]]] = {
    Repairable: RepairableEditor,
    History: HistoryEditor,
    Host: HostEditor,
    Recovery: RecoveryEditor,
    Practices: PracticesEditor,
    MarkovChain: ChainEditor,
    PetriNet: NetEditor,
}


class EstimateDialog(QDialog):
    """Has an undo history of its own; the model changes only on OK."""

    def __init__(self, parent: QWidget, workspace: Workspace, node_id: str, kind: type[Estimate]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{kind.title}: {node_id}")
        self._workspace = workspace
        node = workspace.model.nodes[node_id]
        self.editor = _EDITORS[kind](workspace, node)
        self.estimate: Estimate | None = None
        """None while the inputs cannot be read."""
        self.solution: SolvedEstimate | None = None
        self._working = self._keep_when_solved = False
        templates = TEMPLATES.get(kind, {})
        self._build(templates)
        self._is_new = not isinstance(node.estimate, kind)
        if self._is_new:
            self.editor.begin(next(iter(templates.values()), None))
        else:
            self.editor.write(node.estimate)
        self._history: list[Snapshot] = [self.editor.snapshot()]
        self._step = 0
        self.editor.typed.connect(self._solve)
        self.editor.edited.connect(self._take_edit)
        workspace.jobs.activity_changed.connect(self._notice_stop)
        self._solve()

    def accept(self) -> None:
        finish_typing(self)
        if not self._is_new and not self._changed:
            super().accept()
        elif self.estimate is None:
            show_error(self, self.windowTitle(), self.remarks.text())
        elif self._working:
            self._keep_when_solved = True
        elif self.solution is not None or self._keeps_without_answer():
            self._keep(self.estimate)

    def reject(self) -> None:
        finish_typing(self)
        self._keep_when_solved = False
        question = "What you have entered here is not in the model yet."
        if not self._changed or ask(self, self.windowTitle(), question, "Discard it", cancel="Keep editing"):
            super().reject()

    def done(self, result: int) -> None:
        self._working = False
        self.editor.blockSignals(True)
        self._workspace.jobs.discard(CHANNEL)
        super().done(result)

    @property
    def _changed(self) -> bool:
        return self.editor.snapshot() != self._history[0]

    def _build(self, templates: dict[str, Estimate]) -> None:
        self.figure = heading("", 1.2)
        self.remarks = Hint()
        self.progress = QProgressBar(textVisible=False)
        self.progress.setMaximumWidth(160)
        self.progress.setAccessibleName("Progress")
        self._stop = make_button("Stop", partial(self._workspace.jobs.cancel, CHANNEL), icon="cancel")
        self._again = make_button("Work it out", self._solve)
        self._undo, self._redo = undo_buttons(
            self, partial(self._step_through_history, -1), partial(self._step_through_history, 1)
        )
        self.addAction(make_action(self, "OK", self.accept, shortcut="Ctrl+Return"))
        tools = [self._undo, self._redo]
        if len(templates) > 1:
            tools.append(QPushButton("Templates", autoDefault=False))
            tools[-1].setMenu(menu := QMenu(self))
            menu.addActions([make_action(menu, name, partial(self._begin, it)) for name, it in templates.items()])
        introduction = plain_label(self.editor.introduction, muted=True)
        result = row(self.figure, None, self.progress, self._stop, self._again)
        buttons = row(*tools, None, make_button("OK", self.accept), make_button("Cancel", self.reject))
        parts = introduction, self.editor, result, self.remarks, buttons
        self.setLayout(column(*parts, grow=self.editor, spacing=8, margins=(16, 14, 16, 14)))
        chain_tab_order(self)
        self.resize(QSize(*self.editor.dialog_size).boundedTo(self.screen().availableSize() - _WINDOW_FRAME))

    def _begin(self, template: Estimate) -> None:
        finish_typing(self)
        self.editor.begin(template)
        self._take_edit()

    def _take_edit(self) -> None:
        before = self._history[self._step]
        if (now := self.editor.snapshot()) != before:
            self._solve(echo=now.tables != before.tables)
            self._history[self._step + 1 :] = [self.editor.snapshot()]
            self._step += 1
            self._show_buttons()

    def _step_through_history(self, steps: int) -> None:
        finish_typing(self)
        self._take_edit()
        if 0 <= self._step + steps < len(self._history):
            self._step += steps
            self.editor.restore(self._history[self._step])
            self._solve()

    def _solve(self, *, echo: bool = False) -> None:
        self._working = self._keep_when_solved = False
        self._workspace.jobs.discard(CHANNEL)
        self.estimate = None
        try:
            estimate = self.editor.read()
            estimate.check()
            self.estimate = estimate
            if echo:
                self.editor.echo(estimate)
            solution = solved(estimate)
        except InputError as error:
            self._fail(str(error), unfinished=isinstance(error, Unfinished))
            return
        if solution is None:
            work = partial(solve, estimate)
            jobs = self._workspace.jobs
            jobs.start(CHANNEL, "Estimating", work, self._succeed, on_progress=self._show_progress, on_error=self._fail)
            self._working = True
            self._show("Working it out…", None)
            self._show_progress(Progress("This can take some seconds."))
        else:
            self._succeed(solution)

    def _show_progress(self, progress: Progress) -> None:
        self.remarks.say(progress.message)
        self.progress.setMaximum(0 if progress.fraction is None else 100)
        self.progress.setValue(round(100 * (progress.fraction or 0)))

    def _succeed(self, solution: SolvedEstimate) -> None:
        self._working = False
        self._show(figure_text(solution.availability, self.editor.frame), solution)
        long_run = self.estimate is not None and self.estimate.long_run
        caveat = f"This is a long-run mean: any one {self.editor.frame} can be worse."
        self.remarks.say(" ".join([caveat if long_run else "This is the lowest on record.", *solution.remarks]))
        if self._keep_when_solved:
            self.accept()

    def _fail(self, why: str, *, unfinished: bool = False) -> None:
        self._working = self._keep_when_solved = False
        self._show("No figure yet" if self.estimate is None else "No answer", None)
        sentence = why[:1].upper() + why[1:] + ("" if why.endswith((".", "?")) else ".")
        (self.remarks.say if unfinished else self.remarks.warn)(sentence)

    def _notice_stop(self) -> None:
        if self._working and not self._workspace.jobs.is_running(CHANNEL):
            self._working = self._keep_when_solved = False
            self._show("Stopped", None)
            self.remarks.say("It was stopped before it had been worked out.")
            self._again.show()

    def _show(self, headline: str, solution: SolvedEstimate | None) -> None:
        self.solution = solution
        self.figure.setText(headline)
        self.editor.show_results(self.estimate, solution)
        self.progress.setVisible(self._working)
        self._stop.setVisible(self._working)
        self._again.hide()
        self._show_buttons()

    def _show_buttons(self) -> None:
        self._undo.setEnabled(self._step > 0 or self._changed)
        self._redo.setEnabled(self._step + 1 < len(self._history))

    def _keep(self, estimate: Estimate) -> None:
        node_id, model = self.editor.node.id, self._workspace.model
        try:
            if node_id not in model.nodes:
                raise InputError("it is no longer in the model", node_place(node_id))
            self._workspace.document.edit(f"Set the estimate of {node_id}", self.editor.applied(model, estimate))
        except InputError as error:
            show_error(self, self.windowTitle(), str(error))
        else:
            if self._is_new and not uses_estimate(self._workspace.model.nodes[node_id]):
                self._workspace.notice.emit(
                    f"{node_id} keeps today's contract. To go by the estimate instead, choose Use the estimate."
                )
            super().accept()

    def _keeps_without_answer(self) -> bool:
        consequence = "You can keep the inputs in the model. Until they have an answer, the node's figure is not known."
        question = f"{self.remarks.text()}\n\n{consequence}"
        return ask(self, self.windowTitle(), question, "Keep the inputs", cancel="Keep editing") is not None
