"""Bringing a settled table into the plain form that its reader expects: figures that stand alone, with their units."""

import re

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.cell_shapes import hints_at_small_print
from a2thos_gui.formats.spreadsheets.guessing.plausible import gives_downtime
from a2thos_gui.formats.spreadsheets.headings import misspelt_role
from a2thos_gui.formats.spreadsheets.roles import PERCENT_DOWN, READ_BY, REPEATABLE, ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.table_io.rows import NEVER_CALCULATED, UNCALCULATED
from a2thos_gui.text.figures import parse_share
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import LONGEST_QUANTITY, decimal_text

_FOOTNOTE_SIGNS = "*†‡¹²³⁴⁵⁶⁷⁸⁹"
_WITH_REMARK = re.compile(
    rf"(?P<figure>[^%(\[{_FOOTNOTE_SIGNS}]*\d ?%|[^%(\[{_FOOTNOTE_SIGNS}]*\d[^%(\[{_FOOTNOTE_SIGNS}]*+)(?P<remark>.+)",
    re.DOTALL,
)
_ONLY_A_FRAME = re.compile(
    r"(?:measured|calculated|averaged?|avg|over|on|a|the|per|calendar|basis|uptime|\W)*", re.IGNORECASE
)
_DITTOS = {
    spelling
    for it in ('"', "”", "〃", "''", '-"-', "ditto", "dito", "idem", "as above", "same as above", "wie oben")
    for spelling in (it, it.capitalize())
}
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?")
_FOREIGN_UNIT = re.compile(
    r"(?<=[\d ])(?:(?P<h>std|stunden?|uur|uren|heures?|horas?|ore)|minut(?:en|os|i))\b\.?", re.IGNORECASE
)


def tidy_table(table: SheetTable, draft: Draft) -> None:
    """Raises `InputError` for headings or cells that make the table unfit to be read."""
    _check_columns(table)
    _fill_dittos(table)
    read = table.all_of(*table.columns)
    for row in table.rows:
        if UNCALCULATED in row.cells and not table.is_total(row):
            for column in (it for it in read if row.cell(it) == UNCALCULATED):
                table.refuse(row, column, NEVER_CALCULATED)
    for column in table.all_of(ColumnRole.AVAILABILITY, ColumnRole.TARGET):
        draft.control.check()
        _take_remarks_off(table, column)
        _spell_out_downtimes(table, column, draft)


def _check_columns(table: SheetTable) -> None:
    header = table.header
    for column in sorted(table.chosen):
        if (role := table.role_of(column)) is None:
            continue
        if role not in READ_BY[table.kind]:
            cause = f'the other columns make this a {table.kind.value}, which has no use for "{role}" (--column)'
            table.refuse(header, column, cause)
        several = role is ColumnRole.AVAILABILITY and (table.has(ColumnRole.TIER) or table.kind is TableKind.PRICES)
        if role not in REPEATABLE and not several and column != table.column(role):
            table.refuse(header, column, f'only one column can be "{role}" (--column)')
    if table.kind is TableKind.NODES and not table.has(ColumnRole.NAME, ColumnRole.TIER):
        table.refuse(header, None, "no column holds the nodes' names; say which does (--column)")
    if table.kind is TableKind.PRICES and not table.has(ColumnRole.AVAILABILITY, ColumnRole.LEVEL):
        table.refuse(header, None, "no column holds the levels or their availability; say which does (--column)")
    read = {header.cell(it).casefold() for it in table.all_of(*table.columns) if it not in table.chosen}
    unread = table.free_columns()
    for column in (*unread, *table.all_of(ColumnRole.PRICE)):
        heading = header.cell(column)
        if column in table.chosen or not (heading and table.sample(column)):
            continue
        if column in unread and heading.casefold() in read:
            table.refuse(header, column, f'two columns are headed "{heading}"; rename one, or leave it out (--column)')
        if (role := misspelt_role(heading)) is not None and role not in table.columns:
            table.refuse(header, column, f'unknown heading "{heading}"; did you mean "{role}"?')


def _fill_dittos(table: SheetTable) -> None:
    """A ditto mark stands for the cell above. In the column of names, it may as well be a node's name."""
    names = {it for column in table.all_of(ColumnRole.NAME) for it in table.texts(column) if it in _DITTOS}
    roles = (ColumnRole.TIER, ColumnRole.DEPENDS_ON, ColumnRole.USED_BY, ColumnRole.AVAILABILITY, ColumnRole.PRICE)
    for column in table.all_of(*roles):
        above, is_tier = "", table.role_of(column) is ColumnRole.TIER
        for row in table.rows:
            text = row.cell(column)
            if above and text in _DITTOS and text not in names:
                row.cells[column] = above
            else:
                above = text or (above if is_tier else "")


def _take_remarks_off(table: SheetTable, column: int) -> None:
    """Move what stands beside a figure, in its footnote or in its comment to `SheetTable.remarks`."""
    footnotes: dict[str, str] | None = None
    for row in table.rows:
        text, remarks = row.cell(column), [table.looks.comments.pop((row.number, column), "")]
        match = _WITH_REMARK.fullmatch(text) if text[-1:] != "%" and len(text) < LONGEST_QUANTITY else None
        # A second percentage makes a range or a choice, which is for the user to settle.
        if match and not re.match(r"\W*(?:to |or )?\d+(?:[.,]\d+)? ?%", match["remark"]):
            figure, clauses = match["figure"].strip(), []
            for clause in filter(None, (it.strip(" -–:") for it in re.split(r"[()\[\]]|[,;] ", match["remark"]))):
                rest, frame = split_frame(clause)
                if frame and _ONLY_A_FRAME.fullmatch(rest):
                    figure += f" a {frame}"
                elif not clause.strip(_FOOTNOTE_SIGNS):
                    footnotes = _footnotes(table) if footnotes is None else footnotes
                    clauses.append(footnotes.get(clause, f"the footnote {clause}"))
                else:
                    clauses.append(clause)
            row.cells[column] = figure
            remarks.insert(0, ", ".join(clauses))
        if any(remarks):
            table.remarks[row.number, column] = "; ".join(filter(None, remarks))


def _footnotes(table: SheetTable) -> dict[str, str]:
    notes = (re.match(rf"([{_FOOTNOTE_SIGNS}]+)\)?\s*(.+)", it, re.DOTALL) for it in table.captions())
    return {note[1]: note[2] for note in notes if note}


def _spell_out_downtimes(table: SheetTable, column: int, draft: Draft) -> None:
    """Under such a heading, 43 is not 43% and 1% is not the availability. 0:43:00 is 43 minutes under any."""
    heading, unit = table.header.cell(column), table.unit(column)
    is_downtime = bool(unit.measure) or gives_downtime(heading)
    for row in table.rows:
        text = row.cell(column)
        if ":" in text and (clock := _CLOCK.fullmatch(text)):
            in_minutes = clock[3] is None and "mm:ss" in heading.lower()
            names = ("min", "s") if in_minutes else ("h", "min", "s")
            row.cells[column] = " ".join(
                f"{int(it or 0)} {name}" for it, name in zip(clock.groups(), names, strict=False)
            )
        elif text[-1:].isalpha() or text[-1:] == ".":
            row.cells[column] = _FOREIGN_UNIT.sub(lambda word: "h" if word["h"] else "min", text)
        elif is_downtime and (number := table.parsed(row, column, parse_share)):
            amount, is_percent = number
            if is_percent or unit.measure == PERCENT_DOWN or not (amount or unit.measure):
                share = amount if is_percent else amount / 100
                # No one allows a part to be down for most of the time, so such a figure is an availability after all.
                row.cells[column] = f"{decimal_text(100 * max(share, 1 - share))}%"
            elif unit.measure:
                row.cells[column] = f"{text} {unit.measure}"
            else:
                cause = f'{quoted(text)} has no unit; put one in the heading, as in "Downtime (min)", or choose it'
                table.refuse(row, column, f"{cause} (--column)")
    if is_downtime and column not in table.chosen:
        draft.warn(
            table.path, f"{quoted(heading)} is read as all the downtime that is allowed in one {unit.per or 'period'}"
        )
    if hints_at_small_print(heading) or heading.endswith(tuple(_FOOTNOTE_SIGNS)):
        draft.doubt(
            table.path, f"the heading {quoted(heading)} has small print, which is not counted yet; type the terms"
        )
