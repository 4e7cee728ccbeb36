"""A measured history in a table, as monitoring tools export it and as people keep it."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats.table_io.rows import Row, Sheet, cell_name
from a2thos_gui.model.estimate.base import check_length
from a2thos_gui.model.estimate.parts import MAX_PERIODS
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.durations import UNIT_SECONDS
from a2thos_gui.text.figures import counts_in_percent, format_figure, parse_column_figure, parse_share
from a2thos_gui.text.lists import counted, first_few, quoted

_ROWS_ABOVE_THE_HEADINGS = 20
_DOWN = re.compile(r"\b(?:down|downtime|outages?|unavailab\w*)\b")
_UP = re.compile(r"\b(?:up|uptime|avail\w*|measured|actual|achieved)\b")
_NOT_MEASURED = re.compile(r"\b(?:target|promised|agreed|goal|objective|allowed|budget|number|count)\b")
_SUMMARY = re.compile(r"(?:total|sum|average|mean|overall)\b.*", re.IGNORECASE)
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d):([0-5]\d)")


class MeasuredHistory(NamedTuple):
    """The periods that were read from a table."""

    periods: list[tuple[str, str]]
    """Each period's name, and its availability or downtime as text that `parse_measured` reads."""
    frame: Frame
    note: str
    """How the table was read."""


_MeasuredColumn = tuple[Row | None, int]
"""The row of headings, if there is one, and the column of the figures."""


def parse_measured(text: str, frame: Frame, in_percent: bool) -> Fraction:
    """One period's availability. Among bare percentages, a 0.5 that was read as 50% would hide a dreadful month."""
    if in_percent and (share := parse_share(text)) and not share[1] and 0 < share[0] < 1:
        raise InputError(f"{quoted(text)} is ambiguous among percentages; add a % sign")
    return parse_column_figure(text, frame, in_percent)


def history_in_sheets(sheets: Sequence[Sheet], frame: Frame) -> MeasuredHistory:
    filled = [sheet for sheet in sheets if sheet.rows]
    if len(filled) > 1:
        names = first_few([sheet.name for sheet in filled])
        raise InputError(f"it has several sheets, {names}; copy the rows of the one that you mean, and paste them")
    return history_in(filled[0].rows if filled else [], frame)


def history_in(rows: Sequence[Row], frame: Frame) -> MeasuredHistory:
    """Raises `InputError`, naming the cell, sooner than skip a period: that could be the lowest."""
    check_length(rows, MAX_PERIODS + _ROWS_ABOVE_THE_HEADINGS, "rows")
    headings, column = _by_heading(rows) or _by_content(rows, frame)
    heading = headings.cell(column) if headings else ""
    label = 0 if column else 1
    if headings and headings.cell(label).casefold() in list(Frame):
        frame = Frame(headings.cell(label).casefold())
    body = [row for row in rows if headings is None or row.number > headings.number]
    measured = [row for row in body if not _SUMMARY.fullmatch(row.cell(label))]
    in_percent = counts_in_percent(row.cell(column) for row in measured)
    periods = []
    for row in measured:
        try:
            periods.append((row.cell(label), _figure_text(row.cell(column), heading, frame, in_percent)))
        except InputError as error:
            raise InputError(error.cause, f"cell {cell_name(row.number, column)}") from None
    check_length(periods, MAX_PERIODS, "periods")
    note = f"Read {counted(len(periods), frame.value)}" + (f" from the column {quoted(heading)}" if heading else "")
    summaries = len(body) - len(measured)
    note += f", and left out {counted(summaries, 'summary row')}." if summaries else "."
    return MeasuredHistory(periods, frame, note)


def _by_heading(rows: Sequence[Row]) -> _MeasuredColumn | None:
    """The widest row to name a measured column before the figures begin; a narrower one is a title."""
    layout: tuple[Row, list[int]] | None = None
    for row in rows[:_ROWS_ABOVE_THE_HEADINGS]:
        words = {at: _words(cell) for at, cell in enumerate(row.cells) if not _NOT_MEASURED.search(_words(cell))}
        down = [at for at, text in words.items() if _DOWN.search(text)]
        columns = [at for at, text in words.items() if _UP.search(text) and at not in down] or down
        holds_figures = any(re.fullmatch(r"[\d.,: ]+(?:%|[a-z]{1,7})?", cell) for cell in row.cells)
        if holds_figures and layout is not None:
            break
        if columns and not holds_figures and (layout is None or len(row.cells) > len(layout[0].cells)):
            layout = row, columns
    if layout is None:
        return None
    row, columns = layout
    if len(row.cells) == 1 and any(len(it.cells) > 1 for it in rows if it.number > row.number):
        return None
    if len(columns) > 1:
        names = first_few([row.cells[at] for at in columns])
        raise InputError(f"any of {names} could be the measured figure; keep one of them", f"row {row.number}")
    return row, columns[0]


def _by_content(rows: Sequence[Row], frame: Frame) -> _MeasuredColumn:
    """Without a telling heading there must be just one column of figures, apart from a first that names the periods."""

    def is_figure(text: str) -> bool:
        try:
            parse_column_figure(text, frame)
        except InputError:
            return False
        return True

    width = max(len(row.cells) for row in rows)
    columns = [at for at in range(width) if any(is_figure(row.cell(at)) for row in rows[:200])]
    columns = columns[1:] if len(columns) > 1 and columns[0] == 0 else columns
    if len(columns) != 1:
        found = "several columns hold figures" if columns else "no column holds availabilities"
        raise InputError(f'{found}; head the measured one "Availability" or "Downtime (min)"')
    # A title or a heading starts with a letter. Anything else in the column is meant as a figure, readable or not.
    first = next((at for at, row in enumerate(rows) if re.match(r"[\W\d]*\d", row.cell(columns[0]))), 0)
    return rows[first - 1] if first else None, columns[0]


def _figure_text(text: str, heading: str, frame: Frame, in_percent: bool) -> str:
    if not text:
        raise InputError("it is empty; fill it in, or remove its row")
    words = _words(heading)
    down = bool(_DOWN.search(words))
    unit = next((word for word in words.split() if word in UNIT_SECONDS and word not in list(Frame)), None)
    if clock := _CLOCK.fullmatch(text):
        text = "{} h {} min {} s".format(*map(int, clock.groups()))
    share = parse_share(text)
    if share and not share[1] and (unit or (down and "%" in heading)):
        text, share = (f"{text} {unit}", None) if unit else (f"{text}%", (share[0] / 100, True))
    if down and share and share[0] and not share[1]:
        raise InputError(f'{quoted(text)} has no unit; put one in the heading, as in "Downtime (min)"')
    figure = parse_measured(text, frame, in_percent)
    # A bare share is one of uptime and a bare duration one of downtime, unless the heading says the opposite.
    time_up = not down and ({"up", "uptime"} & set(words.split()) or (unit and _UP.search(words)))
    if down if share else time_up:
        return format_figure(1 - figure, frame)
    return format_figure(figure, frame) if share else text


def _words(heading: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", heading.casefold()))
