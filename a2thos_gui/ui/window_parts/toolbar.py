"""The toolbar, which gives up labels before it gives up buttons."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QToolBar, QToolButton

_LABELLED, _BARE = Qt.ToolButtonStyle.ToolButtonTextBesideIcon, Qt.ToolButtonStyle.ToolButtonIconOnly


class FittingToolBar(QToolBar):
    def __init__(self) -> None:
        super().__init__("Toolbar", movable=False)
        self.setObjectName("toolbar")
        self.setAccessibleName("Toolbar")
        self.setIconSize(QSize(18, 18))
        self.toggleViewAction().setVisible(False)
        self._labelled: list[QToolButton] = []

    def add_button(self, action: QAction, *, labelled: bool) -> QToolButton:
        self.addAction(action)
        button = self.widgetForAction(action)
        assert isinstance(button, QToolButton)
        button.setToolButtonStyle(_LABELLED if labelled else _BARE)
        if labelled:
            self._labelled.append(button)
        return button

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Labels go from the left, where the palette repeats them."""
        for button in self._labelled:
            button.setToolButtonStyle(_LABELLED)
        for button in self._labelled:
            if self.sizeHint().width() > self.width():
                button.setToolButtonStyle(_BARE)
        super().resizeEvent(event)
