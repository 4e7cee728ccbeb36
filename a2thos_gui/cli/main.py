"""The entry point: picks the command, and turns bad input into a message and exit status 2."""

import argparse
import contextlib
import multiprocessing
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from a2thos_gui import __version__
from a2thos_gui.cli.window import open_window
from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.text.escaping import printable

BAD_INPUT = 2
INTERRUPTED = 130
READER_LEFT = 141

_COMMANDS = ("analyse", "analyze", "optimise", "optimize", "frontier", "replay", "report", "convert", "self-test")


def main(argv: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    words = list(sys.argv[1:] if argv is None else argv)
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
        return open_window(None)
    if len(words) == 1 and words[0] not in _COMMANDS and not words[0].startswith("-"):
        if not Path(words[0]).is_file():
            raise InputError(f"there is no such file or command{suggestion(words[0], _COMMANDS)}", file=words[0])
        return open_window(Path(words[0]))
    arguments = _parser().parse_args(words)
    return int(arguments.run(arguments))


def _parser() -> argparse.ArgumentParser:
    # Imported here so that opening the window does not wait for them.
    from a2thos_gui.cli import analyse, convert, frontier, optimise, replay, report, self_test

    parser = argparse.ArgumentParser(
        prog="a2thos",
        usage="a2thos [FILE]\n       a2thos COMMAND ...",
        description="Guaranteed availability, and the cheapest contracts. With no command, it opens the window.",
        epilog="Exit status: 0 done and all targets met; 1 a target is missed or out of reach; 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"a2thos {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="a2thos")
    for command in (analyse, optimise, frontier, replay, report, convert, self_test):
        command.register(commands)
    return parser


def _refuse(message: str) -> int:
    # The message quotes the file, whose control characters must not steer the terminal.
    harmless = "\n".join(map(printable, message.split("\n")))
    with contextlib.suppress(OSError):
        print(f"a2thos: {harmless}", file=sys.stderr)
    return BAD_INPUT
