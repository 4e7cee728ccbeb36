"""The options of a report. The window imports this at start, so it loads no engine."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.outage_logs.options import LogRequest


class ReportFormat(StrEnum):
    """The values are the file extensions."""

    HTML = "html"
    PDF = "pdf"
    XLSX = "xlsx"
    CSV = "csv"

    @property
    def tables_only(self) -> bool:
        return self in (ReportFormat.XLSX, ReportFormat.CSV)


def format_of(path: Path) -> ReportFormat:
    extension = path.suffix.lower().removeprefix(".")
    try:
        return ReportFormat("html" if extension == "htm" else extension)
    except ValueError:
        raise InputError("the name of a report ends in .html, .pdf, .xlsx or .csv", file=str(path)) from None


@dataclass(frozen=True)
class ReportOptions:
    title: str
    drawing: bool = True
    worst_cases: bool = True
    choices: bool = True
    """The cheapest choice, its order list and the comparison."""
    time_limit: float = 60.0
    """In seconds, for each search."""
    logs: LogRequest | None = None
    """Outage logs, for the sections on what happened."""
