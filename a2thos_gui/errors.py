"""The errors that are the input's fault, worded for the user."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from itertools import islice

_MOST_NAMES_COMPARED = 5000
_MOST_CYCLE_NODES_SHOWN = 30


class InputError(ValueError):
    """Bad input. The message names the file, the place in it and the cause, as far as each is known."""

    def __init__(self, cause: str, place: str = "", file: str = "") -> None:
        super().__init__(cause, place, file)
        self.cause = cause
        self.place = place
        self.file = file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.cause) if part)


class CycleError(InputError):
    """Nodes that need each other. Each node of `cycle` needs the next, and the last needs the first."""

    def __init__(self, cycle: Sequence[str]) -> None:
        self.cycle = tuple(cycle)
        shown = [*cycle[:_MOST_CYCLE_NODES_SHOWN], *(["…"] if len(cycle) > _MOST_CYCLE_NODES_SHOWN else []), cycle[0]]
        super().__init__(f"the dependencies form a cycle: {' → '.join(shown)}", node_place(cycle[0]))


def node_place(node_id: str) -> str:
    return f'node "{node_id}"'


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message that offers the known word nearest to a misspelt one; empty if none is near."""
    by_folded = {name.casefold(): name for name in islice(known, _MOST_NAMES_COMPARED)}
    nearest = get_close_matches(word.casefold()[:200], by_folded, n=1)
    return f'; did you mean "{by_folded[nearest[0]]}"?' if nearest else ""
