"""Which node a name in a cell means."""

import re
from collections.abc import Iterable

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.model.rules import MAX_NODES
from a2thos_gui.text.spelling import tidy

LIST_SEPARATORS = re.compile(r"[,;|\r\n]")
_AND = r" (?:and|&|und|en|et) "
_WEAK_SEPARATORS = [re.compile(it, re.IGNORECASE) for it in (_AND, r" ?[+/] ?", rf"{_AND}| ?[+/] ?", " ")]
_ALTERNATIVES = re.compile(" (?:or|oder|of|ou) ", re.IGNORECASE)
_MOST_PIECES_IN_NAME = 4
_ROOM_FOR_REMARKS = 10_000


def pieces_of(cell: str) -> list[str]:
    """What a cell lists, in lower case. For guesses; `Names.split` is more careful."""
    return [piece for it in LIST_SEPARATORS.split(cell) if (piece := it.strip().casefold())]


def check_name_count(rows: Iterable[Row], column: int | None) -> None:
    """Refuse too many nodes before the slower work on them. The exact count follows later."""
    if len({row.cell(column).casefold() for row in rows}) > MAX_NODES + _ROOM_FOR_REMARKS:
        raise InputError(f"it holds more nodes than the limit of {MAX_NODES:,}")


class Names:
    """A name in another letter case means the same node, unless nodes of both spellings are listed."""

    def __init__(self, draft: Draft) -> None:
        self._exact: set[str] = set()
        self._by_folded: dict[str, str | None] = {}
        self.respelt: dict[str, None] = {}
        self.declare([*draft.base.nodes, *draft.stated])

    def declare(self, names: Iterable[str]) -> None:
        for name in names:
            if name not in self._exact:
                self._exact.add(name)
                folded = tidy(name).casefold()
                self._by_folded[folded] = None if folded in self._by_folded else name

    def find(self, name: str) -> str | None:
        return name if name in self._exact else self._by_folded.get(name.casefold())

    def resolve(self, name: str) -> str:
        """The node's id. A name that means no node yet becomes one."""
        found = self.find(name)
        if found is None:
            self.declare([name])
        elif found != name:
            self.respelt[f'"{name}" as "{found}"'] = None
        return found or name

    def alternatives(self, cell: str) -> list[str]:
        """The names in a cell such as "db1 or db2"; empty for any other cell."""
        pieces = _ALTERNATIVES.split(tidy(cell))
        return pieces if len(pieces) > 1 and not self.find(tidy(cell)) and all(map(self.find, pieces)) else []

    def split(self, cell: str) -> list[str]:
        """The names in a cell that lists several. A known name stays whole, whatever signs it holds."""
        if self.find(whole := tidy(cell)):
            return [whole]
        pieces = re.split(f"({LIST_SEPARATORS.pattern})", cell)
        names, start = [], 0
        while start < len(pieces):
            ends = range(min(len(pieces), start + 2 * _MOST_PIECES_IN_NAME - 1), start + 1, -2)
            end = next((it for it in ends if pieces[it - 1].strip() and self._spans(pieces[start:it])), start + 1)
            names += self._one_or_more(tidy("".join(pieces[start:end])))
            start = end + 1
        return names

    def _spans(self, pieces: list[str]) -> bool:
        return bool(pieces[0].strip()) and self.find(tidy("".join(pieces))) is not None

    def _one_or_more(self, name: str) -> list[str]:
        if self.find(name):
            return [name]
        if self.find(bare := name.lstrip("-*•·[ ").rstrip("]. ").strip("'\"")):
            return [bare]
        if is_blank(name):
            return []
        for separator in _WEAK_SEPARATORS:
            if all(map(self.find, pieces := separator.split(name))):
                return pieces
        return [name]
