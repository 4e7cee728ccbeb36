"""`a2thos self-test`: whether this installation is whole."""

import argparse
import os
import sys

from a2thos_gui.cli.running import add_example
from a2thos_gui.cli.window import require_qt


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "self-test",
        help="check this installation",
        description="Open the window off screen, analyse and optimise an example, and say what failed, if anything.",
    )
    add_example(parser, "")
    parser.set_defaults(run=run)


def run(_arguments: argparse.Namespace) -> int:
    require_qt("offscreen")
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    step = "loading Qt"
    try:
        # Off screen it does no harm, so it has to be looked for.
        if "pygraphviz" in sys.modules and "PySide6.QtGui" not in sys.modules:
            raise RuntimeError("Graphviz was loaded first, which makes the window crash on X11")
        from a2thos_gui.ui.self_test import steps

        for upcoming in steps():
            print(f"ok: {step}", flush=True)
            step = upcoming
    except Exception as error:
        print(f"FAILED: {step}: {type(error).__name__}: {error}", file=sys.stderr)
        return 1
    print(f"ok: {step}\nThe self-test passed.")
    return 0
