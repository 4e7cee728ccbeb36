"""A model as tables that read back as the same model."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from a2thos_gui.formats.importing.fields import NEEDS_NOTHING, availability_text, gate_text
from a2thos_gui.formats.spreadsheets.cell_shapes import hints_at_dependency, hints_at_small_print
from a2thos_gui.formats.spreadsheets.contracts import DOUBT, SETTINGS
from a2thos_gui.formats.spreadsheets.export_names import check_offer_names
from a2thos_gui.formats.spreadsheets.names import LIST_SEPARATORS
from a2thos_gui.formats.spreadsheets.roles import ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import TOTAL
from a2thos_gui.formats.spreadsheets.term_cells import ROUND_THE_CLOCK, saved_hours
from a2thos_gui.formats.table_io.writer import FIGURE_DECIMALS, LONGEST_TEXT, Cell, OutputTable
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Gate, Model, Node
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_exact_figure
from a2thos_gui.text.hours import format_hour_count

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
            **_terms(level.terms),
        }
        for name, catalogue in model.catalogues.items()
        for level in catalogue.levels
        for tier in level.prices
    ]
    catalogue_terms = [
        {ColumnRole.CATALOGUE: name, **_terms(it.terms)} for name, it in model.catalogues.items() if it.terms
    ]
    options: list[dict[ColumnRole, Cell]] = [
        {
            ColumnRole.NAME: node.id,
            ColumnRole.LEVEL: option.name,
            ColumnRole.AVAILABILITY: _figure(option.availability, offer_frame(model, node)),
            ColumnRole.PRICE: option.price,
            **_terms(option.terms),
        }
        for node in nodes
        for option in node.options
    ]
    bundles: list[list[Cell]] = [
        [bundle.name, bundle.price, node_id, _figure(figure, offer_frame(model, model.nodes[node_id]))]
        for bundle in model.bundles
        for node_id, figure in bundle.availability.items()
    ]
    alone = {name for name in model.services if not model.nodes[name].depends_on and model.nodes[name].gate is Gate.AND}
    tables = [
        _table("Nodes", [_node_row(model, node, apart, alone) for node in nodes], _telling_columns(model)),
        OutputTable("Dependencies", ("node", ColumnRole.DEPENDS_ON.value), pairs),
        _table("Catalogues", prices),
        _table("Catalogues' terms", catalogue_terms),
        _table("Options", options, names={ColumnRole.NAME: "node", ColumnRole.LEVEL: "option"}),
        OutputTable("Bundles", ("bundle", "price", "node", "availability"), bundles),
        OutputTable("Joint SLAs", ("joint SLA", "node", "needed", "availability", "per"), _joint_slas(model)),
        OutputTable("Groups", ("group", "inside", "collapsed", "node"), _groups(model)),
        OutputTable("Settings", ("setting", "value"), _settings(model)),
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
        **_terms(node.terms),
        ColumnRole.SERVICE_HOURS: saved_hours(node.service_hours),
        ColumnRole.MEASURED: None if node.measured is None else _figure(node.measured, model.period),
        ColumnRole.CATALOGUE: node.catalogue,
        ColumnRole.CONTRACT: node.contract,
        ColumnRole.PINNED: node.pinned,
        ColumnRole.EXCLUDED: "\n".join(node.excluded),
        ColumnRole.OPTIONAL: _yes(node.optional),
        ColumnRole.LEFT_OUT: _yes(node.left_out),
        ColumnRole.BASIS: node.basis and node.basis.value,
        ColumnRole.DOWNTIME_COST: node.downtime_cost,
        ColumnRole.KIND: node.kind and node.kind.value,
        ColumnRole.NOTE: node.note,
        ColumnRole.DOUBTS: "\n".join(node.doubts),
        ColumnRole.LOG_NAMES: "\n".join(node.log_names),
        ColumnRole.X: x,
        ColumnRole.Y: y,
    }
    if dependencies_apart:
        del row[ColumnRole.DEPENDS_ON]
    return row


def _telling_columns(model: Model) -> list[ColumnRole]:
    """Those that tell the reader something even if they are empty."""
    nodes = model.nodes.values()
    tells = {
        # Beside it, "service hours" cannot mean the hours that a figure covers.
        ColumnRole.COVERED_HOURS: any(node.service_hours for node in nodes),
        # Beside it, a note raises no new doubt.
        ColumnRole.DOUBTS: any(
            hints_at_small_print(it.note) or hints_at_dependency(it.note) for it in nodes if it.note
        ),
    }
    return [role for role, needed in tells.items() if needed]


def _terms(terms: Terms | None) -> dict[ColumnRole, Cell]:
    given = terms or NO_TERMS
    allowance = given.maintenance_allowance
    exact = allowance is None or (allowance * 3600).denominator == 1
    return {
        # A level with empty terms does without those of its catalogue.
        ColumnRole.COVERED_HOURS: ROUND_THE_CLOCK if terms == NO_TERMS else saved_hours(given.covered_hours),
        ColumnRole.WINDOWS: saved_hours(given.maintenance_windows),
        ColumnRole.ALLOWANCE: None
        if allowance is None
        else format_hour_count(allowance)
        if exact
        else f"exactly {Fraction(allowance)} h",
        ColumnRole.OWN_BILLING: _yes(not given.aligned),
    }


def _joint_slas(model: Model) -> list[list[Cell]]:
    return [
        [
            joint.name,
            part,
            joint.needed,
            _figure(joint.availability, joint.per or model.period),
            joint.per and joint.per.value,
        ]
        for joint in model.joint_slas
        for part in joint.parts
    ]


def _groups(model: Model) -> list[list[Cell]]:
    return [[it.name, it.parent, _yes(it.collapsed), node_id] for it in model.groups for node_id in it.nodes or ("",)]


def _settings(model: Model) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for name, field in SETTINGS.items():
        value = getattr(model, field)
        if name == DOUBT:
            rows += [[name, doubt] for doubt in value]
        elif isinstance(value, Fraction) and value:
            rows.append([name, value if _fits_a_cell(value) else f"exactly {value}"])
        elif value != getattr(Model(), field):
            rows.append([name, str(value)])
    return rows


def _yes(value: bool) -> Cell:
    return "yes" if value else None


def _table(
    title: str,
    rows: Sequence[Mapping[ColumnRole, Cell]],
    kept: Collection[ColumnRole] = (),
    names: Mapping[ColumnRole, str] | None = None,
) -> OutputTable:
    """Without the columns that nothing uses. `names` are headings to use in place of the roles' own."""
    first = rows[0] if rows else ()
    roles = [it for it in first if it in (*_ALWAYS, *kept) or any(row[it] not in (None, "") for row in rows)]
    headings = [(names or {}).get(role, role.value) for role in roles]
    return OutputTable(title, headings, [[row[role] for role in roles] for row in rows])


def _fits_a_cell(share: Fraction) -> bool:
    return bool((share * 10**FIGURE_DECIMALS).denominator == 1)


def _figure(figure: Fraction, frame: Frame) -> Cell:
    """A number where a spreadsheet can hold it exactly, and else text such as "10 min" or "exactly 1000/1001"."""
    return figure if _fits_a_cell(figure) else format_exact_figure(figure, frame)
