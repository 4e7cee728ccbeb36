"""`a2thos convert`: import, merge and export."""

import argparse
from pathlib import Path

from a2thos_gui.cli.inputs import add_input_options, print_warnings, read_input
from a2thos_gui.formats.exporting import SUFFIXES, check_suffix, write_model


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser("convert", help="import, merge and export")
    parser.add_argument("inputs", metavar="IN", type=Path, nargs="+")
    parser.add_argument("output", metavar="OUT", type=Path, help=", ".join(SUFFIXES))
    add_input_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    check_suffix(arguments.output)
    print_warnings(write_model(read_input(arguments.inputs, arguments), arguments.output))
    return 0
