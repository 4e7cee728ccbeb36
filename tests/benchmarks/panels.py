"""The longest stall of the event loop while each explaining and choosing tab does its work.

The baseline is the same edit with the Problems tab showing, so that none of these tabs is.
"""

import argparse
import sys
import tempfile
import time
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from a2thos_gui.ui.app import create_application, use_settings_folder
from a2thos_gui.ui.window import MainWindow
from tests.support import seeded_model


def longest_stall(window, step):
    """Run `step` and the jobs that follow from it. Gives the longest gap between timer ticks, and the total time."""
    loop, timer, ticks, quiet = QEventLoop(), QTimer(interval=2), [time.perf_counter()], []

    def tick():
        ticks.append(time.perf_counter())
        quiet[:] = [*quiet, True] if window.workspace.jobs.idle else []
        if len(quiet) > 20:
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, step)
    loop.exec()
    timer.stop()
    return max(after - before for before, after in pairwise(ticks)), ticks[-1] - ticks[0]


def steps(window, seconds):
    workspace = window.workspace

    def edit():
        node = next(node for node in workspace.model.nodes.values() if not node.depends_on)
        changed = node.replace(availability=1 - Fraction(workspace.document.undo_stack.count() + 1, 100_000))
        workspace.try_edit("Edit", lambda model: model.with_nodes([changed]))

    def optimise():
        panel = window.show_tab("Choices")
        panel.time_limit.setValue(seconds)
        panel.run.click()

    window.show_tab("Problems")
    yield "an edit, Problems showing (baseline)", edit
    for title in ("Services", "Worst case", "Weak points"):
        yield f"open {title}", lambda title=title: window.show_tab(title)
        yield f"an edit, {title} showing", edit
    yield "cut sets", lambda: window.show_tab("Weak points").pages.show_title("Failure combinations")
    if any(node.outsourced for node in workspace.model.nodes.values()):
        yield "optimise", optimise
        yield "open Trade-off", lambda: window.show_tab("Cost against availability")
    yield "open Compare", lambda: window.show_tab("Compare")


def main(argv):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", default=["estate:1000", "series:1000"], help="family:size")
    parser.add_argument("--time-limit", type=int, default=10)
    arguments = parser.parse_args(argv)
    print("| model | step | longest stall | until done |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        use_settings_folder(Path(folder))
        create_application()
        for name in arguments.models:
            family, size = name.split(":")
            window = MainWindow()
            window.resize(1280, 720)
            window.show()
            window.workspace.document.reset(seeded_model(family, int(size)))
            longest_stall(window, lambda: None)
            for title, step in steps(window, arguments.time_limit):
                stall, total = longest_stall(window, step)
                print(f"| {family} {size} | {title} | {stall * 1000:.0f} ms | {total:.1f} s |", flush=True)
            window.workspace.document.undo_stack.setClean()
            window.close()


if __name__ == "__main__":
    main(sys.argv[1:])
