"""What an import would do, worked out on a worker thread. No Qt."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from a2thos_gui.formats.importing.options import Imported, ImportOptions
from a2thos_gui.formats.merge.finishing import merged_cycle_warning
from a2thos_gui.formats.opening import read_model
from a2thos_gui.formats.table_io.columns import TableView
from a2thos_gui.model.catalogue import Catalogue
from a2thos_gui.model.graph import Gate, Model, Node, describe_contents, describe_gate
from a2thos_gui.model.terms_wording import describe_terms
from a2thos_gui.reporting.table import BLANK, Cell, Column, ColumnKind, Table, count_cell, price_cell, share_cell
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.hours import short_hours
from a2thos_gui.text.lists import abridged, counted

_MOST_DEPENDENCIES_SHOWN = 20
_SWITCH = re.compile(r" \(--[a-z-]+\)")


@dataclass(frozen=True)
class ImportPreview:
    """All that the dialog shows of an import, worked out off the main thread."""

    imported: Imported
    touched: tuple[str, ...]
    """The nodes that are new or changed."""
    summary: str
    doubts: tuple[str, ...]
    warnings: tuple[str, ...]
    nodes: Table
    prices: Table


def preview_of(
    paths: Sequence[Path], options: ImportOptions, base: Model | None, tables: list[TableView], control: Control
) -> ImportPreview:
    """Read the files as a merge into `base`, or as a new model if that is None. `tables` is as in `read_model`."""
    imported = read_model(paths, options, control, into=base, tables=tables)
    model, old = imported.model, base or Model()
    touched = [node for node in model.nodes.values() if node != old.nodes.get(node.id)]
    catalogues = {name: it for name, it in model.catalogues.items() if it != old.catalogues.get(name)}
    nodes = _nodes_table(touched, old, control)
    prices = _prices_table(catalogues, model.currency)
    summary = f"A new model: {describe_contents(model)}."
    if base is not None:
        added = len(model.nodes) - len(old.nodes)
        counts = {"new node": added, "changed node": len(touched) - added, "new or changed catalogue": len(catalogues)}
        changes = ", ".join(counted(count, noun) for noun, count in counts.items() if count)
        summary = f"The open model gets {changes or 'other settings'}." if model != old else "Nothing would change."
    # Cycles and doubts have places of their own in the dialog.
    elsewhere = {*map(merged_cycle_warning, imported.cycles), *imported.doubts}
    doubts = tuple(for_window(it, paths) for it in imported.doubts)
    warnings = tuple(for_window(it, paths) for it in imported.warnings if it not in elsewhere)
    return ImportPreview(imported, tuple(node.id for node in touched), summary, doubts, warnings, nodes, prices)


def for_window(message: str, paths: Sequence[Path]) -> str:
    """The message as a sentence, less what the dialog shows anyway: a lone file's name, and the switches."""
    for path in paths:
        message = message.replace(str(path), path.name)
    if len(paths) == 1:
        message = message.removeprefix(f"{paths[0].name}: ")
    if not message.startswith(tuple(path.name for path in paths)):
        message = message[:1].upper() + message[1:]
    return _SWITCH.sub("", message)


def _nodes_table(nodes: Sequence[Node], old: Model, control: Control) -> Table:
    rows = []
    for node in nodes:
        control.check()
        rows.append((Cell(node.id), Cell("changed" if node.id in old.nodes else "new"), *_node_cells(node)))
    table = Table("Nodes", tuple(map(Column, ("Node", "Change", "Own figure", "Target", "Needs", "Terms"))), rows)
    table = table if any(row[-1].text for row in rows) else table.without("Terms")
    return table if old.nodes else table.without("Change")


def _prices_table(catalogues: Mapping[str, Catalogue], currency: str) -> Table:
    columns = (
        Column("Catalogue"),
        Column("Level"),
        Column("Availability", ColumnKind.SHARE),
        Column("From quantity", ColumnKind.NUMBER),
        Column("Price", ColumnKind.PRICE),
        Column("Terms"),
    )
    rows = []
    for name, catalogue in catalogues.items():
        for level in catalogue.levels:
            offer = Cell(name), Cell(level.name), share_cell(level.availability)
            terms = Cell(describe_terms(level.terms or catalogue.terms, catalogue.per))
            rows += [
                (*offer, count_cell(tier.quantity), price_cell(tier.price, currency), terms) for tier in level.prices
            ]
    table = Table("Prices", columns, rows)
    return table if any(row[-1].text for row in rows) else table.without("Terms")


def _node_cells(node: Node) -> tuple[Cell, ...]:
    if isinstance(node.availability, Fraction):
        figure = Cell(format_percent(node.availability) + (f" a {node.per}" if node.per else ""), node.availability)
    elif node.availability is not None and (node.estimate is not None or node.outsourced):
        figure = Cell("estimate" if node.estimate is not None else "lowest level")
    else:
        figure = Cell("cannot fail itself" if node.depends_on and node.availability is not None else "not known")
    needs = ", ".join(abridged(node.depends_on, _MOST_DEPENDENCIES_SHOWN))
    if node.gate is not Gate.AND:
        needs = f"{describe_gate(node).removeprefix('needs ')}: {needs}"
    hours = f"service hours {short_hours(node.hours)}" if node.service_hours else ""
    terms = "; ".join(filter(None, [describe_terms(node.terms, node.per), hours]))
    return figure, BLANK if node.target is None else share_cell(node.target), Cell(needs), Cell(terms)
