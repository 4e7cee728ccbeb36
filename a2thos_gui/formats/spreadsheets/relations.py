"""A CMDB's relations: a row for each parent, child and type."""

import re
from collections.abc import Mapping, Sequence

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.options import Relation, RelationType
from a2thos_gui.formats.spreadsheets.names import Names
from a2thos_gui.formats.spreadsheets.roles import ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.text.lists import counted, first_few
from a2thos_gui.text.spelling import keyword

_NO_TYPE = "(no type)"
# A type reads "what the parent does to the child::what the child does to the parent".
_KNOWN = {
    **dict.fromkeys(("depends on::used by", "runs on::runs", "depends on", "runs on"), Relation.PARENT_NEEDS_CHILD),
    **dict.fromkeys(("used by::depends on", "runs::runs on", "used by"), Relation.CHILD_NEEDS_PARENT),
}


def read(sections: Sequence[SheetTable], names: Names, draft: Draft) -> set[str]:
    """Returns the items that the relations name. All are real things, so none is a mere gate."""
    chosen = {_key(name): meaning for name, meaning in draft.options.relations.items()}
    items: set[str] = set()
    for section in sections:
        items |= _read_section(section, chosen, names, draft)
    types = draft.relation_types
    unmapped = [
        f'"{it.name}" ({counted(it.rows, "row")})'
        for key, it in types.items()
        if key not in chosen and key not in _KNOWN
    ]
    what = "skipped relations whose type has no meaning yet, so dependencies may be missing; give each one (--relation)"
    if unmapped:
        draft.doubt(sections[0].path, f"{what}: {first_few(unmapped, quote=False)}")
    unused = [name for name in draft.options.relations if _key(name) not in types]
    draft.warn_of(None, "no relation has the type", unused)
    return items


def _read_section(section: SheetTable, chosen: Mapping[str, Relation], names: Names, draft: Draft) -> set[str]:
    columns = ColumnRole.PARENT, ColumnRole.CHILD, ColumnRole.TYPE
    items, incomplete = set(), []
    for row in section.rows:
        draft.control.check()
        parent, child, name = (section.name(row, column) for column in columns)
        if not (parent and child):
            incomplete += [] if section.is_total(row) else [section.place(row)]
            continue
        meaning = Relation.PARENT_NEEDS_CHILD
        if ColumnRole.TYPE in section.columns:
            key = _key(name or _NO_TYPE)
            meaning = chosen.get(key) or _KNOWN.get(key, Relation.SKIP)
            seen = draft.relation_types.get(key) or RelationType(name or _NO_TYPE, 0, meaning)
            draft.relation_types[key] = seen._replace(rows=seen.rows + 1)
        if meaning is not Relation.SKIP:
            ends = [names.resolve(parent), names.resolve(child)]
            items.update(ends)
            for end in ends:
                draft.describe(end)
            draft.arrow(*(ends if meaning is Relation.PARENT_NEEDS_CHILD else reversed(ends)))
    section.report(draft, f"{counted(len(section.rows), 'row')}, {counted(len(items), 'item')}")
    draft.leave_out(section.path, "relations that lack one of their two ends", incomplete, quote=False, doubt=True)
    return items


def _key(name: str) -> str:
    return re.sub(" ?:: ?", "::", keyword(name.replace("_", " ")))
