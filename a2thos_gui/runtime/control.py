"""What an engine is handed so that it can be stopped and can say how far it is."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

_GRACE_SECONDS = 0.25


class Cancelled(Exception):
    """Raised by work that was stopped and has no safe partial answer to give."""


@dataclass(frozen=True)
class Progress:
    """One report from an engine to whoever started it."""

    message: str
    fraction: float | None = None
    """From 0 to 1; None where the end is not known."""
    partial: object = None
    """A valid result so far, of the type that the engine returns."""


@dataclass(frozen=True)
class Control:
    """A cancel token, a deadline and a progress callback. Safe to use from any thread."""

    on_progress: Callable[[Progress], None] | None = None
    deadline: float | None = None
    """On the clock of `time.monotonic`."""
    _token: threading.Event = field(default_factory=threading.Event)

    def cancel(self) -> None:
        self._token.set()

    @property
    def cancelled(self) -> bool:
        return self._token.is_set()

    @property
    def should_stop(self) -> bool:
        """Cancelled, or out of time."""
        return self.cancelled or (self.deadline is not None and time.monotonic() >= self.deadline)

    @property
    def seconds_left(self) -> float | None:
        return None if self.deadline is None else max(0.0, self.deadline - time.monotonic())

    def check(self) -> None:
        """Raise `Cancelled` if the work should stop."""
        if self.should_stop:
            raise Cancelled

    def report(self, message: str, fraction: float | None = None, partial: object = None) -> None:
        if self.on_progress is not None:
            self.on_progress(Progress(message, fraction, partial))

    def limited(self, seconds: float | None) -> "Control":
        """The same token, out of time `seconds` from now at the latest."""
        if seconds is None:
            return self
        deadline = time.monotonic() + seconds
        return replace(self, deadline=deadline if self.deadline is None else min(deadline, self.deadline))

    def with_grace(self) -> "Control":
        """This control or, if its time has run out, a moment more to check what was found. Cancel still holds."""
        return replace(self, deadline=None).limited(_GRACE_SECONDS) if self.should_stop else self

    def share(self, fraction: float) -> "Control":
        """For one of several steps: this fraction of the time that is left, and no progress of its own."""
        left = self.seconds_left
        return self.quiet().limited(left and left * fraction)

    def quiet(self) -> "Control":
        """The same token and deadline, for an inner step whose progress would mislead."""
        return replace(self, on_progress=None)
