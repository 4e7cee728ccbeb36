"""Named frames round nodes, such as a region or a supplier. They never change a figure."""

from a2thos_gui.model.value import Value


class Group(Value, frozen=True):
    name: str
    """Unique among the groups."""
    nodes: tuple[str, ...] = ()
    """The nodes directly inside it. A node is in at most one group."""
    parent: str | None = None
    """The group that it lies in."""
    collapsed: bool = False
