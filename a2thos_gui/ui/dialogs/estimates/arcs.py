"""A transition's arcs as one cell of text: `working, 2 × spare`."""

import csv
import re
from collections.abc import Collection, Iterable

from a2thos_gui.model.estimate.net import Arc
from a2thos_gui.text.spelling import name_meant

_COUNTED = re.compile(r"(\d{1,9})\s*(?:[×*]|x\s|\s)\s*(.+)", re.DOTALL)


def arcs_text(arcs: Iterable[Arc]) -> str:
    # A place called "2 x spare" gets its count written out, or it could be read as two of "spare".
    return names_text(
        arc.place if arc.tokens == 1 and not _COUNTED.fullmatch(arc.place) else f"{arc.tokens} × {arc.place}"
        for arc in arcs
    )


def parse_arcs(text: str, places: Collection[str]) -> tuple[Arc, ...]:
    """The arcs in a cell. Raises `InputError` for an unknown place."""

    def arc(entry: str) -> Arc:
        counted = _COUNTED.fullmatch(entry)
        if counted and (counted[2] in places or entry not in places):
            return Arc(name_meant(counted[2], places, "place"), int(counted[1]))
        return Arc(name_meant(entry, places, "place"))

    return tuple(map(arc, parse_names(text)))


def names_text(names: Iterable[str]) -> str:
    """Names between commas, quoted as in CSV where they need it."""
    return ", ".join('"' + name.replace('"', '""') + '"' if re.search(r'[,"\r\n]', name) else name for name in names)


def parse_names(text: str) -> list[str]:
    rows = csv.reader(text.splitlines(keepends=True), skipinitialspace=True)
    return [name.strip() for row in rows for name in row if name.strip()]


def with_place_renamed(text: str, old: str, new: str, places: Collection[str]) -> str:
    """A cell of arcs or names with one place renamed. The rest of it stays, readable or not."""

    def renamed(entry: str) -> str:
        counted = _COUNTED.fullmatch(entry)
        if counted and counted[2] == old and entry not in places:
            return f"{counted[1]} × {new}"
        return new if entry == old else entry

    return names_text(map(renamed, parse_names(text)))
