"""The nodes that the inspector is showing. Every edit goes to these, even once the selection has moved on."""

from collections.abc import Callable

from a2thos_gui.controller.drawing_edits import named
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.edits.nodes import change_nodes
from a2thos_gui.model.graph import Model, Node


class InspectedNodes:
    def __init__(self, workspace: Workspace, refresh: Callable[[], None]) -> None:
        self._refresh = refresh
        self.workspace = workspace
        self.ids: tuple[str, ...] = ()

    @property
    def model(self) -> Model:
        return self.workspace.model

    @property
    def nodes(self) -> list[Node]:
        nodes = self.model.nodes
        return [nodes[node_id] for node_id in self.ids if node_id in nodes]

    @property
    def title(self) -> str:
        return named(self.ids)

    def edit(self, what: str, change: Callable[[Model, list[str]], Model]) -> None:
        """Make one undo step, labelled `what` and then the nodes' names. If it is refused, the fields are reset."""
        node_ids = [node.id for node in self.nodes]
        if node_ids and not self.workspace.try_edit(f"{what} {self.title}", lambda model: change(model, node_ids)):
            self._refresh()

    def edit_each(self, what: str, change: Callable[[Node], Node]) -> None:
        self.edit(what, lambda model, node_ids: change_nodes(model, node_ids, change))

    def setter(self, what: str, field: str) -> Callable[[object], None]:
        """A slot that gives the nodes its value in this field."""
        return lambda value: self.edit_each(what, lambda node: node.replace(**{field: value}))
