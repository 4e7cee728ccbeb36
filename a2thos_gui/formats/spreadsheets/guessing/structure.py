"""How a node list says what needs what, where no heading such as "depends on" does."""

import re
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.cell_shapes import is_mark, is_name, is_tick, mostly
from a2thos_gui.formats.spreadsheets.guessing.node_columns import NOT_READ
from a2thos_gui.formats.spreadsheets.headings import layer_of, misspelt_role, words_of
from a2thos_gui.formats.spreadsheets.hierarchy import is_indented, is_outline
from a2thos_gui.formats.spreadsheets.names import pieces_of
from a2thos_gui.formats.spreadsheets.roles import (
    COLUMN_NEEDS_ROW,
    INDENTED,
    LINK_ROLES,
    ColumnRole,
    ColumnUnit,
    TableKind,
)
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.text.spelling import tidy

_NUMBERED = re.compile(r"(.*?)(\d)\W*")
_DEPTH = re.compile(r"level|lvl|depth|ebene|tiefe|niveau|nivel|livello|poziom|nivå", re.IGNORECASE)
_NO_NEED = re.compile(
    r"backup|fail-?over|stand-?by|replac|successor|predecessor|alias|former|old |owner|\bdr\b", re.IGNORECASE
)
_UPWARDS = re.compile(r"parent|belongs|\bby\b|consum|serves|impact|affect", re.IGNORECASE)
_AS_NEEDS = "read as what each row needs"
_AS_TIERS = "read as tiers, each of which needs the next and has the figures on its right"
_AS_USERS = "read as what needs each row"


class KnownNodes(NamedTuple):
    """What all the files say before any structure is guessed. Names are in lower case."""

    names: set[str]
    services: set[str]
    linked: bool
    """Whether some table or file states dependencies outright."""


def known_nodes(tables: Sequence[SheetTable], draft: Draft) -> KnownNodes:
    names = {name.casefold() for name in (*draft.base.nodes, *draft.stated)}
    services = {node.id.casefold() for node in draft.base.nodes.values() if node.declared_service}
    linked = any(draft.needs.values())
    for table in tables:
        if table.kind is TableKind.RELATIONS:
            names.update(
                it.casefold() for at in table.all_of(ColumnRole.PARENT, ColumnRole.CHILD) for it in table.texts(at)
            )
        elif table.kind is TableKind.NODES and (column := table.column(ColumnRole.NAME)) is not None:
            names.update(it.casefold() for it in table.texts(column))
            services.update(row.cell(column).casefold() for row in table.rows if table.text(row, ColumnRole.TARGET))
        stating = table.all_of(ColumnRole.DEPENDS_ON, ColumnRole.USED_BY, ColumnRole.CHILD)
        linked = linked or any(table.sample(it) for it in stating)
    return KnownNodes(names, services, linked)


def guess_structure(table: SheetTable, known: KnownNodes) -> None:
    name = table.column(ColumnRole.NAME)
    if name is None:
        return
    for role, meant in ((ColumnRole.PARENT, ColumnRole.USED_BY), (ColumnRole.CHILD, ColumnRole.DEPENDS_ON)):
        for column in table.all_of(role):
            if not table.has(ColumnRole.DEPENDS_ON, ColumnRole.USED_BY):
                table.assign(column, meant)
                _prefer_names_to_keys(table)
    _find_marks(table, known)
    if table.has(*LINK_ROLES) or table.unit(name).measure == INDENTED:
        return
    if not known.linked and (_find_outline(table, name) or _find_tiers(table, name)):
        return
    if not _find_references(table, known) and not known.linked:
        _find_pairs(table, name)


def has_references(table: SheetTable) -> bool:
    """Whether one column of text names the things in another, as no price list does."""
    columns = range(min(table.width, 12))
    words = [it for it in columns if mostly(table.sample(it), is_name)]
    if any(_refers(table, b, a) or _refers(table, a, b) for a, b in combinations(words, 2)):
        return True
    return _is_unique(table, 0) and any(_refers_by_number(table, it, 0) for it in columns[1:] if it not in words)


def names_other_rows(table: SheetTable, column: int, names: set[str], own: int | None) -> list[bool]:
    """For each name in the column's first cells, whether it is among `names` and is not that of its own row."""
    found: list[bool] = []
    for row in table.rows:
        if not is_blank(text := row.cell(column)):
            itself = row.cell(own).casefold()
            pieces = [text.casefold()] if text.casefold() in names else pieces_of(text)
            found += [piece in names and piece != itself for piece in pieces]
            if len(found) > 1000:
                break
    return found


def _refers(table: SheetTable, column: int, key: int, names: set[str] | None = None) -> bool:
    # Real lists also name things that have no row, so half is enough.
    found = names_other_rows(table, column, names or {it.casefold() for it in table.texts(key)}, key)
    return bool(found) and 2 * sum(found) >= len(found)


def _refers_by_number(table: SheetTable, column: int, key: int) -> bool:
    """Small numbers match row numbers by chance, so all must, and they must form a tree or stand in lists."""
    found = names_other_rows(table, column, {it.casefold() for it in table.texts(key)}, key)
    listing = len(found) > len(table.sample(column))
    return any(found) and ((listing and all(found)) or _is_tree(table, column, key))


def _spare_columns(table: SheetTable) -> list[int]:
    name = table.column(ColumnRole.NAME)
    return [it for it in table.free_columns(*NOT_READ, ColumnRole.NAME) if it != name]


def _find_marks(table: SheetTable, known: KnownNodes) -> None:
    marked = [it for it in _spare_columns(table) if table.header.cell(it) and all(map(is_mark, table.sample(it)))]
    named = [it for it in marked if tidy(table.header.cell(it)).casefold() in known.names]
    ticked = [it for it in marked if it not in named and mostly(table.sample(it), is_tick)]
    if not any(map(table.sample, named)):
        named = []
    if not named and (len(ticked) < 2 or known.linked or table.has(*LINK_ROLES)):
        return
    rows = {it.casefold() for it in table.texts(table.columns[ColumnRole.NAME][0])}
    heads = {table.header.cell(it).casefold() for it in named + ticked}
    marking = {table.cell(row, ColumnRole.NAME).casefold() for row in table.rows if any(map(row.cell, named + ticked))}
    lists_parts = (layer_of(table.cell(table.header, ColumnRole.NAME)) or 0) > 1 and not heads & rows
    reverse = not marking & known.services and bool(heads & known.services or lists_parts)
    sure = bool(heads & known.services if reverse else marking & known.services)
    for column in named + ticked:
        guess = f"read as {'needing' if reverse else 'needed by'} the rows marked in them"
        table.assign(column, ColumnRole.MARKS, "" if sure and column in named else guess)
        table.units[column] = ColumnUnit(COLUMN_NEEDS_ROW if reverse else "")


def _find_outline(table: SheetTable, name: int) -> bool:
    if name not in table.chosen and is_indented(table, name):
        table.units[name] = ColumnUnit(INDENTED)
        return True
    for column in _spare_columns(table):
        texts = list(table.texts(column))
        if is_outline(texts) and not re.search("version|release", table.header.cell(column), re.IGNORECASE):
            table.assign(column, ColumnRole.OUTLINE)
            return True
        if (
            _DEPTH.fullmatch(table.header.cell(column))
            and len(set(texts)) > 1
            and all(re.fullmatch("[0-9]", it) for it in texts)
        ):
            depths = list(map(int, texts))
            if depths[0] == min(depths) and all(below <= above + 1 for above, below in pairwise(depths)):
                table.assign(column, ColumnRole.OUTLINE, "read as each row's depth under the rows above")
                return True
    return False


def _find_tiers(table: SheetTable, name: int) -> bool:
    texts = [it for it in sorted([name, *_spare_columns(table)]) if mostly(table.sample(it), is_name)]
    numbered = {it: match for it in texts if (match := _NUMBERED.fullmatch(table.header.cell(it)))}
    layers = {it: layer for it in texts if (layer := layer_of(table.header.cell(it))) is not None}
    # A service's id stands beside its name.
    layers = {it: layer for it, layer in layers.items() if "id" not in words_of(table.header.cell(it))}
    stairs = _staircase(table, texts)
    if name in stairs:
        tiers, guess = stairs, ""
    elif len(numbered) > 1 and name in numbered and len({it[1] for it in numbered.values()}) == 1:
        tiers, guess = list(numbered), _AS_TIERS
    elif name in layers and len(set(layers.values())) > 1:
        tiers, guess = sorted(layers, key=layers.__getitem__), _AS_TIERS
        tops = [row.cell(tiers[0]) for row in table.rows if row.filled > 1]
        figures = table.all_of(ColumnRole.AVAILABILITY)
        one_row_each = all(tops) and len(set(tops)) == len(tops) and len(figures) < 2
        if (one_row_each and tiers[0] == min(tiers)) or tiers != sorted(tiers):
            _assign_round(table, min(tiers), layers)
            return True
    else:
        return False
    if name in table.chosen:
        return False
    table.guesses.pop("read as the names", None)
    for column in table.all_of(ColumnRole.NAME):
        table.assign(column, None)
    for column in tiers:
        table.assign(column, ColumnRole.TIER, guess)
    return True


def _assign_round(table: SheetTable, subject: int, layers: dict[int, int]) -> None:
    """Each row is about one thing; its other columns name what that runs on, or what runs on it."""
    if not table.chosen.isdisjoint(table.all_of(ColumnRole.NAME)):
        subject = table.columns[ColumnRole.NAME][0]
    for column in table.all_of(ColumnRole.NAME):
        table.assign(column, None)
    table.assign(subject, ColumnRole.NAME)
    for column, layer in layers.items():
        if layer != layers[subject]:
            below = layer > layers[subject]
            table.assign(
                column, ColumnRole.DEPENDS_ON if below else ColumnRole.USED_BY, _AS_NEEDS if below else _AS_USERS
            )


def _staircase(table: SheetTable, texts: list[int]) -> list[int]:
    """The first columns of text, if each row fills just one of them: a tree that is indented by columns."""
    stairs = texts[:1]
    for column in texts[1:]:
        if column != stairs[-1] + 1 or any(row.cell(column) and any(map(row.cell, stairs)) for row in table.rows):
            break
        stairs.append(column)
    return stairs if len(stairs) > 1 else []


def _find_references(table: SheetTable, known: KnownNodes) -> bool:
    spare, name = _spare_columns(table), table.columns[ColumnRole.NAME][0]
    keys = [name, *(it for it in spare[:2] if _is_unique(table, it))]
    for column in spare:
        heading = table.header.cell(column)
        if _NO_NEED.search(heading) or misspelt_role(heading):
            continue
        wordy = mostly(table.sample(column), is_name)
        key = next(
            (it for it in keys if it != column and _refers(table, column, it, known.names if it == name else None)),
            None,
        )
        if key is None or not (wordy or _refers_by_number(table, column, key)):
            continue
        upwards = _points_upwards(table, column, key, known)
        table.assign(
            column, ColumnRole.USED_BY if upwards else ColumnRole.DEPENDS_ON, _AS_USERS if upwards else _AS_NEEDS
        )
        if key != name:
            table.assign(key, ColumnRole.KEY)
            keys = [key]
    return table.has(*LINK_ROLES)


def _is_unique(table: SheetTable, column: int) -> bool:
    texts = list(table.texts(column))
    return len(set(texts)) == len(texts) >= sum(row.filled > 1 for row in table.rows)


def _is_tree(table: SheetTable, column: int, key: int) -> bool:
    """Whether the first row names nothing, and each other row at most one of those above it."""
    seen = set()
    for row in table.rows:
        if row.cell(column) not in seen and not is_blank(row.cell(column)) and row.cell(column) != "0":
            return False
        seen.add(row.cell(key))
    return True


def _points_upwards(table: SheetTable, column: int, key: int, known: KnownNodes) -> bool:
    if _UPWARDS.search(table.header.cell(column)):
        return True
    services = [row for row in table.rows if table.cell(row, ColumnRole.NAME).casefold() in known.services]
    if services:
        return all(is_blank(row.cell(column)) for row in services)
    return not re.search("upstream|need|use", table.header.cell(column), re.IGNORECASE) and _is_tree(table, column, key)


def _find_pairs(table: SheetTable, name: int) -> None:
    """Two columns of names in which something stands on both sides, as in a chain."""
    others = [it for it in _spare_columns(table) if mostly(table.sample(it), is_name)]
    names = {it.casefold() for it in table.texts(name)}
    for column in others[:2]:
        full = all(row.cell(column) for row in table.rows if row.filled > 1)
        if (
            full
            and not _NO_NEED.search(table.header.cell(column))
            and any(names_other_rows(table, column, names, name))
        ):
            table.assign(column, ColumnRole.DEPENDS_ON, _AS_NEEDS)
            return


def _prefer_names_to_keys(table: SheetTable) -> None:
    """Where rows refer to each other by id, the nodes are still called by their names."""
    columns = table.columns[ColumnRole.NAME]
    ids = [it for it in columns if "id" in words_of(table.header.cell(it))]
    name = next((it for it in columns if it not in ids and _is_unique(table, it)), None)
    links = table.all_of(ColumnRole.DEPENDS_ON, ColumnRole.USED_BY)
    keys = (it for it in (*ids, *table.free_columns()[:3]) if any(_refers(table, link, it) for link in links))
    if name is not None and (key := next(keys, None)) is not None and _is_unique(table, key):
        table.assign(key, ColumnRole.KEY)
        table.columns[ColumnRole.NAME].sort(key=lambda it: it != name)
