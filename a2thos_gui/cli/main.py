"""The entry point: picks the command, and turns bad input into a message and exit status 2."""

import argparse
import atexit
import contextlib
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from a2thos_gui import __version__
from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.text.escaping import printable

BAD_INPUT = 2
INTERRUPTED = 130
READER_LEFT = 141

_ANALYSE = ("analyse", "analyze")
_COMMANDS = (*_ANALYSE, "optimise", "optimize", "frontier", "replay", "report", "convert", "self-test")


def main(argv: Sequence[str] | None = None) -> int:
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    words = list(sys.argv[1:] if argv is None else argv)
    if argv is None and words and words[0] in _ANALYSE:
        # An analysis keeps what it makes until the process ends, so searching that for cycles only takes time.
        gc.set_threshold(100_000, 100)
        atexit.register(gc.freeze)
    try:
        status = _run(words)
        if sys.stdout is not None:
            sys.stdout.flush()
    except BrokenPipeError:
        # As in `a2thos analyse big.a2thos | head`; without this, Python complains again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return READER_LEFT
    except InputError as error:
        return _refuse(str(error))
    except OSError as error:
        return _refuse(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        return INTERRUPTED
    return status


def _run(words: list[str]) -> int:
    if not words:
        return _open_window(None)
    if len(words) == 1 and words[0] not in _COMMANDS and not words[0].startswith("-"):
        if not Path(words[0]).is_file():
            raise InputError(f"there is no such file or command{suggestion(words[0], _COMMANDS)}", file=words[0])
        return _open_window(Path(words[0]))
    arguments = _parser(words[0]).parse_args(words)
    return int(arguments.run(arguments))


def _open_window(path: Path | None) -> int:
    from a2thos_gui.cli.window import open_window

    return open_window(path)


def _parser(first_word: str = "") -> argparse.ArgumentParser:
    # Imported here so that neither the window nor `analyse`, which scripts run often, waits for the other commands.
    from a2thos_gui.cli import analyse

    parser = argparse.ArgumentParser(
        prog="a2thos",
        usage="a2thos [FILE]\n       a2thos COMMAND ...",
        description="Guaranteed availability, and the cheapest contracts. With no command, it opens the window.",
        epilog="Exit status: 0 done and all targets met; 1 a target is missed or out of reach; 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"a2thos {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="a2thos")
    analyse.register(commands)
    if first_word not in _ANALYSE:
        from a2thos_gui.cli import convert, frontier, optimise, replay, report, self_test

        for command in (optimise, frontier, replay, report, convert, self_test):
            command.register(commands)
    return parser


def _refuse(message: str) -> int:
    # The message quotes the file, whose control characters must not steer the terminal.
    harmless = "\n".join(map(printable, message.split("\n")))
    with contextlib.suppress(OSError):
        print(f"a2thos: {harmless}", file=sys.stderr)
    return BAD_INPUT
