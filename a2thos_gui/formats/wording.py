"""Counts and lists of names, for the warnings of imports and exports."""

from collections.abc import Collection
from itertools import islice

from a2thos_gui.model.graph import Model

_MOST_NAMED = 8
_LONGEST_NAME = 80


def counted(count: int, one: str, many: str = "") -> str:
    """
    >>> counted(1, "node"), counted(1200, "dependency", "dependencies")
    ('1 node', '1,200 dependencies')
    """
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def quoted(name: str) -> str:
    return f'"{name[:_LONGEST_NAME]}…"' if len(name) > _LONGEST_NAME else f'"{name}"'


def first_few(items: Collection[str], *, quote: bool = True) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(quoted(item) if quote else item for item in islice(items, _MOST_NAMED))
    return shown if len(items) <= _MOST_NAMED else f"{shown} and {len(items) - _MOST_NAMED:,} more"


def contents(model: Model) -> str:
    """What a model holds, such as "6 nodes, 5 dependencies"."""
    dependencies = sum(len(node.depends_on) for node in model.nodes.values())
    parts = [counted(len(model.nodes), "node"), counted(dependencies, "dependency", "dependencies")]
    return ", ".join([*parts, counted(len(model.catalogues), "catalogue")] if model.catalogues else parts)
