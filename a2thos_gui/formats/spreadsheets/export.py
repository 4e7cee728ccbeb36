"""A model as tables that read back as the same model."""

from fractions import Fraction

from a2thos_gui.formats.importing.fields import NEEDS_NOTHING, availability_text, gate_text
from a2thos_gui.formats.spreadsheets.export_names import check_offer_names
from a2thos_gui.formats.spreadsheets.headings import ColumnRole
from a2thos_gui.formats.spreadsheets.names import LIST_SEPARATORS
from a2thos_gui.formats.spreadsheets.reader import SETTINGS
from a2thos_gui.formats.spreadsheets.sections import TOTAL
from a2thos_gui.formats.table_io.writer import FIGURE_DECIMALS, LONGEST_TEXT, Cell, OutputTable
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_exact_figure

_ALWAYS = (ColumnRole.NAME, ColumnRole.DEPENDS_ON, ColumnRole.AVAILABILITY, ColumnRole.TARGET, ColumnRole.QUANTITY)


def tables_of(model: Model, *, dependencies_apart: bool) -> list[OutputTable]:
    """The tables that have anything in them, the nodes first. Dependencies that no cell could list go apart anyway.

    Raises `InputError` if an offer's name would be lost, or merged with another, when the tables are read.
    """
    check_offer_names(model)
    nodes = model.nodes.values()
    apart = dependencies_apart or any(
        LIST_SEPARATORS.search("".join(node.depends_on)) or len("; ".join(node.depends_on)) > LONGEST_TEXT
        for node in nodes
    )
    pairs: list[list[Cell]] = [[node.id, name] for node in nodes for name in node.depends_on] if apart else []
    prices: list[dict[ColumnRole, Cell]] = [
        {
            ColumnRole.CATALOGUE: name,
            ColumnRole.LEVEL: level.name,
            ColumnRole.AVAILABILITY: _figure(level.availability, catalogue.per or model.period),
            ColumnRole.QUANTITY: tier.quantity,
            ColumnRole.PRICE: tier.price,
            ColumnRole.POOL: catalogue.pool,
            ColumnRole.PER: catalogue.per and catalogue.per.value,
        }
        for name, catalogue in model.catalogues.items()
        for level in catalogue.levels
        for tier in level.prices
    ]
    options: list[list[Cell]] = [
        [node.id, option.name, _figure(option.availability, offer_frame(model, node)), option.price]
        for node in nodes
        for option in node.options
    ]
    bundles: list[list[Cell]] = [
        [bundle.name, bundle.price, node_id, _figure(figure, offer_frame(model, model.nodes[node_id]))]
        for bundle in model.bundles
        for node_id, figure in bundle.availability.items()
    ]
    settings: list[list[Cell]] = [
        [name, str(getattr(model, name))] for name in SETTINGS if getattr(model, name) != getattr(Model(), name)
    ]
    alone = {name for name in model.services if not model.nodes[name].depends_on and model.nodes[name].gate is Gate.AND}
    tables = [
        _table("Nodes", [_node_row(model, node, apart, alone) for node in nodes]),
        OutputTable("Dependencies", ("node", ColumnRole.DEPENDS_ON.value), pairs),
        _table("Catalogues", prices),
        OutputTable("Options", ("node", "option", "availability", "price"), options),
        OutputTable("Bundles", ("bundle", "price", "node", "availability"), bundles),
        OutputTable("Settings", ("setting", "value"), settings),
    ]
    return [table for table in tables if table.rows] or [OutputTable("Nodes", [role.value for role in _ALWAYS[:4]], [])]


def _node_row(model: Model, node: Node, dependencies_apart: bool, alone: set[str]) -> dict[ColumnRole, Cell]:
    x, y = [int(it) if float(it).is_integer() else it for it in model.layout.get(node.id, ())] or (None, None)
    # A part called "Total" shows its gate, so that its row is not skipped as a sum.
    shows_gate = node.gate is not Gate.AND or len(node.depends_on) > 1 or TOTAL.fullmatch(node.id)
    row: dict[ColumnRole, Cell] = {
        ColumnRole.NAME: node.id,
        ColumnRole.DEPENDS_ON: "; ".join(node.depends_on),
        ColumnRole.AVAILABILITY: _figure(node.availability, node.per or model.period)
        if isinstance(node.availability, Fraction)
        else availability_text(node, model.period),
        ColumnRole.TARGET: None if node.target is None else _figure(node.target, model.period),
        ColumnRole.GATE: NEEDS_NOTHING if node.id in alone else gate_text(node) if shows_gate else None,
        ColumnRole.PER: node.per and node.per.value,
        ColumnRole.CATALOGUE: node.catalogue,
        ColumnRole.CONTRACT: node.contract,
        ColumnRole.PINNED: node.pinned,
        ColumnRole.EXCLUDED: "\n".join(node.excluded),
        ColumnRole.NOTE: node.note,
        ColumnRole.X: x,
        ColumnRole.Y: y,
    }
    if dependencies_apart:
        del row[ColumnRole.DEPENDS_ON]
    return row


def _table(title: str, rows: list[dict[ColumnRole, Cell]]) -> OutputTable:
    """Without the columns that nothing uses."""
    first = rows[0] if rows else ()
    roles = [role for role in first if role in _ALWAYS or any(row[role] not in (None, "") for row in rows)]
    return OutputTable(title, [role.value for role in roles], [[row[role] for role in roles] for row in rows])


def _figure(figure: Fraction, frame: Frame) -> Cell:
    """A number where a spreadsheet can hold it exactly, and else text such as "10 min" or "exactly 1000/1001"."""
    return figure if (figure * 10**FIGURE_DECIMALS).denominator == 1 else format_exact_figure(figure, frame)
