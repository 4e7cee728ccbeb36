"""Waits for native code in a way that Cancel can break off."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from a2thos_gui.runtime.control import Cancelled, Control

T = TypeVar("T")

_POLL_SECONDS = 0.02
_PATIENCE = 10
"""How many times work is asked to stop before it is left to end by itself."""
_STACK_BYTES = 128 << 20
_stack_size_lock = threading.Lock()


def wait_for(work: Callable[[], T], control: Control, interrupt: Callable[[], None] = lambda: None) -> T:
    """What `work` returns or raises. It runs on a thread of its own, with a stack that native recursion cannot fill.

    Raises `Cancelled` soon after `control` says stop, whether `work` has heeded `interrupt` or not.
    """
    control.check()
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    with _stack_size_lock:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            threading.Thread(target=run, name="a2thos solver", daemon=True).start()
        finally:
            threading.stack_size(usual)
    while not wait([outcome], _POLL_SECONDS).done:
        if control.should_stop:
            for _ in range(_PATIENCE):
                interrupt()
                wait([outcome], _POLL_SECONDS)
            raise Cancelled
    return outcome.result()
