"""The input files of a command, and the switches that say how to import them."""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from a2thos_gui.cli.terminal import Terminal
from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.options import ImportOptions, Relation
from a2thos_gui.formats.spreadsheets.roles import BILLING_HOURS, ROLES
from a2thos_gui.formats.table_io.columns import RoleSpec, TableAnswers, parse_column_rule, parse_heading_rule
from a2thos_gui.model.graph import Model


def add_input_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("importing")
    group.add_argument(
        "--merge-cycles", action="store_true", help="merge each cycle's nodes into one that needs them all"
    )
    group.add_argument("--reverse", action="store_true", help="an arrow points from a part to what needs it")
    group.add_argument(
        "--relation",
        action="append",
        default=[],
        type=_relation,
        metavar="TYPE=MEANING",
        help=f"what a type in a CMDB export means: {', '.join(Relation)}; may be repeated",
    )
    group.add_argument(
        "--decimal-mark", choices=[".", ","], metavar="MARK", help='"." or ",": settles a price such as 1.400'
    )
    group.add_argument("--encoding", metavar="NAME", help="of a file that is not Unicode, such as cp1250")
    add_table_options(group, ROLES)
    group.add_argument("--read-hidden", action="store_true", help="read hidden and struck-through cells too")
    group.add_argument(
        "--prices-per",
        choices=list(BILLING_HOURS),
        metavar="PERIOD",
        help=f"convert prices that name another period to this one: {', '.join(BILLING_HOURS)}",
    )


def add_table_options(group: "argparse._ActionsContainer", roles: Sequence[RoleSpec], *, headings: bool = True) -> None:
    """The switches that say what a table's columns hold. `table_answers` reads them."""
    group.add_argument(
        "--column",
        action="append",
        default=[],
        type=_checked(lambda text: parse_column_rule(text, roles)),
        metavar="[SHEET!]COLUMN=ROLE[:UNIT]",
        help=f"what a column holds, by heading or letter: {', '.join(it.key for it in roles)} or skip; may be repeated",
    )
    if headings:
        group.add_argument(
            "--headings",
            action="append",
            default=[],
            type=_checked(parse_heading_rule),
            metavar="[SHEET!]PLACE",
            help='the row (3) or column (A) that holds the headings; "none"; or "skip" to leave the sheet out',
        )


def table_answers(arguments: argparse.Namespace) -> TableAnswers:
    return TableAnswers(tuple(arguments.column), tuple(getattr(arguments, "headings", ())))


def read_input(paths: Sequence[Path], arguments: argparse.Namespace) -> Model:
    """The model in these files. What an import skipped or assumed goes to standard error."""
    from a2thos_gui.formats.opening import read_model

    prefer_imported = getattr(arguments, "prefer_imported", False)
    options = ImportOptions(
        reverse=arguments.reverse,
        merge_cycles=arguments.merge_cycles,
        relations=dict(arguments.relation),
        decimal_mark=arguments.decimal_mark,
        encoding=arguments.encoding,
        replace_figures=prefer_imported,
        remove_dependencies=prefer_imported,
        tables=table_answers(arguments),
        read_hidden=arguments.read_hidden,
        prices_per=arguments.prices_per,
    )
    imported = read_model(paths, options)
    # Each command prints the model's doubts with its result.
    print_warnings(it for it in imported.warnings if it not in imported.doubts)
    return imported.model


def print_warnings(warnings: Iterable[str]) -> None:
    Terminal(sys.stderr).say(*(f"warning: {warning}" for warning in warnings))


def _checked(parse: Callable[[str], object]) -> Callable[[str], object]:
    def checked(text: str) -> object:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(error.cause) from None

    return checked


def _relation(text: str) -> tuple[str, Relation]:
    name, _, meaning = text.rpartition("=")
    if not name or meaning not in list(Relation):
        raise argparse.ArgumentTypeError(f'write it as "Hosted on::Hosts=MEANING", with one of {", ".join(Relation)}')
    return name, Relation(meaning)
