"""What the commands that run an engine share: their options, the progress line, and Ctrl+C."""

import argparse
import math
import shutil
import signal
import sys
import textwrap
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from a2thos_gui.cli.inputs import add_input_options
from a2thos_gui.formats.files import naming_file
from a2thos_gui.runtime.control import Control, Progress

T = TypeVar("T")
Preview = Callable[[object, int], list[str]]
"""Turns a partial result into at most so many lines, which stand above the progress line until the work ends."""

DONE, TARGET_MISSED = 0, 1

_EXAMPLES = "for example:"
_SEARCH_SECONDS = 60.0
_POLL_SECONDS = 0.1
_LONGEST_LIMIT = 10**6
"""Longer than anyone waits, and short enough for every platform's timers."""


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a model, or any file that can be imported")
    add_input_options(parser)


def add_time_limit(parser: argparse.ArgumentParser, meaning: str, default: float | None = _SEARCH_SECONDS) -> None:
    usual = "none" if default is None else f"{default:g}"
    parser.add_argument(
        "--time-limit", type=_seconds, default=default, metavar="S", help=f"{meaning} (default: {usual})"
    )


def add_example(parser: argparse.ArgumentParser, *examples: str) -> None:
    """Each is what follows the command's name. `--help` ends with them."""
    parser.formatter_class = _HelpFormatter
    parser.epilog = "\n  ".join([_EXAMPLES, *(f"{parser.prog} {example}".strip() for example in examples)])


class _HelpFormatter(argparse.RawDescriptionHelpFormatter):
    """Wraps the description as usual, but keeps each example on its line."""

    def add_text(self, text: str | None) -> None:
        width = max(shutil.get_terminal_size().columns - 2, 20)
        super().add_text(text if text is None or text.startswith(_EXAMPLES) else textwrap.fill(text, width))


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="write JSON, and nothing else, to standard output")


def run_stoppably(title: str, work: Callable[[Control], T], file: Path | str = "", preview: Preview | None = None) -> T:
    """Run `work` on the model from `file`, which its errors then name.

    The first Ctrl+C asks it for what it has so far, and a second one gives up on it.
    """
    results: list[T] = []
    errors: list[BaseException] = []
    ended = threading.Event()
    with _progress_line(title, preview) as show, _stopped_by_ctrl_c(Control(on_progress=show)) as control:

        def run() -> None:
            try:
                results.append(work(control))
            except BaseException as error:
                errors.append(error)
            ended.set()

        # Python sees a signal only on the main thread, and only while that is not inside a solver.
        threading.Thread(target=run, name=title, daemon=True).start()
        while not ended.wait(_POLL_SECONDS):
            pass
    with naming_file(file):
        if errors:
            raise errors[0]
    return results[0]


@contextmanager
def _stopped_by_ctrl_c(control: Control) -> Iterator[Control]:
    usual = signal.getsignal(signal.SIGINT)
    if usual is not signal.default_int_handler or threading.current_thread() is not threading.main_thread():
        yield control
        return

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, usual)
        control.cancel()

    signal.signal(signal.SIGINT, stop)
    try:
        yield control
    finally:
        signal.signal(signal.SIGINT, usual)


@contextmanager
def _progress_line(title: str, preview: Preview | None) -> Iterator[Callable[[Progress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console, RenderableType
    from rich.table import Column
    from rich.text import Text

    from a2thos_gui.cli.terminal import Terminal

    writable = Terminal(sys.stderr).writable
    message = progress.TextColumn(
        "{task.description}", markup=False, table_column=Column(no_wrap=True, overflow="crop", ratio=1)
    )
    columns = (progress.SpinnerColumn("line"), progress.TimeElapsedColumn(), message)

    class ProgressLine(progress.Progress):
        above = ""

        def get_renderables(self) -> Iterable[RenderableType]:
            shown = [Text(self.above, no_wrap=True, overflow="crop")] if self.above else []
            return [*shown, *super().get_renderables()]

    def show(update: Progress) -> None:
        lines = preview(update.partial, line.console.height - 3) if preview and update.partial is not None else []
        if lines:
            line.above = "".join(f"{writable(it)}\n" for it in lines)
        line.update(task, description=f"{writable(update.message)} (Ctrl+C stops)", refresh=bool(lines))

    with ProgressLine(
        *columns, console=Console(stderr=True), transient=True, expand=True, redirect_stdout=False
    ) as line:
        task = line.add_task(title, total=None)
        yield show


def _seconds(text: str) -> float:
    try:
        seconds = float(text.replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds")
    return min(seconds, _LONGEST_LIMIT)
