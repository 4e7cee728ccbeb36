"""The process in which the Python API makes a report: `python -m` this module, with the file that holds the request.

A PDF takes Qt's application object, and a large layout takes `multiprocessing`, which runs the main module again.
Neither may happen in a program that is not ours.
"""

import pickle
import sys
from pathlib import Path

from a2thos_gui.cli.report import start_qt, write_pdf
from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.options import ReportFormat, ReportOptions, format_of
from a2thos_gui.reporting.saving import save_report
from a2thos_gui.runtime.control import Control


def write_report(model: Model, options: ReportOptions, path: Path) -> None:
    if format_of(path) is ReportFormat.PDF:
        start_qt()
    save_report(model, options, path, Control(), write_pdf)


def _serve(exchange: Path) -> None:
    """The request's file gets the answer: None, or the error to raise."""
    answer = None
    try:
        write_report(*pickle.loads(exchange.read_bytes()))
    except (InputError, OSError) as error:
        answer = error
    exchange.write_bytes(pickle.dumps(answer))


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
