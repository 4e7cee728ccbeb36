"""The editor of bundles."""

from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.formats.spreadsheets.typed_offers import BUNDLE_COLUMNS, bundle_rows, read_bundles
from a2thos_gui.model.catalogue import Bundle
from a2thos_gui.model.edits.offers import set_bundles
from a2thos_gui.ui.dialogs.model.editor import EditorDialog
from a2thos_gui.ui.widgets.editing.value_table import ValueTable

_INTRODUCTION = (
    "A bundle is one price for several nodes with price lists, all or nothing. Give its name and price once, then a "
    "row for each node with the availability that the bundle promises for it. You can paste them from a spreadsheet."
)
_NODE_COLUMN = BUNDLE_COLUMNS.headings.index("Node")


class BundleDialog(EditorDialog):
    """One table of all the model's bundles."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent, workspace, "Bundles", _INTRODUCTION)
        self.resize(760, 420)
        self.table = ValueTable(
            "Bundles",
            BUNDLE_COLUMNS,
            lambda rows: read_bundles(rows, workspace.model),
            lambda bundles: bundle_rows(bundles, workspace.model),
        )
        self.table.edited.connect(self._edit)
        self.body.addWidget(self.table)
        self.follow_model(self._show, self.table)

    def _show(self) -> None:
        model = self.workspace.model
        self.table.table.completions = {_NODE_COLUMN: [node.id for node in model.nodes.values() if node.outsourced]}
        self.table.show_value(model.bundles)

    def _edit(self, bundles: tuple[Bundle, ...]) -> None:
        if not self.workspace.try_edit("Edit bundles", lambda model: set_bundles(model, bundles)):
            self._show()
