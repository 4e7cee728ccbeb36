"""Lists with a row for each node, or for each of a node's dependencies."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any

from msgspec import UNSET

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing import fields as written
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.positions import point_of
from a2thos_gui.formats.spreadsheets.headings import ColumnRole
from a2thos_gui.formats.spreadsheets.names import LIST_SEPARATORS, Names, check_name_count
from a2thos_gui.formats.spreadsheets.sections import SheetTable
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.model.graph import Gate
from a2thos_gui.text.figures import counts_in_percent
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.spelling import tidy

_TEXT_FIELDS = (ColumnRole.CATALOGUE, ColumnRole.CONTRACT, ColumnRole.PINNED)
_FIGURES = (ColumnRole.AVAILABILITY, ColumnRole.TARGET)
_ABOUT_THE_NODE = (*_FIGURES, ColumnRole.GATE, ColumnRole.K, ColumnRole.PER, *_TEXT_FIELDS, ColumnRole.EXCLUDED)
_REMARK = re.compile(r"#|//|[-=_*`~.]+$|```|total\b|(?:\S+ ){4}|[^:]+: ", re.IGNORECASE)
_MOST_SUGGESTIONS = 8


class NodeLists:
    """All the lists of one import. Every row is a node before any dependency is looked up, so order is free."""

    def __init__(
        self, sections: Sequence[SheetTable], offers: Sequence[SheetTable], names: Names, draft: Draft
    ) -> None:
        self._names = names
        self._draft = draft
        self._sections = sections
        self._from_other_files = set(draft.stated)
        self._with_figure_column: dict[str, None] = {}
        self._unlisted: dict[str, None] = {}
        self._listings: dict[str, bool] = {}
        """Node id → whether the cell that lists its dependencies reads "a or b"."""
        cells = (row.cell(column) for it in sections for column in _list_columns(it) for row in it.rows)
        self._mentioned = {it.strip().casefold() for cell in cells for it in (cell, *LIST_SEPARATORS.split(cell))}
        self._mentioned.discard("")
        self._tables_naming = Counter(
            name
            for it in (*sections, *offers)
            for name in {row.cell(it.column(ColumnRole.NAME)) for row in it.rows}
            if name
        )
        self._rows = [self._named_rows(section) for section in sections]

    def read(self) -> None:
        draft = self._draft
        # Only bare tables of pairs can be meant the other way round.
        bare = not any(section.has(*_ABOUT_THE_NODE) for section in self._sections)
        for section, rows in zip(self._sections, self._rows, strict=True):
            in_percent = {role: counts_in_percent(section.text(row, role) for row, _ in rows) for role in _FIGURES}
            for row, node_id in rows:
                draft.control.check()
                fields = self._fields(section, row, node_id, in_percent)
                try:
                    draft.add(node_id, **fields)
                except InputError as error:
                    section.refuse(row, None, str(error))
                if (point := point_of(section.text(row, ColumnRole.X), section.text(row, ColumnRole.Y))) is not None:
                    draft.layout[node_id] = point
            if section.has(*_FIGURES, ColumnRole.GATE):
                self._with_figure_column |= dict.fromkeys(node_id for _, node_id in rows)
        for section, rows in zip(self._sections, self._rows, strict=True):
            count = sum(self._read_dependencies(section, row, node_id, bare) for row, node_id in rows)
            nodes = counted(len({node_id for _, node_id in rows}), "node")
            section.report(draft, f"{nodes}, {counted(count, 'dependency', 'dependencies')}" if count else nodes)
            roles = ColumnRole.NAME, *_ABOUT_THE_NODE, ColumnRole.NOTE, ColumnRole.X, ColumnRole.Y
            used = [*map(section.column, roles), *_list_columns(section)]
            self._check_unread_columns(section, rows, used)
            section.skip_other_columns(draft, used)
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

    def _named_rows(self, section: SheetTable) -> list[tuple[Row, str]]:
        _adopt_gate_column(section)
        # Of "id" and "name", say, the one that the dependencies refer to.
        section.columns[ColumnRole.NAME].sort(
            key=lambda it: -len(self._mentioned & {row.cell(it).casefold() for row in section.rows})
        )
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
                remarks.append(section.place(row))
            elif name:
                rows.append((row, name))
            elif rows and not says_more:
                rows.append((row, rows[-1][1]))  # The name's cell is merged with the one above.
            else:
                section.refuse(row, column, "the row has no name")
        self._draft.warn_of(section.path, "skipped what looks like a remark or a total", remarks, quote=False)
        # Rows that differ only in case are different nodes; but in a table of pairs the names come again and again.
        if section.has(*_ABOUT_THE_NODE):
            own = {name for _, name in rows}
            self._names.declare([name for _, name in rows if (self._names.find(name) or name) in own])
        return [(row, self._names.resolve(name)) for row, name in rows]

    def _check_unread_columns(self, section: SheetTable, rows: list[tuple[Row, str]], used: list[int | None]) -> None:
        """A column that names other nodes probably holds dependencies, without which a guarantee is too high."""
        for column, heading in enumerate(section.header.cells):
            if column in used:
                continue
            cells = [(text, node_id) for row, node_id in rows if not written.is_blank(text := row.cell(column))]
            # Real lists also name things that have no row, so half is enough.
            found = [
                self._names.find(name) not in (None, node_id)
                for text, node_id in cells
                for name in self._names.split(text)
            ]
            if found and 2 * sum(found) >= len(found):
                cause = (
                    f'the column {quoted(heading)} names other nodes; if it matters, head it "depends on" or "used by"'
                )
                if not any(map(_list_columns, self._sections)):
                    section.refuse(section.header, column, f"{cause}, and if not, remove it")
                self._draft.warn(section.path, cause)

    def _is_remark(self, section: SheetTable, row: Row, name: str, says_more: bool) -> bool:
        if name.casefold() in self._mentioned or self._tables_naming[name] > 1:
            return False
        if not says_more:
            return not name or section.is_total(row) or bool(_REMARK.match(name))
        only_figures = not section.gives(row, ColumnRole.GATE, ColumnRole.PER, ColumnRole.X, *_TEXT_FIELDS)
        return only_figures and section.is_total(row) and row is not section.rows[0]

    def _fields(
        self, section: SheetTable, row: Row, node_id: str, in_percent: dict[ColumnRole, bool]
    ) -> dict[str, Any]:
        period = self._draft.period
        fields: dict[str, Any] = {role.value: tidy(text) for role in _TEXT_FIELDS if (text := section.text(row, role))}
        if note := section.text(row, ColumnRole.NOTE):
            fields["note"] = str(note).replace("\r\n", "\n")
        if excluded := section.text(row, ColumnRole.EXCLUDED):
            fields["excluded"] = tuple(filter(None, map(tidy, excluded.splitlines())))
        if section.text(row, ColumnRole.GATE).casefold() == written.NEEDS_NOTHING:
            self._draft.vouched_for.add(node_id)
        elif section.text(row, ColumnRole.GATE):
            fields |= section.parsed(row, ColumnRole.GATE, written.gate_fields)
        if section.text(row, ColumnRole.K):
            k = section.parsed(row, ColumnRole.K, written.parse_k)
            if fields.setdefault("gate", Gate.K_OF_N) is not Gate.K_OF_N or fields.setdefault("k", k) != k:
                section.refuse(row, ColumnRole.K, f'k is {k}, but the gate is "{section.text(row, ColumnRole.GATE)}"')
        if section.text(row, ColumnRole.PER):
            fields["per"] = section.parsed(row, ColumnRole.PER, written.parse_frame)
        if section.text(row, ColumnRole.AVAILABILITY):
            named = split_frame(section.text(row, ColumnRole.AVAILABILITY))[1]
            headed = split_frame(section.cell(section.header, ColumnRole.AVAILABILITY))[1]
            if headed is not None and named is None:
                fields.setdefault("per", headed)
            # A figure that names no time frame gets the one that the node has in the model.
            frame = (old.per if (old := self._draft.base.nodes.get(node_id)) else None) or period
            per, percent = fields.get("per"), in_percent[ColumnRole.AVAILABILITY]
            fields |= section.parsed(
                row, ColumnRole.AVAILABILITY, lambda text: written.availability_fields(text, per, frame, percent)
            )
        if section.text(row, ColumnRole.TARGET):
            fields |= section.parsed(
                row, ColumnRole.TARGET, lambda text: written.target_fields(text, period, in_percent[ColumnRole.TARGET])
            )
        return fields

    def _read_dependencies(self, section: SheetTable, row: Row, node_id: str, bare: bool) -> int:
        draft, count = self._draft, 0
        draft.control.check()
        join = draft.arrow if bare else draft.need
        if ColumnRole.DEPENDS_ON in section.columns:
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


def _adopt_gate_column(section: SheetTable) -> None:
    """A column headed "type" or "redundancy" gives the gates if it holds nothing else."""
    for column in section.columns.get(ColumnRole.TYPE, ()):
        with suppress(InputError):
            if [written.gate_fields(text) for row in section.rows if not written.is_blank(text := row.cell(column))]:
                section.columns.setdefault(ColumnRole.GATE, [column])


def _list_columns(section: SheetTable) -> list[int]:
    return sorted([*section.columns.get(ColumnRole.DEPENDS_ON, ()), *section.columns.get(ColumnRole.USED_BY, ())])
