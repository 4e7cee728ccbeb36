"""What one row of a node list says about its node, apart from its dependencies."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from a2thos_gui.formats.importing import fields as written
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.cell_shapes import hints_at_dependency, hints_at_small_print, parse_yes
from a2thos_gui.formats.spreadsheets.roles import ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.spreadsheets.term_cells import read_terms
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.model.edits.doubts import CALL_FOR_TERMS
from a2thos_gui.model.graph import Gate
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import counts_in_percent, parse_column_figure
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.prices import parse_price
from a2thos_gui.text.spelling import tidy

_ABOUT_MEASURING = re.compile(
    r"\b(?:measured|averaged?|calculated|gemessen|\w*mittel|gemeten|mesurée?)\b", re.IGNORECASE
)


def _lines(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(tidy, text.splitlines())))


class NodeFields:
    """Reads the rows of one table."""

    def __init__(self, table: SheetTable, draft: Draft) -> None:
        self._table, self._draft = table, draft
        figures = ColumnRole.AVAILABILITY, ColumnRole.TARGET, ColumnRole.MEASURED
        self._in_percent = {role: counts_in_percent(table.text(row, role) for row in table.rows) for role in figures}
        plain: dict[ColumnRole, tuple[str, Callable[[str], object]]] = {
            ColumnRole.CATALOGUE: ("catalogue", tidy),
            ColumnRole.CONTRACT: ("contract", tidy),
            ColumnRole.PINNED: ("pinned", tidy),
            ColumnRole.EXCLUDED: ("excluded", _lines),
            ColumnRole.NOTE: ("note", lambda text: str(text).replace("\r\n", "\n")),
            ColumnRole.PER: ("per", written.parse_frame),
            ColumnRole.OPTIONAL: ("optional", parse_yes),
            ColumnRole.LEFT_OUT: ("left_out", parse_yes),
            ColumnRole.BASIS: ("basis", written.parse_basis),
            ColumnRole.DOWNTIME_COST: ("downtime_cost", self._cost),
            ColumnRole.KIND: ("kind", written.parse_kind),
            ColumnRole.DOUBTS: ("doubts", _lines),
            ColumnRole.MEASURED: ("measured", self._measured),
        }
        self._plain = {role: it for role, it in plain.items() if table.has(role)}

    def of(self, row: Row, node_id: str) -> dict[str, Any]:
        table, draft = self._table, self._draft
        fields: dict[str, Any] = {
            name: table.parsed(row, it, parse) for it, (name, parse) in self._plain.items() if table.text(row, it)
        }
        if log_names := table.cell(row, ColumnRole.LOG_NAMES):
            fields["log_names"] = _lines(log_names)
        fields |= self._gate(row, node_id)
        # A figure that names no time frame gets the one that the node has in the model.
        frame = (old.per if (old := draft.base.nodes.get(node_id)) else None) or draft.period
        if text := table.text(row, ColumnRole.AVAILABILITY):
            if (headed := table.unit(ColumnRole.AVAILABILITY).per) and split_frame(text)[1] is None:
                fields.setdefault("per", Frame(headed))
            per, percent = fields.get("per"), self._in_percent[ColumnRole.AVAILABILITY]
            fields |= table.parsed(
                row, ColumnRole.AVAILABILITY, lambda it: written.availability_fields(it, per, frame, percent)
            )
        if table.text(row, ColumnRole.TARGET):
            percent = self._in_percent[ColumnRole.TARGET]
            fields |= table.parsed(row, ColumnRole.TARGET, lambda it: written.target_fields(it, draft.period, percent))
        self._add_small_print(row, node_id, fields, frame)
        return fields

    def _add_small_print(self, row: Row, node_id: str, fields: dict[str, Any], frame: Frame) -> None:
        table, draft = self._table, self._draft
        catalogue = draft.base.catalogues.get(fields.get("catalogue", ""))
        terms, doubts = read_terms(table, row, fields.get("per") or (catalogue and catalogue.per) or frame)
        if terms is not None:
            fields["terms"] = terms
        # A list with a column of doubts is one of ours, whose notes have been through this before.
        if (note := fields.get("note")) and not table.has(ColumnRole.DOUBTS):
            if terms is None and hints_at_small_print(note):
                doubts.append(f"its note may hold small print, which is not counted yet{CALL_FOR_TERMS}")
            measured = _ABOUT_MEASURING.search(note) and split_frame(note)[1]
            if measured and fields.get("availability") and measured is not (fields.get("per") or frame):
                doubts.append(f"its note speaks of a {measured}; check what time its figure is for")
            if hints_at_dependency(note):
                doubts.append("its note may name a dependency; check that none is missing")
        if table.remarks:
            columns = table.all_of(ColumnRole.AVAILABILITY, ColumnRole.TARGET)
            remarks = [table.remarks.get((row.number, it)) for it in columns if row.cell(it)]
            beside = [f"Beside its figure: {it}" for it in remarks if it]
            if beside:
                fields["note"] = "\n".join(filter(None, [note, *beside]))
        for doubt in doubts:
            draft.doubt(table.path, doubt, node_id)

    def _gate(self, row: Row, node_id: str) -> dict[str, Any]:
        table, text = self._table, self._table.text(row, ColumnRole.GATE)
        fields: dict[str, Any] = {}
        if text.casefold() == written.NEEDS_NOTHING:
            self._draft.vouched_for.add(node_id)
        elif text:
            fields = table.parsed(row, ColumnRole.GATE, written.gate_fields)
        if table.text(row, ColumnRole.K):
            k = table.parsed(row, ColumnRole.K, written.parse_k)
            if fields.setdefault("gate", Gate.K_OF_N) is not Gate.K_OF_N or fields.setdefault("k", k) != k:
                table.refuse(row, ColumnRole.K, f'k is {k}, but the gate is "{text}"')
        return fields

    def _cost(self, text: str) -> Decimal:
        return parse_price(text, self._draft.options.decimal_mark)

    def _measured(self, text: str) -> object:
        return parse_column_figure(text, self._draft.period, self._in_percent[ColumnRole.MEASURED])
