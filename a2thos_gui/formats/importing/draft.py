"""What the files say, gathered before any rule is applied: it may hold cycles and loose ends."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.formats.encoding import read_text
from a2thos_gui.formats.importing.options import ImportOptions, RelationType
from a2thos_gui.formats.table_io.columns import TableView
from a2thos_gui.model.catalogue import Bundle, Catalogue
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.graph import Model, PartKind, Point
from a2thos_gui.model.groups import Group
from a2thos_gui.model.rules import MAX_NODES
from a2thos_gui.periods.frames import Frame
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import first_few

MAX_DEPENDENCIES = 2_000_000


class Source(NamedTuple):
    """A file to import, already read."""

    path: Path
    data: bytes


@dataclass
class Draft:
    """What readers fill in, and a merge makes into a model.

    An *account* is one description of the graph, such as a file or a table. Accounts are kept apart because a gate
    speaks only of the dependencies in its own: "any one" in a list must not cover a need that a Compose file adds.
    """

    options: ImportOptions = field(default_factory=ImportOptions)
    control: Control = field(default_factory=Control)
    base: Model = field(default_factory=Model)
    """The model that the draft will be merged into."""

    stated: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Node id → the fields of `Node` that a file gives. What no file gives is left out, so a merge can tell."""
    needs: dict[str, dict[str, int]] = field(default_factory=dict)
    """Node id → its dependencies, in order, each with a bit for each account that gives it (see `begin_account`).

    Only for nodes whose dependencies a file describes.
    """
    gate_accounts: dict[str, int] = field(default_factory=dict)
    """Node id → a bit for each account that gives its gate."""
    catalogues: dict[str, Catalogue] = field(default_factory=dict)
    bundles: dict[str, Bundle] = field(default_factory=dict)
    layout: dict[str, Point] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    """Other fields of `Model`."""
    groups: dict[str, str | None] = field(default_factory=dict)
    """Group name → the group that it lies in."""
    group_of: dict[str, str] = field(default_factory=dict)
    """Node id → the group that it lies directly in."""
    collapsed: set[str] = field(default_factory=set)
    """The groups that are drawn closed."""
    meant_empty: set[str] = field(default_factory=set)
    """The groups that stay even if no node is in them."""
    kinds: dict[str, PartKind] = field(default_factory=dict)
    doubts: dict[tuple[str, str], dict[str | None, None]] = field(default_factory=dict)
    """A file's name and a sentence → the nodes that it is about, or None for the model."""
    vouched_for: set[str] = field(default_factory=set)
    """The nodes from files that A²THOS wrote, where a service with no dependencies is meant to have none."""
    virtual_by_default: set[str] = field(default_factory=set)
    """The nodes that cannot fail by themselves unless some file gives them a figure, such as a drawing's frames."""
    file_names: set[str] = field(default_factory=set)

    read: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    tables: list[TableView] = field(default_factory=list)
    relation_types: dict[str, RelationType] = field(default_factory=dict)
    reversible: bool = False
    billing_frame: str | None = None
    """The time that prices are said to be for. They are added up, so all must be for the same."""
    _steps: int = 0
    _account: int = 1
    _last_group_name: dict[str, str] = field(default_factory=dict)

    @property
    def period(self) -> Frame:
        """The time frame of the files' targets, and of figures that name none."""
        return Frame(self.settings.get("period", self.base.period))

    def set_period(self, period: Frame) -> None:
        if self.settings.setdefault("period", period) is not period:
            raise InputError(f"its period is a {period}, but another file's is a {self.period}; import them one by one")

    def text_of(self, source: Source) -> str:
        return read_text(source.data, self.options.encoding, lambda text: self.warn(source.path, text))

    def begin_account(self) -> None:
        """Start the next account. Call it before each file or table that describes the graph independently."""
        self._account <<= 1

    def spend(self, steps: int) -> None:
        """Count work against the limit before doing it: a YAML alias or `{a b c} -> {d e f}` makes much of little."""
        self.control.check()
        self._steps += steps
        if self._steps > MAX_DEPENDENCIES:
            raise InputError(f"it expands to more dependencies than the limit of {MAX_DEPENDENCIES:,}")

    def add(self, node_id: str, **fields: Any) -> None:
        """Add a node, or say more about one. With no `availability` it is a part whose figure is not known."""
        if "gate" in fields:
            self.gate_accounts[node_id] = self.gate_accounts.get(node_id, 0) | self._account
        known = self.stated.get(node_id)
        if known is None:
            if len(self.stated) >= MAX_NODES:
                raise InputError(f"it holds more nodes than the limit of {MAX_NODES:,}")
            self.control.check()
            self.stated[node_id] = fields
            return
        for name, value in fields.items():
            before = known.get(name)
            if before is None or name == "note":
                known[name] = value
            elif name in ("doubts", "log_names"):
                known[name] = tuple(dict.fromkeys(before + value))
            elif value is not None and value != before:
                raise InputError(f"its {name} is given twice, and the two differ", node_place(node_id))

    def describe(self, node_id: str, **fields: Any) -> None:
        """Add a node whose dependencies are all in the file, even if it has none."""
        self.add(node_id, **fields)
        self.needs.setdefault(node_id, {})

    def need(self, node_id: str, dependency: str) -> None:
        """Say that the node depends on another. Either is added if it is new."""
        needs = self.needs.get(node_id)
        if needs is None:
            self.describe(node_id)
            needs = self.needs[node_id]
        if dependency not in self.stated:
            self.add(dependency)
        needs[dependency] = needs.get(dependency, 0) | self._account

    def arrow(self, tail: str, head: str) -> None:
        """A dependency whose direction the user can turn round."""
        self.reversible = True
        self.need(*((head, tail) if self.options.reverse else (tail, head)))

    def add_group(self, name: str, parent: str | None = None, *, collapsed: bool = False) -> str:
        """Add a group, inside `parent` if given. Returns its name, made unique. One that stays empty is dropped."""
        self.spend(1)
        name = " ".join(name.split()) or "Group"
        unique = self._last_group_name[name] = fresh_name(self._last_group_name.get(name, name), self.groups)
        self.groups[unique] = parent
        if collapsed:
            self.collapsed.add(unique)
        return unique

    def put_in_group(self, node_id: str, group: str) -> None:
        """Put a node directly in a group that `add_group` has named. It stays in the first that it is put in."""
        self.group_of.setdefault(node_id, group)

    def adopt_groups(self, groups: Iterable[Group]) -> None:
        """Take over groups as a model holds them, under their own names."""
        for group in groups:
            self.groups.setdefault(group.name, group.parent)
            self.meant_empty.add(group.name)
            if group.collapsed:
                self.collapsed.add(group.name)
            for node_id in group.nodes:
                self.put_in_group(node_id, group.name)

    def suggest_kind(self, node_id: str, kind: PartKind | None) -> None:
        """Give a node its icon, unless a file states one or another was suggested first."""
        if kind is not None:
            self.kinds.setdefault(node_id, kind)

    def doubt(self, path: Path | None, text: str, node_id: str | None = None) -> None:
        """Record what may make a result look better than it is. It is a warning now, and is saved with the model.

        `text` is a clause that says what is unsure and what to check. About a node it says "it", so that the nodes
        with the same doubt share one warning. Importing the file again drops the doubts that it no longer gives.
        """
        self.doubts.setdefault((path.name if path else "", text), {})[node_id] = None

    def leave_out(
        self, path: Path | None, what: str, items: Collection[str], *, quote: bool = True, doubt: bool = False
    ) -> None:
        """List things of one sort that the file holds and the model will not, such as "hidden rows".

        With `doubt`, they may hide a dependency, small print or a unit, so the list is saved with the model.
        """
        if items:
            text = f"left out {what}: {first_few(items, quote=quote)}"
            (self.doubt if doubt else self.warn)(path, text)

    def report(self, path: Path, text: str) -> None:
        """Tell the user what a file held."""
        self.read.append(f"{path.name}: {text}")

    def warn(self, path: Path | None, text: str) -> None:
        self.warnings.append(text if path is None else f"{path.name}: {text}")

    def warn_of(self, path: Path | None, text: str, items: Collection[str], *, quote: bool = True) -> None:
        """One warning for all the items, if there are any."""
        if items:
            self.warn(path, f"{text}: {first_few(items, quote=quote)}")
