"""A price list that is pasted with its headings. The reader of imported price lists reads it."""

import re
from collections.abc import Sequence

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets import price_list
from a2thos_gui.formats.spreadsheets.guessing.settling import settle
from a2thos_gui.formats.spreadsheets.headings import columns_of
from a2thos_gui.formats.spreadsheets.leftovers import account_for
from a2thos_gui.formats.spreadsheets.roles import ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.sections import first_header, sections_of
from a2thos_gui.formats.spreadsheets.sheet_table import CLIPBOARD
from a2thos_gui.formats.spreadsheets.tidying import tidy_table
from a2thos_gui.formats.spreadsheets.turning import find_turn
from a2thos_gui.formats.table_io.rows import Sheet, trimmed_row
from a2thos_gui.model.catalogue import Catalogue
from a2thos_gui.model.graph import Model
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.lists import listed

_FIGURE = re.compile(r"[\d.,]+ ?%|0[.,]\d+|\d\d[.,]\d+")


def read_pasted_catalogue(block: Sequence[Sequence[str]], frame: Frame) -> tuple[Catalogue, list[str]] | None:
    """The one catalogue in these cells, and the reader's warnings; None if the cells have no headings.

    Raises `InputError` for what an import refuses, for several products, and for figures of another time frame.
    """
    rows = [row for number, cells in enumerate(block, start=1) if (row := trimmed_row(number, list(cells)))]
    start = first_header(rows)
    # A level may be called "SLA" or "Plan", but no row of headings holds a figure.
    headed = start is not None and not any(map(_FIGURE.fullmatch, rows[start].cells))
    levels_across = find_turn(rows, ()) is not None
    if not (headed or levels_across):
        return None
    if not (levels_across or columns_of(rows[start or 0].cells).keys() & {ColumnRole.AVAILABILITY, ColumnRole.LEVEL}):
        raise InputError('a price list has a column headed "availability"')
    draft = Draft(base=Model(period=frame))
    tables = list(sections_of(Sheet("", rows), CLIPBOARD, draft))
    settle(tables, draft)
    for table in tables:
        if table.kind is TableKind.PRICES:
            tidy_table(table, draft)
            price_list.read(table, draft)
        account_for(table, set(), draft)
    if not draft.catalogues:
        raise InputError("there is no price under these headings")
    if len(draft.catalogues) > 1:
        products = listed(draft.catalogues, quote=True)
        raise InputError(f"these are the prices of {products}; paste one product, or use File > Import")
    (catalogue,) = draft.catalogues.values()
    if catalogue.per not in (None, frame):
        raise InputError(
            f"these figures are for a {catalogue.per}, but the time frame here is a {frame}; change it first"
        )
    said = [*(text for _, text in draft.doubts), *(it.removeprefix(f"{CLIPBOARD}: ") for it in draft.warnings)]
    return catalogue, [it.replace(" (--column)", "") for it in said]
