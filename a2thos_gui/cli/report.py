"""`a2thos report`: the report for management, or its tables."""

import argparse
import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from a2thos_gui.cli.inputs import print_warnings, read_input
from a2thos_gui.cli.replay_inputs import add_log_options, log_request, with_log_switches
from a2thos_gui.cli.running import DONE, TARGET_MISSED, add_example, add_file, add_time_limit, run_stoppably
from a2thos_gui.cli.system_libraries import advice, missing_fonts
from a2thos_gui.cli.window import require_qt
from a2thos_gui.errors import InputError
from a2thos_gui.reporting.destination import check_output
from a2thos_gui.reporting.options import ReportFormat, ReportOptions, format_of
from a2thos_gui.runtime.control import Cancelled, Control

if TYPE_CHECKING:
    from a2thos_gui.reporting.document import ReportDocument


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "report",
        help="write the report as HTML or PDF, or its tables as XLSX or CSV",
        description="Write the verdict, what to change and why, with the drawing and the tables, to one file.",
    )
    add_file(parser)
    parser.add_argument("output", type=Path, metavar="OUT", help="ends in .html, .pdf, .xlsx or .csv")
    add_time_limit(parser, "the seconds that each search may take")
    parser.add_argument(
        "--log", type=Path, action="append", default=[], help="add what this outage log shows; may be repeated"
    )
    add_log_options(parser)
    add_example(parser, "shop.a2thos shop.pdf", "shop.a2thos shop.pdf --log outages.csv")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    output = arguments.output
    file_format = format_of(output)
    for source in (arguments.file, *arguments.log):
        check_output(output, source)
    logs = log_request(arguments.log, arguments) if arguments.log else None
    model = with_log_switches(read_input([arguments.file], arguments), arguments)
    if file_format is ReportFormat.PDF:
        start_qt()

    from a2thos_gui.cli.cautions import show_cautions
    from a2thos_gui.cli.terminal import Terminal
    from a2thos_gui.reporting.replay.wording import caution_sentences, verdict_sentence
    from a2thos_gui.reporting.saving import save_report
    from a2thos_gui.reporting.wording import targets_sentence

    options = ReportOptions(model.name or arguments.file.stem, time_limit=arguments.time_limit, logs=logs)
    try:
        data = run_stoppably("Reporting", partial(save_report, model, options, output, pdf=write_pdf), arguments.file)
    except Cancelled:
        raise KeyboardInterrupt from None
    Terminal().say(f"Wrote {output}. {targets_sentence(data.analysis.nodes.values())}")
    if data.replay is not None:
        Terminal().say(verdict_sentence(data.replay, model.period))
        print_warnings(caution_sentences(data.replay))
    show_cautions(model)
    out_of_reach = data.optimisation is not None and data.optimisation.choice is None
    kept = data.replay is None or data.replay.all_met
    return DONE if data.analysis.all_met and kept and not out_of_reach else TARGET_MISSED


def start_qt() -> None:
    """Qt sets the PDF's text, which takes an application object but no display."""
    require_qt("offscreen")
    from PySide6.QtCore import QLoggingCategory
    from PySide6.QtGui import QFontDatabase, QGuiApplication

    # Qt would name each font that it passes over on its way to one that knows the script.
    QLoggingCategory.setFilterRules("qt.text.font.db=false")
    if QGuiApplication.instance() is None:
        # On Windows and macOS only the native plug-in knows the system's fonts, and it opens no window by itself.
        QGuiApplication(["a2thos", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
    if not QFontDatabase.families():
        raise InputError(advice(fonts) if (fonts := missing_fonts()) else "a PDF needs a font, and none is installed")


def write_pdf(document: "ReportDocument", control: Control) -> bytes:
    from a2thos_gui.ui.printing.report_pdf import report_pdf

    return report_pdf(document, control)
