"""Named frames round nodes, such as a region or a supplier. They never change a figure."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from a2thos_gui.model.value import Value


class Group(Value, frozen=True):
    name: str
    """Unique among the groups."""
    nodes: tuple[str, ...] = ()
    """The nodes directly inside it. A node is in at most one group."""
    parent: str | None = None
    """The group that it lies in."""
    collapsed: bool = False


class GroupTree:
    """How groups lie inside each other. None stands for the top level, outside every group."""

    def __init__(self, groups: Iterable[Group]) -> None:
        self.groups = {group.name: group for group in groups}
        self.group_of = {node_id: group.name for group in self.groups.values() for node_id in group.nodes}
        self.children: dict[str | None, list[str]] = {name: [] for name in (None, *self.groups)}
        for group in self.groups.values():
            self.children[group.parent].append(group.name)
        self.top_down = self.within(self.children[None])
        """Every name, each before the groups inside it."""

    def within(self, names: Iterable[str]) -> list[str]:
        """These groups, of which none is inside another, each followed by all those inside it."""
        order, stack = [], list(names)[::-1]
        while stack:
            order.append(name := stack.pop())
            stack += reversed(self.children[name])
        return order

    def members(self, name: str) -> list[str]:
        """The nodes inside a group, at any depth."""
        return [node_id for inner in self.within([name]) for node_id in self.groups[inner].nodes]

    def sorted_into(self, node_ids: Iterable[str]) -> dict[str | None, list[str]]:
        """Each group → those of these nodes that lie directly inside it, in the order given."""
        inside: dict[str | None, list[str]] = {name: [] for name in self.children}
        for node_id in node_ids:
            inside[self.group_of.get(node_id)].append(node_id)
        return inside

    def outwards(self, name: str | None) -> Iterator[str]:
        """The group, and then each that it lies in."""
        while name is not None:
            yield name
            name = self.groups[name].parent

    def common(self, names: Iterable[str | None]) -> str | None:
        """The innermost group that is, or holds, each of these."""
        wanted = set(names)
        reached = Counter(outer for name in wanted for outer in self.outwards(name))
        return next((outer for outer, count in reached.items() if count == len(wanted)), None)

    def covered_by(self, node_ids: Collection[str]) -> list[str]:
        """The outermost groups that have members, and none but these nodes."""
        chosen, touched, spoilt = set(node_ids), set[str | None](), set[str | None]([None])
        for name in reversed(self.top_down):
            group = self.groups[name]
            if name in touched or not chosen.isdisjoint(group.nodes):
                touched |= {name, group.parent}
            if name in spoilt or not chosen.issuperset(group.nodes):
                spoilt |= {name, group.parent}
        return [it for it in self.top_down if it in touched and it not in spoilt and self.groups[it].parent in spoilt]

    def hidden(self) -> dict[str, str]:
        """Each node inside a collapsed group → the outermost such group, whose box stands for it."""
        boxes: dict[str | None, str] = {}
        for name in self.top_down:
            group = self.groups[name]
            if group.parent in boxes or group.collapsed:
                boxes[name] = boxes.get(group.parent, name)
        return {node_id: box for name, box in boxes.items() if name for node_id in self.groups[name].nodes}


def restricted(groups: Iterable[Group], node_ids: Collection[str]) -> tuple[Group, ...]:
    """The groups with these nodes alone, less those that are then empty."""
    tree = GroupTree(group.replace(nodes=tuple(it for it in group.nodes if it in node_ids)) for group in groups)
    filled: set[str | None] = set()
    for name in reversed(tree.top_down):
        if name in filled or tree.groups[name].nodes:
            filled |= {name, tree.groups[name].parent}
    return tuple(group for group in tree.groups.values() if group.name in filled)
