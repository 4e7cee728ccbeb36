"""The box that says which node the panels are about."""

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QComboBox, QListView

from a2thos_gui.controller.workspace import Workspace


class ServicePicker(QComboBox):
    """Offers the services first, and then every other node. Its panel calls `refresh`."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(maxVisibleItems=16, minimumContentsLength=14)
        self.setAccessibleName("Service")
        self.setToolTip("The service, or any other node, that this is about")
        self._document, self._view = workspace.document, workspace.view
        self._ids: list[str] = []
        self._names = QStringListModel(self)
        self.setModel(self._names)
        self.setView(QListView(uniformItemSizes=True))
        self.setStyleSheet("combobox-popup: 0")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.textActivated.connect(self._view.set_service)

    def refresh(self) -> None:
        model = self._document.model
        ids = list(dict.fromkeys([*model.services, *sorted(model.nodes, key=str.casefold)]))
        if ids != self._ids:
            self._ids = ids
            self._names.setStringList(ids)
        self.setCurrentIndex(-1 if self._view.service is None else ids.index(self._view.service))
        self.setEnabled(bool(ids))
