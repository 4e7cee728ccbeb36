"""A model as tables that read back as the same model."""

from fractions import Fraction

from a2thos_gui.formats.importing.fields import availability_text, gate_text
from a2thos_gui.formats.spreadsheets.headings import Role
from a2thos_gui.formats.spreadsheets.names import LIST_SEPARATORS
from a2thos_gui.formats.spreadsheets.reader import SETTINGS
from a2thos_gui.formats.tables.writer import FIGURE_DECIMALS, LONGEST_TEXT, Cell, Table
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.frames import Frame
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.model.notation import format_figure

_ALWAYS = (Role.NAME, Role.DEPENDS_ON, Role.AVAILABILITY, Role.TARGET, Role.QUANTITY)


def tables_of(model: Model, *, dependencies_apart: bool) -> list[Table]:
    """The tables that have anything in them, the nodes first. Dependencies that no cell could list go apart anyway."""
    nodes = model.nodes.values()
    apart = dependencies_apart or any(
        LIST_SEPARATORS.search("".join(node.depends_on)) or len("; ".join(node.depends_on)) > LONGEST_TEXT
        for node in nodes
    )
    pairs: list[list[Cell]] = [[node.id, name] for node in nodes for name in node.depends_on] if apart else []
    prices: list[dict[Role, Cell]] = [
        {
            Role.CATALOGUE: name,
            Role.LEVEL: level.name,
            Role.AVAILABILITY: _figure(level.availability, catalogue.per or model.period),
            Role.QUANTITY: tier.quantity,
            Role.PRICE: tier.price,
            Role.POOL: catalogue.pool,
            Role.PER: catalogue.per and catalogue.per.value,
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
    tables = [
        _table("Nodes", [_node_row(model, node, apart) for node in nodes]),
        Table("Dependencies", ("node", Role.DEPENDS_ON.value), pairs),
        _table("Catalogues", prices),
        Table("Options", ("node", "option", "availability", "price"), options),
        Table("Bundles", ("bundle", "price", "node", "availability"), bundles),
        Table("Settings", ("setting", "value"), settings),
    ]
    return [table for table in tables if table.rows] or [Table("Nodes", [role.value for role in _ALWAYS[:4]], [])]


def _node_row(model: Model, node: Node, dependencies_apart: bool) -> dict[Role, Cell]:
    x, y = model.layout.get(node.id, (None, None))
    row: dict[Role, Cell] = {
        Role.NAME: node.id,
        Role.DEPENDS_ON: "; ".join(node.depends_on),
        Role.AVAILABILITY: _figure(node.availability, node.per or model.period)
        if isinstance(node.availability, Fraction)
        else availability_text(node, model.period),
        Role.TARGET: None if node.target is None else _figure(node.target, model.period),
        Role.GATE: gate_text(node) if node.gate is not Gate.AND or len(node.depends_on) > 1 else None,
        Role.PER: node.per and node.per.value,
        Role.CATALOGUE: node.catalogue,
        Role.CONTRACT: node.contract,
        Role.PINNED: node.pinned,
        Role.EXCLUDED: "\n".join(node.excluded),
        Role.NOTE: node.note,
        Role.X: x if x is None or not float(x).is_integer() else int(x),
        Role.Y: y if y is None or not float(y).is_integer() else int(y),
    }
    if dependencies_apart:
        del row[Role.DEPENDS_ON]
    return row


def _table(title: str, rows: list[dict[Role, Cell]]) -> Table:
    """Without the columns that nothing uses."""
    roles = [
        role
        for role in (rows[0] if rows else ())
        if role in _ALWAYS or any(row[role] not in (None, "") for row in rows)
    ]
    return Table(title, [role.value for role in roles], [[row[role] for role in roles] for row in rows])


def _figure(figure: Fraction, frame: Frame) -> Cell:
    """A number where a spreadsheet can hold it exactly, and else text such as "10 min"."""
    return figure if (figure * 10**FIGURE_DECIMALS).denominator == 1 else format_figure(figure, frame)
