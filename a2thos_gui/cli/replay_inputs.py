"""The switches that say how to read outage logs, for `replay` and `report`."""

import argparse
from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.outage_logs.options import LOG_ROLES, LogOptions, LogRequest
from a2thos_gui.formats.table_io.columns import TableAnswers, parse_column_rule, parse_heading_rule
from a2thos_gui.model.edits.replay import with_log_names
from a2thos_gui.model.graph import Model
from a2thos_gui.model.outages import time_zone_named
from a2thos_gui.text.moments import DateOrder, parse_day
from a2thos_gui.text.spelling import name_meant


def add_log_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("outage logs")
    add = group.add_argument
    add("--from", dest="first_day", type=_day, metavar="DAY", help="start with the period of DAY, such as 2024-01")
    add("--to", dest="last_day", type=partial(_day, last=True), metavar="DAY", help="end with the period of DAY")
    add("--minor", action="store_true", help="count a Statuspage's minor incidents too")
    add("--date-order", choices=list(map(str, DateOrder)), help="settles a date such as 01/02/2024")
    add("--time-zone", metavar="ZONE", help="of the periods and hours, in place of the model's")
    add("--log-time-zone", metavar="ZONE", default="", help="of logged times that name none (default: the model's)")
    add("--match", action="append", default=[], metavar="NAME=NODE", help="NAME in a log means NODE; may be repeated")
    roles = ", ".join(it.key for it in LOG_ROLES)
    meaning = f"what a log's column holds, by heading or letter: {roles} or skip; may be repeated"
    add("--log-column", action="append", default=[], metavar="COLUMN=ROLE[:UNIT]", help=meaning)
    add("--log-headings", action="append", default=[], metavar="[SHEET!]ROW", help='a row\'s number, "none" or "skip"')


def log_request(paths: Sequence[Path], arguments: argparse.Namespace) -> LogRequest:
    try:
        columns = tuple(parse_column_rule(it, LOG_ROLES) for it in arguments.log_column)
        headings = tuple(map(parse_heading_rule, arguments.log_headings))
    except InputError as error:
        raise InputError(error.cause, "--log-column or --log-headings") from None
    options = LogOptions(
        arguments.minor,
        DateOrder(arguments.date_order) if arguments.date_order else None,
        _zone(arguments.log_time_zone, "--log-time-zone"),
        arguments.encoding,
        TableAnswers(columns, headings),
    )
    return LogRequest(tuple(paths), options, arguments.first_day, arguments.last_day)


def with_log_switches(model: Model, arguments: argparse.Namespace) -> Model:
    """The model with the time zone and the matched names of this call. Its file stays as it is."""
    matches = {}
    for text in arguments.match:
        name, _, node_id = text.rpartition("=")
        if not name.strip():
            raise InputError('write it as "NAME IN THE LOG=NODE"', "--match")
        matches[name] = name_meant(node_id, model.nodes, "node")
    zone = model.time_zone if arguments.time_zone is None else _zone(arguments.time_zone, "--time-zone")
    return with_log_names(model, matches).replace(time_zone=zone)


def _zone(name: str, switch: str) -> str:
    try:
        time_zone_named(name)
    except InputError as error:
        raise InputError(error.cause, switch) from None
    return name


def _day(text: str, *, last: bool = False) -> date:
    try:
        return parse_day(text, last=last)
    except InputError as error:
        raise argparse.ArgumentTypeError(error.cause) from None
