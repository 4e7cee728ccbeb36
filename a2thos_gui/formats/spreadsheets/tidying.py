"""Bringing a table into the plain form that its reader expects: one row of headings, and figures that stand alone."""

import re

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.headings import ColumnRole, TableKind, columns_of
from a2thos_gui.formats.spreadsheets.sections import SheetTable
from a2thos_gui.text.figures import parse_share
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import decimal_text
from a2thos_gui.text.prices import is_price

_DOWNTIME = re.compile(r"down ?time|outage|unavailab|ausfall|uitval|indisponib", re.IGNORECASE)
_ABOUT_EXCEPTIONS = re.compile(r"excl|incl|without|\bplanned|\bscheduled|maintenance", re.IGNORECASE)
_UNIT = re.compile(r"\b(?:(?P<min>min|mins|minute[ns]?)|(?P<h>h|hrs?|hours?|std|stunden|uur|heures)|(?P<s>s|sec\w*))\b")


def tidy_table(section: SheetTable, draft: Draft) -> None:
    if section.kind is TableKind.PRICES:
        _join_headings(section)
    if section.kind is TableKind.RELATIONS:
        _find_relation_types(section)
    for role in (ColumnRole.AVAILABILITY, ColumnRole.TARGET):
        if (column := section.column(role)) is not None and gives_downtime(section.header.cell(column)):
            _spell_out_downtimes(section, column)
            heading = section.header.cell(column)
            frame = split_frame(heading)[1] or "period"
            draft.warn(section.path, f"{quoted(heading)} is read as all the downtime that is allowed in one {frame}")


def gives_downtime(heading: str) -> bool:
    """Whether a heading is about all the downtime, and not about maintenance or other exceptions."""
    return bool(_DOWNTIME.search(heading)) and not _ABOUT_EXCEPTIONS.search(heading)


def _join_headings(section: SheetTable) -> None:
    """A heading such as "Price" may span a second row that names each product or quantity."""
    if not section.rows:
        return
    upper, lower = section.header, section.rows[0]
    own = {column: text for column, text in enumerate(lower.cells) if text not in ("", upper.cell(column))}
    levels = [
        column for role in (ColumnRole.LEVEL, ColumnRole.AVAILABILITY) for column in section.columns.get(role, ())
    ]
    if len(own) < 2 or any(map(is_price, own.values())) or not own.keys().isdisjoint(levels):
        return
    headings, above = [], ""
    for column in range(max(len(upper.cells), len(lower.cells))):
        above = upper.cell(column) or above
        headings.append(f"{above} {own[column]}".strip() if column in own else upper.cell(column))
    section.header = upper._replace(cells=headings)
    section.columns = columns_of(headings)
    del section.rows[0]


def _find_relation_types(section: SheetTable) -> None:
    """Without their types, all relations would be read as dependencies, and in one direction."""
    if ColumnRole.TYPE not in section.columns:
        ends = (section.column(ColumnRole.PARENT), section.column(ColumnRole.CHILD))
        for column in range(len(section.header.cells)):
            if column not in ends and section.rows and all("::" in row.cell(column) for row in section.rows[:20]):
                section.columns[ColumnRole.TYPE] = [column]
                return


def _spell_out_downtimes(section: SheetTable, column: int) -> None:
    """Under such a heading, 43 is not 43% and 1% is not the availability."""
    heading = section.header.cell(column)
    unit = None if "%" in heading else _UNIT.search(heading.lower().replace("_", " "))
    for row in section.rows:
        text = row.cell(column)
        if not (number := section.parsed(row, column, parse_share)):
            continue
        amount, is_percent = number
        if unit and not is_percent:
            row.cells[column] = f"{text} {unit.lastgroup}"
        elif is_percent or "%" in heading or not amount:
            share = amount if is_percent else amount / 100
            # No one allows a part to be down for most of the time, so such a figure is an availability after all.
            row.cells[column] = f"{decimal_text(100 * max(share, 1 - share))}%"
        else:
            section.refuse(row, column, f'{quoted(text)} has no unit; put one in the heading, as in "Downtime (min)"')
