"""`a2thos replay`: what really happened, against the promises."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from a2thos_gui.cli.inputs import print_warnings, read_input
from a2thos_gui.cli.replay_inputs import add_log_options, log_request, with_log_switches
from a2thos_gui.cli.report import start_qt, write_pdf
from a2thos_gui.cli.running import DONE, TARGET_MISSED, add_example, add_file, add_json, run_stoppably
from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.destination import check_output
from a2thos_gui.reporting.options import ReportFormat, format_of
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.text.lists import listed

if TYPE_CHECKING:
    from a2thos_gui.replaying.result import Replay

_MOST_ROWS = 40


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "replay",
        help="hold outage logs against the targets and the SLAs",
        description="Play outage logs through the model: what each service achieved, and who broke an SLA.",
    )
    add_file(parser)
    parser.add_argument("logs", type=Path, nargs="+", metavar="LOG", help="a table of outages, or an incidents.json")
    parser.add_argument("--all", action="store_true", help="every node")
    parser.add_argument("--details", action="store_true", help="every period and part, not only the bad ones")
    parser.add_argument("--claim", type=Path, metavar="OUT", help="write the broken SLAs as .pdf, .html, .xlsx or .csv")
    parser.add_argument("--supplier", metavar="NAME", help="only this supplier's, for --claim")
    add_json(parser)
    add_log_options(parser)
    add_example(parser, "shop.a2thos outages.csv", "shop.a2thos incidents.json --from 2024-01 --claim claim.pdf")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    request, claim = log_request(arguments.logs, arguments), arguments.claim
    if claim is not None:
        for source in (arguments.file, *request.paths):
            check_output(claim, source)
        if format_of(claim) is ReportFormat.PDF:
            start_qt()
    elif arguments.supplier is not None:
        raise InputError("it says whose table --claim writes, so give that too", "--supplier")
    model = with_log_switches(read_input([arguments.file], arguments), arguments)

    from a2thos_gui.cli.cautions import show_cautions
    from a2thos_gui.reporting import json_output
    from a2thos_gui.reporting.replay.json_output import replay_json
    from a2thos_gui.reporting.replay.running import replay_files
    from a2thos_gui.reporting.replay.wording import caution_sentences

    def work(control: Control) -> tuple["Replay", str]:
        result = replay_files(model, request, control, model.nodes if arguments.all else None)
        if claim is None:
            return result, ""
        from a2thos_gui.reporting.replay.claim_file import save_claim

        names = save_claim(model, result, arguments.supplier, claim, control, write_pdf)
        return (
            result,
            f"Wrote {claim}, for {listed(names)}." if names else f"No SLA was broken: {claim} is not written.",
        )

    try:
        result, written = run_stoppably("Replaying", work)
    except Cancelled:
        raise KeyboardInterrupt from None
    if arguments.json:
        print_warnings([*caution_sentences(result), *([written] if written.startswith("No") else [])])
        print(json_output.dumps(replay_json(result) | {"notes": list(result.notes)} | json_output.cautions_json(model)))
    else:
        _show(model, result, written, details=arguments.details)
    show_cautions(model)
    return DONE if result.all_met else TARGET_MISSED


def _show(model: Model, result: "Replay", written: str, *, details: bool) -> None:
    from a2thos_gui.cli.terminal import Terminal
    from a2thos_gui.reporting.replay import wording
    from a2thos_gui.reporting.replay.tables import overview_table, parts_table, periods_table

    terminal, frame = Terminal(), model.period
    terminal.say(wording.verdict_sentence(result, frame), wording.suppliers_sentence(result))
    terminal.table(overview_table(result, frame), ("Expected", f"Worst {frame}", "Common cause"))
    terminal.say(wording.common_cause_sentence(result))
    periods = periods_table(result, frame, result.promised, only_bad=not details)
    parts = parts_table(result, most_periods=1000 if details else 4)[0]
    for table in (periods, parts):
        more = 0 if details else max(0, len(table.rows) - _MOST_ROWS)
        terminal.table(replace(table, rows=table.rows[: len(table.rows) - more]), ("Expected", "Guaranteed", "Target"))
        terminal.say(f"There are {more:,} more; --details lists them all." if more else "")
    terminal.say(*wording.caution_sentences(result))
    terminal.say(written)
