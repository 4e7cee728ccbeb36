"""What the user can say about an import, and what comes of it. Light to import."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from a2thos_gui.formats.table_io.columns import TableAnswers
from a2thos_gui.model.graph import Model


class Relation(StrEnum):
    """What one type of row in a relation export means."""

    PARENT_NEEDS_CHILD = "parent-needs-child"
    CHILD_NEEDS_PARENT = "child-needs-parent"
    SKIP = "skip"


@dataclass(frozen=True)
class ImportOptions:
    """The answers to what the files cannot settle."""

    reverse: bool = False
    """An arrow points from a part to what needs it, instead of the other way."""
    merge_cycles: bool = False
    relations: Mapping[str, Relation] = field(default_factory=dict)
    decimal_mark: str | None = None
    """Settles a price such as 1.400 where nothing else does."""
    encoding: str | None = None
    """For a file that is not Unicode."""
    replace_figures: bool = False
    """In a merge, the file's figures and targets take the place of those that the model has."""
    remove_dependencies: bool = False
    """In a merge, a node that the file describes loses the dependencies that the file does not give it."""
    tables: TableAnswers = field(default_factory=TableAnswers)
    """What the columns of spreadsheets hold, where that is not to be guessed."""
    read_hidden: bool = False
    """Hidden and struck-through cells are read like any other."""
    prices_per: str | None = None
    """The time to which prices are converted, if they name another."""


class RelationType(NamedTuple):
    """A type of row found in a relation export, and how it was read."""

    name: str
    rows: int
    meaning: Relation


@dataclass(frozen=True)
class Imported:
    """The result of an import, and what the user should know or may still decide about it."""

    model: Model
    """It has passed `rules.check`."""
    warnings: tuple[str, ...] = ()
    """Plain text: what was skipped or assumed, and why."""
    read: tuple[str, ...] = ()
    """A line for each file or table, on what it held."""
    cycles: tuple[str, ...] = ()
    """Each cycle that was merged, named."""
    relation_types: tuple[RelationType, ...] = ()
    reversible: bool = False
    """Whether `ImportOptions.reverse` has anything to turn round."""
    differing_figures: int = 0
    """How many nodes `ImportOptions.replace_figures` decides about."""
    unlisted_dependencies: int = 0
    """How many dependencies `ImportOptions.remove_dependencies` decides about."""
    doubts: tuple[str, ...] = ()
    """Those of the `warnings` that are saved with the model, until the user clears them."""
