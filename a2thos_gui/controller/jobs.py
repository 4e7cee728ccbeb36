"""Work on worker threads, with progress and Cancel. Every callback runs on the GUI thread."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, QTimer, Signal

from a2thos_gui.errors import InputError
from a2thos_gui.runtime.control import Cancelled, Control, Progress

T = TypeVar("T")

_POLL_MILLISECONDS = 10
_LONGEST_TURN_SECONDS = 0.02
_THREAD_PREFIX = "a2thos "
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
    lasting: bool
    wanted: bool = True


class Jobs(QObject):
    """Runs one job at a time on each named channel. A newer job cancels the older, whose result is dropped."""

    activity_changed = Signal()
    progressed = Signal(str, object)
    """(the job's title, its `Progress`)"""
    failed = Signal(str)
    """An error that the job has no handler for, as a sentence for the user."""
    lasting_failed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._running: dict[str, _Job] = {}
        self._waiting: dict[str, _Job] = {}
        self._closed = False
        # Workers touch no Qt object: they post here, and the GUI thread collects.
        self._queue: SimpleQueue[tuple[str, bool, object]] = SimpleQueue()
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
        lasting: bool = False,
    ) -> None:
        """Run `work`, which must touch no Qt object. If it raises `Cancelled`, only `activity_changed` tells.

        A job that writes a file is `lasting`: it goes on when another document is opened, and the window waits for it.
        """
        if self._closed:
            return
        self.discard(channel)
        queue = self._queue
        control = Control(on_progress=lambda progress: queue.put((channel, False, progress)))
        self._waiting[channel] = _Job(channel, title, work, on_done, on_progress, on_error, control, lasting)
        self._launch(channel)
        self.activity_changed.emit()

    def wait_for(self, channel: str, title: str, work: Callable[[Control], object]) -> str | None:
        """Run `work` to its end while the window paints but takes no input. Returns why it failed, or None."""
        outcome: list[str | None] = ["it was stopped"]
        loop = QEventLoop()

        def leave_when_over() -> None:
            if not self.is_running(channel):
                loop.quit()

        self.start(channel, title, work, lambda _: outcome.append(None), on_error=outcome.append)
        self.activity_changed.connect(leave_when_over)
        if self.is_running(channel):
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        self.activity_changed.disconnect(leave_when_over)
        return outcome[-1]

    @property
    def titles(self) -> list[str]:
        """The titles of the jobs whose results are still awaited."""
        return [job.title for job in (self._running | self._waiting).values() if job.wanted]

    @property
    def lasting_titles(self) -> list[str]:
        return [job.title for job in (self._running | self._waiting).values() if job.wanted and job.lasting]

    @property
    def idle(self) -> bool:
        return not self._running

    def is_running(self, channel: str) -> bool:
        return channel in self._waiting or (channel in self._running and self._running[channel].wanted)

    def cancel(self, channel: str | None = None) -> None:
        """Ask one job, or all, to stop. A job that answers with what it has so far still gets its `on_done`."""
        for job in [*self._running.values(), *self._waiting.values()]:
            if channel in (None, job.channel):
                job.control.cancel()

    def discard(self, channel: str | None = None) -> None:
        """Stop one job, or all but the lasting ones, and drop whatever it answers."""
        for job in [*self._running.values(), *self._waiting.values()]:
            if channel == job.channel or (channel is None and (self._closed or not job.lasting)):
                job.wanted = False
                job.control.cancel()
                self._waiting.pop(job.channel, None)
        self.activity_changed.emit()

    def close(self) -> None:
        """Stop every job, and start no more."""
        self._closed = True
        self.discard()

    def _launch(self, channel: str) -> None:
        if channel in self._waiting and channel not in self._running:
            job = self._running[channel] = self._waiting.pop(channel)
            arguments = (channel, job.work, job.control, self._queue)
            threading.Thread(target=_run, args=arguments, name=_THREAD_PREFIX + channel, daemon=True).start()
            self._timer.start()

    def _collect(self) -> None:
        # A timer does not fire again while its slot runs, and a callback may open a dialog; a restarted one does.
        self._timer.start()
        pause_at = time.monotonic() + _LONGEST_TURN_SECONDS
        while not self._queue.empty() and time.monotonic() < pause_at:
            channel, finished, payload = self._queue.get()
            if finished:
                job = self._running.pop(channel)
                self._launch(channel)
                try:
                    if job.wanted:
                        self._finish(job, payload)
                finally:
                    self.activity_changed.emit()
            elif (job := self._running[channel]).wanted and isinstance(payload, Progress):
                self.progressed.emit(job.title, payload)
                if job.on_progress is not None:
                    job.on_progress(payload)
        if not self._running:
            self._timer.stop()

    def _finish(self, job: _Job, outcome: object) -> None:
        if not isinstance(outcome, BaseException):
            job.on_done(outcome)
        elif not isinstance(outcome, Cancelled):
            expected = isinstance(outcome, InputError | OSError)
            message = str(outcome) if expected else f"{job.title} failed: {type(outcome).__name__}: {outcome}"
            if job.lasting:
                self.lasting_failed.emit()
            (job.on_error or self.failed.emit)(message)


def wait_for_workers(seconds: float) -> bool:
    """Give every job's thread that long to end. Returns whether all did."""
    workers = [thread for thread in threading.enumerate() if thread.name.startswith(_THREAD_PREFIX)]
    deadline = time.monotonic() + seconds
    for worker in workers:
        worker.join(max(0.0, deadline - time.monotonic()))
    return not any(worker.is_alive() for worker in workers)


def _run(
    channel: str, work: Callable[[Control], object], control: Control, queue: SimpleQueue[tuple[str, bool, object]]
) -> None:
    try:
        outcome = work(control)
    except BaseException as error:  # A panic in a Rust library is no Exception.
        if not isinstance(error, InputError | OSError | Cancelled):
            _log.exception("The %s job failed", channel)
        outcome = error.with_traceback(None)
    queue.put((channel, True, outcome))
