"""Reading spreadsheets. All their tables are read together, since one may refer to another's nodes."""

from collections.abc import Sequence
from itertools import islice

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.fields import parse_frame
from a2thos_gui.formats.spreadsheets import offers, price_list, relations
from a2thos_gui.formats.spreadsheets.headings import ColumnRole, TableKind, columns_of, kind_of, misspelt_role
from a2thos_gui.formats.spreadsheets.names import Names, check_name_count
from a2thos_gui.formats.spreadsheets.node_list import NodeLists
from a2thos_gui.formats.spreadsheets.sections import SheetTable, first_header, sections_of
from a2thos_gui.formats.spreadsheets.tidying import tidy_table
from a2thos_gui.formats.table_io.rows import ZIP_MARK, Sheet, cell_name, each_row, likely_separators, rows_of_text
from a2thos_gui.model.rules import MAX_NODES
from a2thos_gui.text.frames import split_frame

SETTINGS = ("name", "note", "period", "currency")

_EXPECTED = (
    'a node list has the headings "name" and "depends on" or "availability"; a price list "availability" and a '
    'column of prices for each product; a CMDB export "parent", "child" and "type"'
)


def read(sources: Sequence[Source], draft: Draft) -> None:
    """Add the files' tables to the draft, kind by kind, so that their order does not matter."""
    found: dict[TableKind, list[SheetTable]] = {kind: [] for kind in TableKind}
    for source in sources:
        with naming_file(source.path):
            for section in _sections(source, draft):
                tidy_table(section, draft)
                found[section.kind].append(section)
    for section in found[TableKind.SETTINGS]:
        _read_settings(section, draft)
    for section in found[TableKind.NODES]:
        # Targets are for the model's period, so a heading such as "target per year" sets it.
        if (period := split_frame(section.cell(section.header, ColumnRole.TARGET))[1]) is not None:
            with naming_file(section.path):
                draft.set_period(period)
    names = Names(draft)
    lists = NodeLists(found[TableKind.NODES], found[TableKind.OPTIONS] + found[TableKind.BUNDLES], names, draft)
    lists.read()
    draft.begin_account()
    items = relations.read(found[TableKind.RELATIONS], names, draft)
    for section in found[TableKind.PRICES]:
        price_list.read(section, draft)
    for section in found[TableKind.OPTIONS]:
        offers.import_options(section, names, draft)
    for section in found[TableKind.BUNDLES]:
        offers.import_bundles(section, names, draft)
    lists.settle_blank_figures(items)
    draft.warn_of(None, "names that differ only in letter case are read as one", names.respelt, quote=False)


def _sections(source: Source, draft: Draft) -> list[SheetTable]:
    if source.data.startswith(ZIP_MARK):
        from a2thos_gui.formats.table_io.reader import read_sheets

        sheets = read_sheets(source.path, None, lambda text: draft.warn(source.path, text), draft.control)
    else:
        sheets = [_text_sheet(draft.text_of(source), draft)]
    sections, strange = [], []
    for sheet in sheets:
        on_sheet = list(sections_of(sheet, source.path, draft))
        sections += on_sheet
        if sheet.rows and not on_sheet:
            strange.append(sheet)
    if not sections:
        for row in strange[0].rows[:5] if strange else ():
            for column, heading in enumerate(row.cells[:50]):
                if (role := misspelt_role(heading)) is not None:
                    cause = f'unknown heading "{heading}"; did you mean "{role}"?'
                    raise InputError(cause, f"cell {cell_name(row.number, column)}")
        raise InputError(f"no row of known headings was found: {_EXPECTED}")
    draft.warn_of(source.path, "skipped sheets with no known headings", [sheet.name for sheet in strange])
    return sections


def _text_sheet(text: str, draft: Draft) -> Sheet:
    """The separator is the one under which the headings make sense, whatever the cells hold."""
    best: str | None = None
    headings: list[str] = []
    sample = text[: 1 << 14]
    for separator in likely_separators(text):
        try:
            # The extra quotation mark closes a cell that the sample may have cut.
            rows = rows_of_text(sample + '\n"' * (sample.count('"') % 2), separator)
        except InputError:
            continue
        if (index := first_header(rows)) is not None and len(rows[index].cells) > len(headings):
            best, headings = separator, rows[index].cells
    stream = each_row(text, best, draft.control)
    rows = list(islice(stream, 2 * MAX_NODES))
    # A node list that is far too long is refused before the rest of it is read.
    if kind_of(headings) is TableKind.NODES and len(columns := columns_of(headings)[ColumnRole.NAME]) == 1:
        check_name_count(rows, columns[0])
    return Sheet("", [*rows, *stream])


def _read_settings(section: SheetTable, draft: Draft) -> None:
    for row in section.rows:
        name, value = section.text(row, ColumnRole.SETTING).casefold(), section.cell(row, ColumnRole.VALUE)
        if name not in SETTINGS:
            hint = suggestion(name, SETTINGS) or f"; the settings are {', '.join(SETTINGS)}"
            section.refuse(row, ColumnRole.SETTING, f'unknown setting "{name}"{hint}')
        if name == "period":
            section.parsed(row, ColumnRole.VALUE, lambda text: draft.set_period(parse_frame(text)))
        elif value:
            draft.settings[name] = str(value)
