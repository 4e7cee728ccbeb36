"""A figure's small print, from the columns for terms and from the words beside the figure."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats.spreadsheets.cell_shapes import is_no, parse_yes
from a2thos_gui.formats.spreadsheets.roles import TERM_ROLES, ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.model.edits.doubts import CALL_FOR_TERMS
from a2thos_gui.model.terms import HourCount, Terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.hours import hours_entries, hours_of, parse_allowance, parse_weekly_hours
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.spelling import keyword

ROUND_THE_CLOCK = "24x7"

_SAVED_ENTRY = re.compile(r"[A-Z][a-z]{2}(?:-[A-Z][a-z]{2})? \d\d:\d\d-\d\d:\d\d")
_EXACT_HOURS = re.compile(r"exactly (\d{1,200})/([1-9]\d{0,199}) h")
_OFFICE = re.compile(
    r"(?:(?:during|in|only) )?(?:(?:business|office|working) hours|geschäftszeiten?|bürozeiten?|kantooruren"
    r"|kantoortijden|heures ouvrées|heures de bureau|horario laboral)(?: only)?"
)
_HOURS_BY_DAYS = re.compile(
    r"(?P<hours>[89]|1\d|2[0-4]) ?h? ?[x×/*] ?(?P<days>[5-7])|(?P<d>[5-7]) ?[x×*] ?(?P<h>[89]|1\d|2[0-4])"
)
_ZONE = re.compile(r"\(?\b(?:ces?t|mes?z|gmt|utc|bst|[ecmp][sd]?t|local time)\b\)?")
# German, Dutch, French, and Spanish or Italian.
_DAYS = {
    "mon": "montags? ma maandag lun lundi lunes lunedì",
    "tue": "di dienstags? dinsdag mar mardi martes",
    "wed": "mi mittwochs? wo woensdag mer mercredi",
    "thu": "do donnerstags? donderdag jeu jeudi jue",
    "fri": "freitags? vr vrijdag ven vendredi vie viernes venerdì",
    "sat": "samstags? za zaterdag sam samedi sáb sábado sab sabato",
    "sun": "so sonntags? zo zondag dim dimanche dom domingo domenica",
    "to": "bis t/m tot au à a",
    "": "uhr uur du de von van",
}
_FOREIGN_WORD = re.compile(
    "|".join(rf"(?P<{day or 'nothing'}>\b(?:{words.replace(' ', '|')})\b(?!\.m))" for day, words in _DAYS.items())
)


class CellHours(NamedTuple):
    entries: tuple[str, ...]
    """Empty for round the clock."""
    assumed: str = ""
    """A clause on what had to be assumed."""


class RowTerms(NamedTuple):
    terms: Terms | None
    doubts: list[str]
    """Clauses about the row's figure."""


@lru_cache(maxsize=1024)
def parse_cell_hours(text: str) -> CellHours:
    """Hours as tables give them. Raises `InputError`.

    >>> parse_cell_hours("Mo-Fr 8-18 Uhr").entries, parse_cell_hours("8x5").entries
    (('Mon-Fri 08:00-18:00',), ('Mon-Fri 09:00-17:00',))
    """
    lines = tuple(filter(None, map(str.strip, re.split("[\r\n;]", text))))
    if lines and all(map(_SAVED_ENTRY.fullmatch, lines)):
        hours_of(lines)
        return CellHours(lines)
    plain = "; ".join(map(keyword, lines))
    typed, assumed = _ZONE.sub("", plain).strip(), bool(_ZONE.search(plain))
    if _OFFICE.fullmatch(typed) or re.fullmatch(r"(?:mo\w*-fr\w* )?9 ?(?:-|to) ?5", typed):
        typed, assumed = "mon-fri 9-17", True
    elif short := _HOURS_BY_DAYS.fullmatch(typed):
        length, days = int(short["hours"] or short["h"]), int(short["days"] or short["d"])
        start = min(13 - (length + 1) // 2, 24 - length)
        typed = f"mon-{('fri', 'sat', 'sun')[days - 5]} {start:02}:00-{start + length:02}:00"
        assumed |= length < 24
    typed = _FOREIGN_WORD.sub(lambda word: (word.lastgroup or "").replace("nothing", ""), typed)
    typed = re.sub(r"^(\d[\d:.h]* ?[-–] ?\d[\d:.h]*),? \(?([a-z][a-z -]+)\)?$", r"\2 \1", typed)
    try:
        hours = parse_weekly_hours(typed)
    except InputError:
        hours = parse_weekly_hours(text)  # Its message quotes what the user wrote.
    entries = () if hours == ALWAYS else hours_entries(hours)
    return CellHours(
        entries, f"{quoted(text)} is taken as {', '.join(entries)}; check the hours" if assumed and entries else ""
    )


def saved_hours(entries: tuple[str, ...]) -> str:
    """The text that `parse_cell_hours` reads back as the same hours."""
    return "; ".join(entries if all(map(_SAVED_ENTRY.fullmatch, entries)) else hours_entries(hours_of(entries)))


def read_hours(table: SheetTable, row: Row, role: ColumnRole) -> CellHours:
    try:
        return parse_cell_hours(table.text(row, role))
    except InputError as error:
        table.refuse(row, role, error.cause)


def read_terms(table: SheetTable, row: Row, frame: Frame, figure: int | None = None) -> RowTerms:
    """The terms of the row's figure, which is in the column `figure` and for a `frame`; None if the row gives none."""
    figure = table.column(ColumnRole.AVAILABILITY) if figure is None else figure
    beside = table.remarks.get((row.number, figure)) if figure is not None and row.cell(figure) else None
    if not (beside or table.has(*TERM_ROLES, ColumnRole.SMALL_PRINT)):
        return RowTerms(None, [])
    remarks = [text for it in table.all_of(ColumnRole.SMALL_PRINT) if len(text := row.cell(it)) > 4]
    terms = Terms() if table.text(row, ColumnRole.COVERED_HOURS) else None
    doubts: list[str] = []
    hours = read_hours(table, row, ColumnRole.COVERED_HOURS) if terms else None
    if beside:
        try:
            hours = hours or parse_cell_hours(beside)
            remarks += [beside] if terms else []
        except InputError:
            remarks.append(beside)
    if hours and hours.entries:
        terms = Terms(hours.entries)
        doubts += filter(None, [hours.assumed])
    if (text := table.text(row, ColumnRole.WINDOWS)) and not is_no(text):
        try:
            windows = parse_cell_hours(text)
            terms = (terms or Terms()).replace(maintenance_windows=windows.entries or hours_entries(ALWAYS))
            doubts += filter(None, [windows.assumed])
        except InputError as error:
            # "Second Tuesday" is a real window that no week can show, but 25:00 is a slip.
            if "no day and no span" not in error.cause:
                table.refuse(row, ColumnRole.WINDOWS, error.cause)
            remarks.append(f"maintenance {text}")
    if table.text(row, ColumnRole.ALLOWANCE):
        allowance, doubt = table.parsed(row, ColumnRole.ALLOWANCE, lambda it: _allowance(table, it, frame))
        terms = (terms or Terms()).replace(maintenance_allowance=HourCount(allowance))
        doubts += filter(None, [doubt])
    if table.text(row, ColumnRole.OWN_BILLING) and table.parsed(row, ColumnRole.OWN_BILLING, parse_yes):
        terms = (terms or Terms()).replace(aligned=False)
    return RowTerms(terms, doubts + [small_print_doubt(it) for it in remarks])


def small_print_doubt(remark: str) -> str:
    return f"its figure comes with {quoted(' '.join(remark.split()))}, which is not counted yet{CALL_FOR_TERMS}"


def _allowance(table: SheetTable, text: str, frame: Frame) -> tuple[Fraction, str]:
    """The hours in each `frame`, and a doubt if they were given for another."""
    if exact := _EXACT_HOURS.fullmatch(text):
        return Fraction(int(exact[1]), int(exact[2])), ""
    unit = table.unit(ColumnRole.ALLOWANCE)
    rest, named = split_frame(text)
    given = named or (Frame(unit.per) if unit.per else frame)
    hours = parse_allowance(f"{rest} min" if unit.measure and rest[-1:].isdigit() else rest, given)
    if given is frame:
        return hours, ""
    # All of a longer frame's allowance can fall in ours; of a shorter one's, as many as ours can touch.
    touching = {(Frame.MONTH, Frame.QUARTER): 3, (Frame.MONTH, Frame.YEAR): 12, (Frame.QUARTER, Frame.YEAR): 4}
    times = 1 if given.hours > frame.hours else touching.get((given, frame), int(frame.hours // given.hours) + 2)
    total = min(hours * times, Fraction(frame.hours))
    return total, f"its maintenance of {quoted(text)} a {given} is taken as {float(total):g} h a {frame}; check that"
