"""An engine call on a worker thread, whose answer is kept until an edit outdates it."""

from collections.abc import Callable
from typing import Generic, TypeVar, cast

from PySide6.QtCore import QObject, Signal

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.estimates.figures import without_failing_estimates
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import Projection
from a2thos_gui.runtime.control import Control, Progress

T = TypeVar("T")


class EngineQuery(QObject, Generic[T]):
    """Like a `QFutureWatcher` that also watches the document.

    An edit that the engine would see discards the running job and hides the answer; undoing that edit shows a
    finished answer again. As in the live analysis, an estimate with no answer counts as not known.
    """

    changed = Signal()
    answered = Signal()
    """Sent before the `changed` that tells of the same answer."""

    def __init__(self, workspace: Workspace, channel: str, reads: Projection) -> None:
        """`reads` is all that the engine is given of the model, so only an edit to that outdates its answer."""
        super().__init__(workspace)
        self._document, self._jobs, self._channel, self._reads = workspace.document, workspace.jobs, channel, reads
        self._asked_of: Model | None = None
        self._checked: tuple[Model | None, bool] = (None, False)
        """The model that was last compared with `_asked_of`, and whether the answer holds for it."""
        self._answer: T | None = None
        self._ever_asked = False
        self.question: object = None
        self.last: T | None = None
        """The latest answer, whatever question and model it was for."""
        self.running = False
        self.progress: Progress | None = None
        self.error = ""
        self._document.changed.connect(self._follow)
        self._document.replaced.connect(self.forget)
        self._jobs.activity_changed.connect(self._on_jobs_changed)

    def ask(self, title: str, work: Callable[[Model, Control], T], question: object = None) -> None:
        """Run `work` on the present model. `question` tells apart the things that can be asked about one model."""
        model = self._document.model
        self.running = False
        self._jobs.start(
            self._channel,
            title,
            lambda control: work(without_failing_estimates(self._reads.of(model), control)[0], control),
            self._on_answer,
            on_progress=self._on_progress,
            on_error=self._on_error,
        )
        self._asked_of, self._checked, self.question = model, (model, True), question
        self._answer, self.progress, self.error, self.running = None, None, "", True
        self._ever_asked = True
        self.changed.emit()

    def request(self, title: str, work: Callable[[Model, Control], T], question: object = None) -> T | None:
        """The answer, if it is there. The question is asked first, unless it has been already."""
        if not self.asked(question):
            self.ask(title, work, question)
        return self.answer

    def asked(self, question: object = None) -> bool:
        """Whether this question has been asked of the present model, whether or not an answer came."""
        return self._up_to_date and question == self.question

    @property
    def answer(self) -> T | None:
        """None while it is awaited, and while an edit outdates it."""
        return self._answer if self._up_to_date else None

    @property
    def partial(self) -> T | None:
        """The best that the engine has so far, while it runs."""
        return cast("T", self.progress.partial) if self.running and self.progress is not None else None

    @property
    def outdated(self) -> bool:
        """Something was asked of this document, but the model has changed since."""
        return self._ever_asked and not self._up_to_date

    def cancel(self) -> None:
        self._jobs.cancel(self._channel)

    def forget(self) -> None:
        """Like `expire`, and drop `last` too."""
        self.last, self._ever_asked = None, False
        self.expire()

    def expire(self) -> None:
        """Treat the question as never asked, but keep `last`."""
        self._asked_of, self._answer, self.progress, self.error = None, None, None, ""
        if self.running:
            self.running = False
            self._jobs.discard(self._channel)
        self.changed.emit()

    @property
    def _up_to_date(self) -> bool:
        model = self._document.model
        if self._asked_of is not None and self._checked[0] is not model:
            self._checked = model, self._reads.same(self._asked_of, model)
        return self._asked_of is not None and self._checked[1]

    def _follow(self) -> None:
        if self.running and not self._up_to_date:
            self.expire()
        elif self._asked_of is not None:
            self.changed.emit()

    def _on_answer(self, answer: T) -> None:
        self._answer = self.last = answer
        self.running = False
        self.answered.emit()
        self.changed.emit()

    def _on_progress(self, progress: Progress) -> None:
        if progress.partial is not None:
            self.progress = progress
            self.changed.emit()

    def _on_error(self, message: str) -> None:
        self.error, self.running = message, False
        self.changed.emit()

    def _on_jobs_changed(self) -> None:
        # Work that is cancelled before it has anything to give calls none of our callbacks.
        if self.running and not self._jobs.is_running(self._channel):
            self.running = False
            self.changed.emit()
