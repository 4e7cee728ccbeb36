"""Checking what headings say against the cells under them, and reading units out of headings and titles."""

import re
from collections.abc import Callable

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.fields import parse_basis, parse_kind
from a2thos_gui.formats.spreadsheets.cell_shapes import are_figures, mostly, names_hours, parse_yes
from a2thos_gui.formats.spreadsheets.headings import is_measured
from a2thos_gui.formats.spreadsheets.prices import PRICE_WORDS, scale_named, split_billing_frame
from a2thos_gui.formats.spreadsheets.roles import PERCENT_DOWN, ColumnRole, ColumnUnit, TableKind
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.text.durations import parse_duration
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.prices import currency_of, is_price, without_scale
from a2thos_gui.text.spelling import keyword

_DOWNTIME = re.compile(r"down ?time|outage|unavailab|ausfall|uitval|indisponib", re.IGNORECASE)
_ABOUT_EXCEPTIONS = re.compile(r"excl|incl|without|\bplanned|\bscheduled|maintenance", re.IGNORECASE)
_UNIT = re.compile(r"\b(?:(?P<min>min|mins|minute[ns]?)|(?P<h>h|hrs?|hours?|std|stunden|uur|heures)|(?P<s>s|sec\w*))\b")
_PROMISED = re.compile(r"\bsla\b|guarant|garant|contract|vertrag|agreed|commit|zugesagt|zugesichert", re.IGNORECASE)
_PER_HOUR = re.compile(r"hour|/ ?h\b", re.IGNORECASE)
_MUST_PARSE: dict[ColumnRole, Callable[[str], object]] = {
    ColumnRole.OPTIONAL: parse_yes,
    ColumnRole.BASIS: parse_basis,
    ColumnRole.KIND: parse_kind,
}
_EVERYDAY_WORDS = ("optional", "icon", "needed")


def gives_downtime(heading: str) -> bool:
    """Whether a heading is about all the downtime, and not about maintenance or other exceptions."""
    return bool(_DOWNTIME.search(heading)) and not _ABOUT_EXCEPTIONS.search(heading)


def drop_implausible_roles(table: SheetTable) -> None:
    """A loose heading such as "Coverage" or "Basis" counts only if its cells fit. One of our own always does."""
    for role, columns in list(table.columns.items()):
        for column in columns:
            heading = keyword(table.header.cell(column))
            if heading != role.value or heading in _EVERYDAY_WORDS:
                fitting = _fitting_role(role, heading, table, column)
                if fitting is not role:
                    table.assign(column, fitting)


def _fitting_role(role: ColumnRole, heading: str, table: SheetTable, column: int) -> ColumnRole | None:
    if role in _MUST_PARSE:
        return role if all(_parses(_MUST_PARSE[role], it) for it in table.texts(column)) else None
    texts = table.sample(column)
    if role in (ColumnRole.SERVICE_HOURS, ColumnRole.COVERED_HOURS):
        return role if any(map(names_hours, texts)) else None
    if role in (ColumnRole.WINDOWS, ColumnRole.ALLOWANCE):
        if mostly(texts, names_hours) or ("window" in heading and not mostly(texts, _is_length)):
            return ColumnRole.WINDOWS
        # "Maintenance" over bare numbers may as well be a fee.
        timed = _UNIT.search(heading) or role is ColumnRole.ALLOWANCE
        return ColumnRole.ALLOWANCE if mostly(texts, lambda it: _is_length(it) or (timed and is_price(it))) else None
    if role is ColumnRole.DOWNTIME_COST:
        return role if _PER_HOUR.search(heading) and all(map(is_price, texts)) else None
    if role is ColumnRole.K:
        return role if table.has(ColumnRole.JOINT_SLA) else None
    if role is ColumnRole.TARGET and texts and not any(character.isdigit() for it in texts for character in it):
        return None
    if role is ColumnRole.TO and are_figures(texts):
        return ColumnRole.TARGET
    return role


def _is_length(text: str) -> bool:
    return _parses(lambda it: parse_duration(split_frame(it)[0]) is not None, text)


def _parses(parse: Callable[[str], object], text: str) -> bool:
    try:
        return parse(text) is not False or parse is parse_yes
    except InputError:
        return False


def pick_promise(table: SheetTable) -> None:
    """Of several columns of figures, put first the one that a supplier has promised."""
    if table.kind is TableKind.NODES and table.has(ColumnRole.AVAILABILITY):
        for column in table.free_columns():
            if _PROMISED.search(table.header.cell(column)) and are_figures(table.sample(column)):
                table.assign(column, ColumnRole.AVAILABILITY)
    columns = table.columns.get(ColumnRole.AVAILABILITY, [])
    if len(columns) > 1 and table.chosen.isdisjoint(columns):
        filled = {it: sum(any(map(str.isdigit, text)) for text in table.texts(it)) for it in columns}
        first = columns[0]

        def merit(column: int) -> tuple[bool, bool, bool]:
            heading = table.header.cell(column)
            promised = bool(_PROMISED.search(heading)) and filled[column] >= filled[first]
            return is_measured(heading), not filled[column], not promised

        columns.sort(key=merit)


def guess_units(table: SheetTable) -> None:
    for column in table.all_of(ColumnRole.AVAILABILITY, ColumnRole.TARGET, ColumnRole.ALLOWANCE):
        heading = table.header.cell(column).replace("_", " ")
        unit = _UNIT.search(heading.lower())
        measure = (unit and unit.lastgroup) or ""
        if table.role_of(column) is ColumnRole.ALLOWANCE:
            measure = "min" if measure == "min" else ""
        elif gives_downtime(heading) or (
            re.search(r"[(\[]\s*(?:min|h)\b", heading) and not _ABOUT_EXCEPTIONS.search(heading)
        ):
            measure = PERCENT_DOWN if "%" in heading else measure
        else:
            measure = ""
        # In "SLA (excl. weekly maintenance)", the week is not the figure's.
        own = heading if table.role_of(column) is ColumnRole.ALLOWANCE else _ABOUT_EXCEPTIONS.split(heading)[0]
        table.units.setdefault(column, ColumnUnit(measure, split_frame(own)[1] or ""))
    if prices := table.all_of(ColumnRole.PRICE):
        about_prices = [it for it in (*table.captions(), table.sheet) if _is_about_prices(it)]
        scale = next(filter(None, map(scale_named, about_prices)), "")
        frames = {split_billing_frame(it)[1] for it in about_prices if not _DOWNTIME.search(it)} - {None}
        frame = frames.pop() if len(frames) == 1 and not table.has(ColumnRole.BILLING) else None
        headed = {it: split_billing_frame(table.header.cell(it).replace("_", " "))[1] for it in prices}
        for column in prices:
            in_cells = any(split_billing_frame(it)[1] for it in table.sample(column))
            per = headed[column] or (None if in_cells or any(headed.values()) else frame)
            table.units.setdefault(column, ColumnUnit(scale_named(table.header.cell(column)) or scale, per or ""))


def _is_about_prices(text: str) -> bool:
    text = text[:300]
    return bool(
        PRICE_WORDS.search(text)
        or currency_of(without_scale(text))
        or re.search(r"amounts|\(in |all figures", text, re.IGNORECASE)
    )
