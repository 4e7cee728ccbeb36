"""Tables of nodes' own options, and of bundles: a row for each node and offer."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.headings import ColumnRole
from a2thos_gui.formats.spreadsheets.names import Names
from a2thos_gui.formats.spreadsheets.prices import Prices
from a2thos_gui.formats.spreadsheets.sections import SheetTable
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.model.catalogue import Bundle, Option
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import counts_in_percent, parse_column_figure
from a2thos_gui.text.lists import counted


def read_options(section: SheetTable, names: Names, draft: Draft) -> None:
    options: dict[str, list[Option]] = defaultdict(list)
    for _, node_id, name, availability, price in _offers(section, ColumnRole.LEVEL, names, draft):
        options[node_id].append(Option(name, availability, price))
    for node_id, offered in options.items():
        draft.add(node_id, options=tuple(offered))
    section.report(draft, f"{counted(len(section.rows), 'option')} for {counted(len(options), 'node')}")


def read_bundles(section: SheetTable, names: Names, draft: Draft) -> None:
    bundles: dict[str, Bundle] = {}
    for row, node_id, name, availability, price in _offers(section, ColumnRole.BUNDLE, names, draft):
        bundle = bundles.setdefault(name, Bundle(name, price, {}))
        if bundle.price != price:
            section.refuse(row, ColumnRole.PRICE, f'a bundle has one price, and "{name}" has another further up')
        if bundle.availability.setdefault(node_id, availability) != availability:
            section.refuse(row, ColumnRole.AVAILABILITY, f'"{name}" gives "{node_id}" another availability further up')
    draft.bundles |= bundles
    section.report(draft, counted(len(bundles), "bundle"))


def _offers(
    section: SheetTable, offer: ColumnRole, names: Names, draft: Draft
) -> Iterator[tuple[Row, str, str, Fraction, Decimal]]:
    price_column = section.columns[ColumnRole.PRICE][0]
    prices = Prices(section, [price_column], draft)
    in_percent = counts_in_percent(section.text(row, ColumnRole.AVAILABILITY) for row in section.rows)
    # What the rows of one node, or of one bundle, have in common may be written only once.
    common = (ColumnRole.BUNDLE, ColumnRole.PRICE) if offer is ColumnRole.BUNDLE else (ColumnRole.NAME,)
    first: Row | None = None
    for row in section.rows:
        draft.control.check()
        if first is None or section.name(row, section.column(common[0])) not in (
            "",
            section.name(first, section.column(common[0])),
        ):
            first = row
        source = {
            role: first if role in common and not row.cell(section.column(role)) else row
            for role in (ColumnRole.NAME, offer, ColumnRole.PRICE)
        }
        node, name = (section.name(source[role], section.column(role)) for role in (ColumnRole.NAME, offer))
        if not (node and name):
            section.refuse(row, offer if node else ColumnRole.NAME, "the cell is empty")
        node_id = names.resolve(node)
        frame = _frame_of(node_id, draft)
        availability = section.parsed(
            row, ColumnRole.AVAILABILITY, partial(parse_column_figure, frame=frame, in_percent=in_percent)
        )
        yield row, node_id, name, availability, prices.at(source[ColumnRole.PRICE], price_column)
    read = (ColumnRole.NAME, offer, ColumnRole.AVAILABILITY, ColumnRole.PRICE, ColumnRole.CURRENCY, ColumnRole.BILLING)
    section.skip_other_columns(draft, [section.column(role) for role in read])


def _frame_of(node_id: str, draft: Draft) -> Frame:
    stated, old = draft.stated.get(node_id, {}), draft.base.nodes.get(node_id)
    catalogue = draft.catalogues.get(stated.get("catalogue", ""))
    return Frame((catalogue and catalogue.per) or stated.get("per") or (old and old.per) or draft.period)
