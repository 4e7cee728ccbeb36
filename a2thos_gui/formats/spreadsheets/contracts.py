"""The small tables: settings, the terms of whole catalogues, joint SLAs and groups."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.formats.importing import fields as written
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.spreadsheets.cell_shapes import parse_yes
from a2thos_gui.formats.spreadsheets.names import Names
from a2thos_gui.formats.spreadsheets.roles import ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.formats.spreadsheets.term_cells import read_terms
from a2thos_gui.model.groups import Group
from a2thos_gui.model.terms import JointSla
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import parse_column_figure, parse_share
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.text.spelling import keyword, name_meant

DOUBT = "doubt"
SETTINGS = {
    "name": "name",
    "note": "note",
    "period": "period",
    "currency": "currency",
    "judged on": "basis",
    "common cause": "common_cause",
    "time zone": "time_zone",
    DOUBT: "doubts",
}
"""A setting's name in the table → the model's field."""


def read_settings(table: SheetTable, draft: Draft) -> None:
    parsers: dict[str, Callable[[str], object]] = {"basis": written.parse_basis, "common_cause": _parse_common_cause}
    for row in table.rows:
        name, value = keyword(table.text(row, ColumnRole.SETTING)), table.cell(row, ColumnRole.VALUE)
        field = SETTINGS.get(name) or name.replace(" ", "_")
        if field not in SETTINGS.values():
            hint = suggestion(name, SETTINGS) or f"; the settings are {', '.join(SETTINGS)}"
            table.refuse(row, ColumnRole.SETTING, f'unknown setting "{name}"{hint}')
        if field == "period":
            table.parsed(row, ColumnRole.VALUE, lambda text: draft.set_period(written.parse_frame(text)))
        elif value and field == "doubts":
            draft.settings[field] = (*draft.settings.get(field, ()), str(value))
        elif value:
            draft.settings[field] = table.parsed(row, ColumnRole.VALUE, parsers.get(field, str))


def _parse_common_cause(text: str) -> Fraction:
    share = parse_share(text)
    if text.startswith("exactly "):
        return parse_column_figure(text, Frame.MONTH)
    if share is None or not 0 <= share[0] <= 1:
        raise InputError(f"{quoted(text)} is not a share from 0 to 1; write it as 10% or 0.1")
    return share[0]


def read_catalogue_terms(table: SheetTable, draft: Draft) -> None:
    known = {*draft.catalogues, *draft.base.catalogues}
    for row in table.rows:
        name = table.parsed(row, ColumnRole.CATALOGUE, lambda text: name_meant(text, known, "catalogue"))
        catalogue = draft.catalogues.get(name) or draft.base.catalogues[name]
        terms, doubts = read_terms(table, row, catalogue.per or draft.period)
        draft.catalogues[name] = catalogue.replace(terms=terms)
        for doubt in doubts:
            draft.doubt(table.path, f"the catalogue {quoted(name)}: {doubt}")
    table.report(draft, counted(len(table.rows), "catalogue"))


def read_joint_slas(table: SheetTable, names: Names, draft: Draft) -> None:
    """A row for each part, or a list of parts in one cell. What the rows share may stand in the first only."""
    joints: dict[str, JointSla] = {}
    parts: dict[str, list[str]] = {}
    name = ""
    for row in table.rows:
        draft.control.check()
        name = table.name(row, ColumnRole.JOINT_SLA) or name
        if not name:
            table.refuse(row, ColumnRole.JOINT_SLA, "the cell is empty")
        if name not in joints or table.gives(row, ColumnRole.AVAILABILITY, ColumnRole.K):
            per = table.parsed(row, ColumnRole.PER, written.parse_frame) if table.text(row, ColumnRole.PER) else None
            headed = table.unit(ColumnRole.AVAILABILITY).per
            read = partial(
                written.availability_fields, per=per or (Frame(headed) if headed else None), period=draft.period
            )
            fields = table.parsed(row, ColumnRole.AVAILABILITY, read)
            if not isinstance(fields["availability"], Fraction):
                table.refuse(row, ColumnRole.AVAILABILITY, "a joint SLA needs a figure")
            fields.setdefault("per", read.keywords["per"])
            joint = JointSla(name=name, parts=(), needed=table.parsed(row, ColumnRole.K, written.parse_k), **fields)
            if joints.setdefault(name, joint) != joint:
                table.refuse(row, None, f"the joint SLA {quoted(name)} promises something else further up")
        for part in names.split(table.name(row, ColumnRole.NAME)):
            if names.find(part) is None:
                table.refuse(row, ColumnRole.NAME, f"unknown part {quoted(part)}{suggestion(part, draft.stated)}")
            parts.setdefault(name, []).append(names.resolve(part))
    read_here = tuple(joint.replace(parts=tuple(parts.get(name, ()))) for name, joint in joints.items())
    draft.settings["joint_slas"] = draft.settings.get("joint_slas", ()) + read_here
    table.report(draft, counted(len(joints), "joint SLA"))


def read_groups(table: SheetTable, names: Names, draft: Draft) -> None:
    """A row for each node in a group, and one for a group with none."""
    groups: dict[str, Group] = {}
    members: dict[str, list[str]] = {}
    for row in table.rows:
        draft.control.check()
        if not (name := table.name(row, ColumnRole.GROUP)):
            table.refuse(row, ColumnRole.GROUP, "the cell is empty")
        collapsed = bool(table.text(row, ColumnRole.COLLAPSED)) and table.parsed(row, ColumnRole.COLLAPSED, parse_yes)
        groups.setdefault(name, Group(name, parent=table.name(row, ColumnRole.INSIDE) or None, collapsed=collapsed))
        if node := table.name(row, ColumnRole.NAME):
            if names.find(node) is None:
                table.refuse(row, ColumnRole.NAME, f"unknown node {quoted(node)}{suggestion(node, draft.stated)}")
            members.setdefault(name, []).append(names.resolve(node))
    unlisted = [Group(it.parent) for it in groups.values() if it.parent and it.parent not in groups]
    draft.adopt_groups([*(it.replace(nodes=tuple(members.get(name, ()))) for name, it in groups.items()), *unlisted])
    table.report(draft, counted(len(groups), "group"))
