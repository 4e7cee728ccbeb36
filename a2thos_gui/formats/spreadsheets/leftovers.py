"""Listing all that a table holds and the model will not. What may hide a dependency or small print is a doubt."""

import re
from collections.abc import Sequence
from fractions import Fraction

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.cell_shapes import (
    are_figures,
    hints_at_dependency,
    hints_at_small_print,
    is_figure,
    is_name,
    is_tick,
    mostly,
)
from a2thos_gui.formats.spreadsheets.guessing.structure import names_other_rows
from a2thos_gui.formats.spreadsheets.headings import columns_of, is_measured, layer_of
from a2thos_gui.formats.spreadsheets.hierarchy import is_indented
from a2thos_gui.formats.spreadsheets.price_doubts import changes_price, check_offers, offer_worry
from a2thos_gui.formats.spreadsheets.roles import INDENTED, ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.spreadsheets.visible import Unseen
from a2thos_gui.formats.table_io.columns import SKIP
from a2thos_gui.formats.table_io.rows import UNCALCULATED, Row
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import parse_share
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import first_few, listed, quoted

_SUPPORT = re.compile(r"su?p?port|soporte|help ?desk|service ?desk|hotline|response|reaktion|contact", re.IGNORECASE)
_ABOUT_HOURS = re.compile(
    r"(?:service|business|operating|sla) (?:hours|window|time)|servicezeit|betriebszeit", re.IGNORECASE
)
_ABOUT_FIGURES = re.compile(r"availab|uptime|\bslas?\b|verfügbar|beschikbaar|disponib", re.IGNORECASE)
_OTHER_RHYTHM = re.compile(
    r"back|sicherung|bill|invoic|pay|budget|spend|cost|price|licen|review|renew|audit|test|patch|updat|contract|vertrag|retention"
    r"|term|notice|abrechn|factur|laufzeit|freq|warrant",
    re.IGNORECASE,
)
_LONG_SPAN = re.compile(r"(?:rolling )?(?:(?:9\d|1[89]\d|36\d) ?d(?:ays)?|(?:3|6|12) months)", re.IGNORECASE)
_HOW_MANY = re.compile(
    r"\b(?:quantity|qty|instances|replicas)\b|^(?:(?:server|node|host|vm|instance) )?count$"
    r"|^(?:anzahl|menge|aantal|quantité|cantidad)(?: servers?)?$"
    r"|(?:number|no\.?|#) of (?:servers|nodes|hosts|vms|units)",
    re.IGNORECASE,
)
_PROVIDES = re.compile(
    r"\b(?:hosting(?! location)|via|sso|data from|data sources?|fed by|calls|consumes)\b", re.IGNORECASE
)
_HOW_NEEDED = re.compile(
    r"required|needed|needs|uses|hard|soft|partial(?:ly)?|(?:in)?direct|\(x\)|x\W.*", re.IGNORECASE
)
_OFFERS = (TableKind.PRICES, TableKind.OPTIONS, TableKind.BUNDLES)
_DEPENDENCIES = "may hold dependencies"
_SMALL_PRINT = "may hold small print"


def account_for(table: SheetTable, names: set[str], draft: Draft) -> None:
    """Report the table's guesses, and the columns, titles and comments that are not read. `names` are in lower case."""
    path, where = table.path, f'of the sheet "{table.sheet}"' if table.sheet else f"of the {table.kind.value}"
    if table.kind is TableKind.UNKNOWN:
        _leave_out_table(table, names, draft)
        return
    guesses = [
        f"{listed([table.label(it) for it in kept], 5)} {'is' if len(kept) == 1 else 'are'} {guess}"
        for guess, columns in table.guesses.items()
        if (kept := [it for it in columns if table.role_of(it)])
    ]
    if guesses:
        draft.doubt(
            path, f"the headings do not say so, but {'; '.join(guesses)}; check that, or choose otherwise (--column)"
        )

    unread: dict[str, list[str]] = {}
    read = set(table.all_of(*table.columns))
    for column in sorted({it for row in table.rows for it, text in enumerate(row.cells) if text} - read):
        draft.control.check()
        worry = "" if column in table.chosen else _worry(table, column, names)
        hidden = " (hidden)" if column in table.looks.hidden_columns else ""
        unread.setdefault(worry, []).append(table.label(column) + hidden)
    draft.warn_of(path, f"skipped columns of the {table.kind.value}", unread.pop("", ()), quote=False)
    for worry, labels in unread.items():
        draft.leave_out(path, f"columns {where} that {worry} (--column)", labels, quote=False, doubt=True)
    hidden_read = [table.label(it) for it in sorted(read & table.looks.hidden_columns - table.chosen)]
    draft.warn_of(path, "these columns are hidden, but are read", hidden_read, quote=False)

    _check_figures(table, draft)
    if table.kind in _OFFERS:
        check_offers(table, draft)
    name = table.column(ColumnRole.NAME)
    if table.kind is TableKind.NODES and name is not None:
        if table.unit(name).measure == INDENTED:
            draft.warn(path, "an indented row is read as needed by the row that it stands under")
        elif not table.has(ColumnRole.OUTLINE) and is_indented(table, name):
            draft.doubt(
                path, f"the names under {table.label(name)} are indented, which is not read as dependencies (--column)"
            )
    above = [table.place(row) for row in table.titles if row.filled > 2]
    draft.warn_of(path, "skipped what stands above the headings", above, quote=False)
    _doubt_remarks(table, table.titles, draft)
    numbers = {row.number for row in (table.header, *table.rows)} if table.looks.comments else set()
    comments = [
        f"{table.place(Row(number, []), column)} ({quoted(' '.join(text.split()))})"
        for (number, column), text in table.looks.comments.items()
        if number in numbers and column < table.width
    ]
    draft.leave_out(path, "comments on cells", comments, quote=False, doubt=True)


def skip_rows(table: SheetTable, what: str, rows: Sequence[Row], draft: Draft) -> None:
    """List the rows that a reader passes over."""
    draft.warn_of(table.path, what, [table.place(row) for row in rows], quote=False)
    _doubt_remarks(table, rows, draft)


def report_unseen(tables: Sequence[SheetTable], unseen: Sequence[Unseen], draft: Draft) -> None:
    """An offer that is left out cannot make a choice look cheaper, but a node's row may hold dependencies."""
    first = tables[0]
    if all(table.kind is TableKind.UNKNOWN for table in tables):
        return
    only_offers = all(table.kind in _OFFERS for table in tables)
    for why in dict.fromkeys(it.why for it in unseen):
        items = [it.words for it in unseen if it.why == why]
        where = f' of the sheet "{first.sheet}"' if first.sheet else ""
        draft.leave_out(first.path, f"{why}{where} (--read-hidden)", items, quote=False, doubt=not only_offers)


def _doubt_remarks(table: SheetTable, rows: Sequence[Row], draft: Draft) -> None:
    told = set(table.remarks.values())
    texts = [" ".join(filter(None, row.cells)) for row in rows]
    worrying = [it for it in texts if _remark_worries(table, it, draft) and it.lstrip("*†‡¹²³) ") not in told]
    draft.leave_out(table.path, "remarks that may hold small print or dependencies", worrying, doubt=True)


def _remark_worries(table: SheetTable, text: str, draft: Draft) -> bool:
    if hints_at_small_print(text) and not _SUPPORT.search(text):
        return True
    if table.kind in _OFFERS and changes_price(text):
        return True
    frame = split_frame(text)[1] if _ABOUT_FIGURES.search(text) and re.search("per |measured|pro |par ", text) else None
    if frame not in (None, draft.period, table.unit(ColumnRole.AVAILABILITY).per):
        return True
    return bool(re.search(r"\b(?:depends? on|needs?|requires?|rel(?:y|ies) on|runs? on|hängen|hängt)\b", text))


def _worry(table: SheetTable, column: int, names: set[str]) -> str:
    heading, texts = table.header.cell(column), table.sample(column)
    if not texts:
        return ""
    if UNCALCULATED in texts and (hints_at_dependency(heading) or hints_at_small_print(heading)):
        return "were never calculated"
    if column in table.looks.hidden_columns and table.kind not in _OFFERS and are_figures(texts):
        return "may hold figures"
    if not _SUPPORT.search(heading):
        if hints_at_small_print(heading) or _ABOUT_HOURS.search(heading) or any(map(hints_at_small_print, texts)):
            return _SMALL_PRINT
        if _ABOUT_FIGURES.search(heading) and mostly(texts, lambda it: len(it) < 25 and split_frame(it)[1]):
            return "may hold the figures' time frame"
    if table.kind in _OFFERS:
        return offer_worry(table, column)
    if table.kind is TableKind.RELATIONS:
        return "may hold figures" if are_figures(texts) else ""
    if table.kind is TableKind.NODES:
        if table.has(ColumnRole.AVAILABILITY) and not _OTHER_RHYTHM.search(heading) and any(map(_is_long_frame, texts)):
            return "may hold the figures' time frame"
        if _HOW_MANY.search(heading) and any(it.isdecimal() and it not in ("0", "1") for it in texts):
            return "may say that a row stands for several parts"
        runs_over = not heading and table.role_of(column - 1) in (ColumnRole.DEPENDS_ON, ColumnRole.USED_BY)
        marks = table.has(ColumnRole.MARKS) and any(is_tick(it) or _HOW_NEEDED.fullmatch(it) for it in texts)
        if runs_over or marks or (_PROVIDES.search(heading) and mostly(texts, is_name)):
            return _DEPENDENCIES
    found = names_other_rows(table, column, names, table.column(ColumnRole.NAME)) if mostly(texts, is_name) else []
    if any(re.search(r"\w (?:>|->|→) \w", it) for it in texts):
        return _DEPENDENCIES
    if table.guesses and mostly(texts, is_name) and not columns_of(table.header.cells):
        return "may hold dependencies or small print"  # No heading is understood, so nothing tells.
    own_layer = layer_of(table.cell(table.header, ColumnRole.NAME))
    other_layer = layer_of(heading) not in (None, own_layer) and bool(found) and not _repeats_names(table, column)
    ticked = heading.casefold() in names or (mostly(texts, is_tick) and not table.has(ColumnRole.DEPENDS_ON))
    return _DEPENDENCIES if 5 * sum(found) > len(found) or other_layer or ticked or hints_at_dependency(heading) else ""


def _is_long_frame(text: str) -> bool:
    """A figure for a quarter or a year allows a longer outage than the same figure for a month."""
    return len(text) < 25 and (split_frame(text)[1] in (Frame.QUARTER, Frame.YEAR) or bool(_LONG_SPAN.fullmatch(text)))


def _repeats_names(table: SheetTable, column: int) -> bool:
    """Whether the column only calls each row by another name, as "Service" does beside "ID"."""
    texts = list(table.texts(column))
    is_alias = "id" in table.cell(table.header, ColumnRole.NAME).casefold() or layer_of(table.header.cell(column)) == 0
    return is_alias and len(set(texts)) == len(texts)


def _check_figures(table: SheetTable, draft: Draft) -> None:
    column = table.column(ColumnRole.AVAILABILITY)
    if column is None or column in table.chosen:
        return
    if is_measured(table.header.cell(column)):
        draft.doubt(table.path, f"{table.label(column)} is read as guaranteed, but seems to be what was measured")
    rivals = [
        table.label(it)
        for it in table.free_columns()
        if not is_measured(table.header.cell(it))
        and are_figures(table.sample(it))
        and _is_ever_lower(table, it, column)
    ]
    if rivals:
        cause = f"{table.label(column)} is read as the guaranteed figure, and not {first_few(rivals, quote=False)}"
        draft.doubt(table.path, f"{cause}; check that, or choose otherwise (--column)")


def _is_ever_lower(table: SheetTable, column: int, other: int) -> bool:
    def share(text: str) -> Fraction | None:
        number = parse_share(text) if is_figure(text) else None
        return number and (number[0] / 100 if number[0] > 1 else number[0])

    pairs = ((share(row.cell(column)), share(row.cell(other))) for row in table.rows if row.cell(column))
    return any(one and two and one < two for one, two in pairs)


def _leave_out_table(table: SheetTable, names: set[str], draft: Draft) -> None:
    if not table.rows and not table.header.cells:
        return
    title = [table.place(table.header)]
    if table.headings_at == SKIP:
        draft.warn_of(table.path, "skipped, as you asked", [table.sheet or table.path.name])
        return
    rows = [table.header, *table.rows[:1000]]
    links = any(len({it.casefold() for it in row.cells} & names) > 1 for row in rows)
    if links or any(hints_at_small_print(it) for row in rows for it in row.cells):
        what = "a table with no known headings that may hold dependencies or small print (--column)"
        draft.leave_out(table.path, what, title, quote=False, doubt=True)
    else:
        draft.warn_of(table.path, "skipped a table with no known headings", title, quote=False)
