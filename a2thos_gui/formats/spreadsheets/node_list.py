"""Lists with a row for each node, or for each of a node's dependencies."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from msgspec import UNSET

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing import fields as written
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.positions import point_of
from a2thos_gui.formats.merge.rules import BLANK_NODE
from a2thos_gui.formats.spreadsheets.hierarchy import unfold
from a2thos_gui.formats.spreadsheets.leftovers import skip_rows
from a2thos_gui.formats.spreadsheets.names import LIST_SEPARATORS, Names, check_name_count
from a2thos_gui.formats.spreadsheets.node_fields import NodeFields
from a2thos_gui.formats.spreadsheets.roles import TERM_ROLES, ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.spreadsheets.term_cells import read_hours
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.model.graph import Gate
from a2thos_gui.model.terms import NO_TERMS
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.spelling import tidy

_TEXT_FIELDS = (ColumnRole.CATALOGUE, ColumnRole.CONTRACT, ColumnRole.PINNED)
_FIGURES = (ColumnRole.AVAILABILITY, ColumnRole.TARGET)
_ABOUT_THE_NODE: tuple[ColumnRole, ...] = (
    *_FIGURES,
    ColumnRole.GATE,
    ColumnRole.K,
    ColumnRole.PER,
    *_TEXT_FIELDS,
    ColumnRole.EXCLUDED,
)
_ABOUT_THE_NODE += (*TERM_ROLES, ColumnRole.SERVICE_HOURS, ColumnRole.DOWNTIME_COST)
_REMARK = re.compile(r"[*†‡¹²³]|#|//|[-=_*`~.]+$|```|total\b|(?:\S+ ){4}|[^:]+: ", re.IGNORECASE)
_MOST_SUGGESTIONS = 8


class NodeLists:
    """All the lists of one import. Every row is a node before any dependency is looked up, so order is free."""

    def __init__(self, tables: Sequence[SheetTable], others: Sequence[SheetTable], names: Names, draft: Draft) -> None:
        """`others` are the tables of other kinds that name nodes."""
        self._names = names
        self._draft = draft
        self._unfolded = {table: unfold(table) for table in tables}
        self._sections = sections = [part for it in self._unfolded.values() for part in it.lists]
        self._from_other_files = set(draft.stated)
        self._with_figure_column: dict[str, None] = {}
        self._unlisted: dict[str, None] = {}
        self._listings: dict[str, bool] = {}
        """Node id → whether the cell that lists its dependencies reads "a or b"."""
        self._hours: dict[str, tuple[str, ...]] = {}
        """Node id → hours that may be its service hours or those that its figure covers."""
        cells = (row.cell(column) for it in sections for column in _list_columns(it) for row in it.rows)
        self._mentioned = {it.strip().casefold() for cell in cells for it in (cell, *LIST_SEPARATORS.split(cell))}
        self._mentioned.update(name.casefold() for it in self._unfolded.values() for link in it.links for name in link)
        self._mentioned.discard("")
        self._tables_naming = Counter(
            name
            for it in (*sections, *others)
            for name in {row.cell(it.column(ColumnRole.NAME)) for row in it.rows}
            if name
        )
        self._rows = {section: self._named_rows(section) for section in sections}

    def read(self) -> None:
        draft = self._draft
        # Only bare tables of pairs can be meant the other way round.
        bare = not any(section.has(*_ABOUT_THE_NODE) for section in self._sections)
        for section, named in self._rows.items():
            self._add_nodes(section, named)
        for table, (parts, links) in self._unfolded.items():
            rows = [(part, row, node_id) for part in parts for row, node_id in self._rows[part]]
            count = sum(self._read_dependencies(*it, bare) for it in rows) + len(links)
            draft.spend(len(links))
            for link in links:
                if self._names.find(link[1]) is None:
                    self._unlisted[link[1]] = None
                if self._names.find(link[0]) is None and not bare:
                    # It heads a column of marks and has no row, so it is a service.
                    draft.virtual_by_default.add(link[0])
                (draft.arrow if bare else draft.need)(*map(self._names.resolve, link))
            nodes = counted(len({node_id for _, _, node_id in rows}), "node")
            table.report(draft, f"{nodes}, {counted(count, 'dependency', 'dependencies')}" if count else nodes)
        low = [name for name in self._with_figure_column if _has_low_figure(draft.stated[name])]
        draft.warn_of(None, "check these, which have a figure or target below 50%", low)
        if bare:
            return
        listed = [name for name in draft.stated if name not in self._unlisted]
        hints = [suggestion(name, listed) for name in islice(self._unlisted, _MOST_SUGGESTIONS)]
        unlisted = [
            quoted(name) + (f" ({hints[index][2:]})" if index < len(hints) and hints[index] else "")
            for index, name in enumerate(self._unlisted)
        ]
        draft.warn_of(None, "these are depended on but have no row, so they are added", unlisted, quote=False)

    def settle_blank_figures(self, real_parts: set[str]) -> None:
        """Decide which rows with dependencies and no figure cannot fail by themselves.

        A row with a gate is one, and so is a service: a row with a target, or that nothing depends on. Any other
        row stands in the middle, like an application on a server: a real part, whose figure is not known.
        """
        draft = self._draft
        needed = {name for needs in draft.needs.values() for name in needs}
        virtual, parts = [], []
        for node_id in self._with_figure_column:
            stated = draft.stated[node_id]
            settled = node_id in self._from_other_files or node_id in real_parts or node_id in draft.base.nodes
            if settled or not draft.needs.get(node_id) or stated.keys() & {"availability", "catalogue", "options"}:
                continue
            if "gate" in stated or "target" in stated or node_id not in needed:
                stated["availability"] = UNSET
                virtual.append(node_id)
            else:
                parts.append(node_id)
        what = "with no availability given, these are taken as services or gates that cannot fail by themselves"
        draft.warn_of(None, f'{what} (else write "{written.NOT_KNOWN}" or a figure)', virtual)
        what = "with no availability given, these are taken as parts that can fail by themselves"
        draft.warn_of(None, f'{what} (else write "{written.VIRTUAL}")', parts)

    def settle_hours(self) -> None:
        """In a lone column, a service's hours are its service hours, and a part's are those that its figure covers."""
        draft = self._draft
        needed = {name for needs in draft.needs.values() for name in needs}
        needed.update(name for node in draft.base.nodes.values() for name in node.depends_on)
        parts, services = [], []
        for node_id, hours in self._hours.items():
            stated, old = draft.stated[node_id], draft.base.nodes.get(node_id, BLANK_NODE)
            is_virtual = stated.get("availability", UNSET if old.virtual else None) is UNSET
            has_needs = bool(draft.needs.get(node_id) or old.depends_on)
            is_service = old.declared_service or not stated.keys().isdisjoint(("target", "downtime_cost"))
            if is_virtual or is_service or (has_needs and node_id not in needed):
                stated["service_hours"] = hours
                services.append(node_id)
            if not is_virtual:
                stated["terms"] = (stated.get("terms") or old.terms or NO_TERMS).replace(covered_hours=hours)
                parts.append(node_id)
        draft.warn_of(None, "the figures of these cover only the hours given, so they may be down at any other", parts)
        draft.warn_of(None, "these are judged only in the hours given", services)

    def _add_nodes(self, section: SheetTable, rows: list[tuple[Row, str]]) -> None:
        draft, reader = self._draft, NodeFields(section, self._draft)
        for row, node_id in rows:
            draft.control.check()
            fields = reader.of(row, node_id)
            if section.text(row, ColumnRole.SERVICE_HOURS):
                hours, assumed = read_hours(section, row, ColumnRole.SERVICE_HOURS)
                if assumed:
                    draft.doubt(section.path, assumed, node_id)
                if hours and section.has(ColumnRole.COVERED_HOURS):
                    fields["service_hours"] = hours
                elif hours and self._hours.setdefault(node_id, hours) != hours:
                    section.refuse(row, ColumnRole.SERVICE_HOURS, "its hours are given twice, and the two differ")
            try:
                draft.add(node_id, **fields)
            except InputError as error:
                section.refuse(row, None, str(error))
            if (point := point_of(section.text(row, ColumnRole.X), section.text(row, ColumnRole.Y))) is not None:
                draft.layout[node_id] = point
            if group := tidy(section.text(row, ColumnRole.GROUP)):
                draft.groups.setdefault(group, None)
                draft.put_in_group(node_id, group)
        if section.has(*_FIGURES, ColumnRole.GATE):
            self._with_figure_column |= dict.fromkeys(node_id for _, node_id in rows)

    def _named_rows(self, section: SheetTable) -> list[tuple[Row, str]]:
        column = section.column(ColumnRole.NAME)
        with naming_file(section.path):
            check_name_count(section.rows, column)
        rows: list[tuple[Row, str]] = []
        remarks = []
        for row in section.rows:
            self._draft.control.check()
            name = section.name(row, column)
            says_more = section.gives(row, *_ABOUT_THE_NODE)
            lists_more = any(row.cell(it) for it in _list_columns(section))
            if not lists_more and self._is_remark(section, row, name, says_more):
                remarks.append(row)
            elif name:
                rows.append((row, name))
            elif rows and not says_more:
                rows.append((row, rows[-1][1]))  # The name's cell is merged with the one above.
            else:
                section.refuse(row, column, "the row has no name")
        skip_rows(section, "skipped what looks like a remark or a total", remarks, self._draft)
        # Rows that differ only in case are different nodes; but in a table of pairs the names come again and again.
        if section.has(*_ABOUT_THE_NODE):
            own = {name for _, name in rows}
            self._names.declare([name for _, name in rows if (self._names.find(name) or name) in own])
        return [(row, self._names.resolve(name)) for row, name in rows]

    def _is_remark(self, section: SheetTable, row: Row, name: str, says_more: bool) -> bool:
        if name.casefold() in self._mentioned or self._tables_naming[name] > 1:
            return False
        if not says_more:
            return not name or section.is_total(row) or bool(_REMARK.match(name))
        only_figures = not section.gives(row, ColumnRole.GATE, ColumnRole.PER, ColumnRole.X, *_TEXT_FIELDS)
        return only_figures and section.is_total(row) and row is not section.rows[0]

    def _read_dependencies(self, section: SheetTable, row: Row, node_id: str, bare: bool) -> int:
        draft, count = self._draft, 0
        draft.control.check()
        join = draft.arrow if bare else draft.need
        if section.has(ColumnRole.DEPENDS_ON, ColumnRole.MARKS):
            draft.describe(node_id)
        for column in _list_columns(section):
            if not section.name(row, column):
                continue
            above = column in section.columns.get(ColumnRole.USED_BY, ())
            others = [] if above or bare else self._names.alternatives(row.cell(column))
            if not above:
                self._note_listing(section, row, column, node_id, alternatives=bool(others))
            for name in others or self._names.split(row.cell(column)):
                if not (above or bare) and (choice := self._names.alternatives(name)):
                    self._add_alternatives(name, choice)
                if self._names.find(name) is None:
                    self._unlisted[name] = None
                other = self._names.resolve(name)
                join(*((other, node_id) if above else (node_id, other)))
                count += 1
        return count

    def _add_alternatives(self, name: str, alternatives: list[str]) -> None:
        """In "web, db1 or db2", the alternatives get a gate of their own."""
        self._draft.describe(self._names.resolve(name), gate=Gate.OR, availability=UNSET)
        for alternative in alternatives:
            self._draft.need(name, self._names.resolve(alternative))

    def _note_listing(self, section: SheetTable, row: Row, column: int, node_id: str, *, alternatives: bool) -> None:
        if written.is_blank(row.cell(column)):
            return
        if node_id in self._listings and (alternatives or self._listings[node_id]):
            section.refuse(row, column, 'alternatives ("or") need a row of their own, with no other dependency')
        self._listings[node_id] = alternatives
        if alternatives:
            section.parsed(row, column, lambda _: self._draft.add(node_id, gate=Gate.OR))


def _has_low_figure(stated: dict[str, Any]) -> bool:
    return any(isinstance(it := stated.get(name), Fraction) and 0 < 2 * it < 1 for name in ("availability", "target"))


def _list_columns(section: SheetTable) -> list[int]:
    return section.all_of(ColumnRole.DEPENDS_ON, ColumnRole.USED_BY)
