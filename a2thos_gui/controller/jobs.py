"""Work on worker threads, with progress and Cancel. Every callback runs on the GUI thread."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from a2thos_gui.model.control import Cancelled, Control, Progress
from a2thos_gui.model.errors import InputError

T = TypeVar("T")

_POLL_MILLISECONDS = 10
_log = logging.getLogger(__name__)


@dataclass(eq=False)
class _Job:
    channel: str
    title: str
    work: Callable[[Control], Any]
    on_done: Callable[[Any], None]
    on_progress: Callable[[Progress], None] | None
    on_error: Callable[[str], None] | None
    control: Control
    wanted: bool = True


class Jobs(QObject):
    """Runs one job at a time on each named channel. A newer job cancels the older, whose result is dropped."""

    activity_changed = Signal()
    progressed = Signal(str, object)
    """(the job's title, its `Progress`)"""
    failed = Signal(str)
    """An error that the job has no handler for, as a sentence for the user."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._running: dict[str, _Job] = {}
        self._waiting: dict[str, _Job] = {}
        # Workers touch no Qt object: they post here, and the GUI thread collects.
        self._mail: SimpleQueue[tuple[str, bool, object]] = SimpleQueue()
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._collect)

    def start(
        self,
        channel: str,
        title: str,
        work: Callable[[Control], T],
        on_done: Callable[[T], None],
        *,
        on_progress: Callable[[Progress], None] | None = None,
        on_error: Callable[[str], None] | None = None,
    ) -> None:
        """Run `work`, which must touch no Qt object. If it raises `Cancelled`, only `activity_changed` tells."""
        self.discard(channel)
        mail = self._mail
        control = Control(on_progress=lambda progress: mail.put((channel, False, progress)))
        self._waiting[channel] = _Job(channel, title, work, on_done, on_progress, on_error, control)
        self._launch(channel)
        self.activity_changed.emit()

    @property
    def titles(self) -> list[str]:
        """Of the jobs whose results are still awaited."""
        return [job.title for job in (self._running | self._waiting).values() if job.wanted]

    @property
    def idle(self) -> bool:
        return not self._running

    def is_running(self, channel: str) -> bool:
        return channel in self._waiting or (channel in self._running and self._running[channel].wanted)

    def cancel(self, channel: str | None = None) -> None:
        """Ask one job, or all, to stop. A job that answers with what it has so far is still heard."""
        for job in [*self._running.values(), *self._waiting.values()]:
            if channel in (None, job.channel):
                job.control.cancel()

    def discard(self, channel: str | None = None) -> None:
        """Stop one job, or all, and drop whatever it answers."""
        for job in [*self._running.values(), *self._waiting.values()]:
            if channel in (None, job.channel):
                job.wanted = False
                job.control.cancel()
                self._waiting.pop(job.channel, None)
        self.activity_changed.emit()

    def _launch(self, channel: str) -> None:
        if channel in self._waiting and channel not in self._running:
            job = self._running[channel] = self._waiting.pop(channel)
            arguments = (channel, job.work, job.control, self._mail)
            threading.Thread(target=_run, args=arguments, name=f"a2thos {channel}", daemon=True).start()
            self._timer.start()

    def _collect(self) -> None:
        while not self._mail.empty():
            channel, finished, payload = self._mail.get()
            if finished:
                job = self._running.pop(channel)
                self._launch(channel)
                if job.wanted:
                    self._finish(job, payload)
                self.activity_changed.emit()
            elif (job := self._running[channel]).wanted and isinstance(payload, Progress):
                self.progressed.emit(job.title, payload)
                if job.on_progress is not None:
                    job.on_progress(payload)
        if not self._running:
            self._timer.stop()

    def _finish(self, job: _Job, outcome: object) -> None:
        if not isinstance(outcome, Exception):
            job.on_done(outcome)
        elif not isinstance(outcome, Cancelled):
            expected = isinstance(outcome, InputError | OSError)
            message = str(outcome) if expected else f"{job.title} failed: {type(outcome).__name__}: {outcome}"
            (job.on_error or self.failed.emit)(message)


def _run(
    channel: str, work: Callable[[Control], object], control: Control, mail: SimpleQueue[tuple[str, bool, object]]
) -> None:
    try:
        outcome = work(control)
    except Exception as error:
        if not isinstance(error, InputError | OSError | Cancelled):
            _log.exception("The %s job failed", channel)
        outcome = error.with_traceback(None)
    mail.put((channel, True, outcome))
