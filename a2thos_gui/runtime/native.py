"""The one way to wait for native code, such as CP-SAT or the BDD library, so that Cancel can break the wait off."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from a2thos_gui.runtime.control import Control

T = TypeVar("T")

_POLL_SECONDS = 0.02
_STOP_SECONDS = 0.2
"""How long stopped work is waited for before it is left to end by itself."""
_STACK_BYTES = 128 << 20
_stack_size_lock = threading.Lock()


def wait_for(
    work: Callable[[], T],
    control: Control,
    interrupt: Callable[[], None] | None = None,
    watch: Callable[[], None] = lambda: None,
) -> T:
    """What `work` returns or raises. It runs on a thread of its own, with a stack that native recursion cannot fill.

    `watch` is called on the waiting thread many times a second. `interrupt` asks the work to stop. Raises `Cancelled`
    soon after `control` says stop, whether the work has heeded that or not.
    """
    control.check()
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    def keep_interrupting() -> None:
        # A request that comes before the work has begun is lost, so it is repeated.
        while interrupt and not outcome.done():
            interrupt()
            wait([outcome], _POLL_SECONDS)

    with _stack_size_lock:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            threading.Thread(target=run, name="a2thos solver", daemon=True).start()
        finally:
            threading.stack_size(usual)
    try:
        while not wait([outcome], _POLL_SECONDS).done:
            control.check()
            watch()
    finally:
        if not outcome.done():
            # Not a daemon, so that Python does not shut down under a solver that is about to stop.
            threading.Thread(target=keep_interrupting, name="a2thos solver stop", daemon=False).start()
            wait([outcome], _STOP_SECONDS)
    return outcome.result()
