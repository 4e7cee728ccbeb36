"""Counts, plurals and lists of names, as a sentence gives them."""

from collections.abc import Collection
from itertools import islice

_LONGEST_NAME = 80


def counted(count: int, one: str, many: str = "") -> str:
    """
    >>> counted(1, "node"), counted(1200, "dependency", "dependencies")
    ('1 node', '1,200 dependencies')
    """
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def quoted(name: str) -> str:
    """In quotation marks, and cut short if it would swamp a message."""
    return f'"{name[:_LONGEST_NAME]}…"' if len(name) > _LONGEST_NAME else f'"{name}"'


def listed(names: Collection[str], most: int = 4, *, quote: bool = False) -> str:
    """Names as a sentence lists them, in at most `most` items.

    >>> listed("ab"), listed("abcdef", most=3, quote=True)
    ('a and b', '"a", "b" and 4 more')
    """
    shown = abridged(names, most, quote=quote)
    return " and ".join(filter(None, (", ".join(shown[:-1]), *shown[-1:])))


def abridged(names: Collection[str], most: int, *, quote: bool = False) -> list[str]:
    """At most `most` items: all the names, or the first few and then how many more there are."""
    shown = [quoted(name) if quote else name for name in islice(names, most if len(names) <= most else most - 1)]
    return shown if len(shown) == len(names) else [*shown, f"{len(names) - len(shown):,} more"]


def first_few(names: Collection[str], *, quote: bool = True) -> str:
    """A longer list, for a warning that has to say where to look."""
    return listed(names, most=9, quote=quote)
