"""A panel that redraws itself only while it can be seen."""

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget


class LazyPanel(QWidget):
    """Calls `refresh` once after any run of changes, and when it comes into view."""

    def __init__(self, name: str, *changes: SignalInstance) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._refresh_if_showing)
        for signal in changes:
            signal.connect(self.refresh_soon)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_soon(self) -> None:
        if self.isVisible():
            self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _refresh_if_showing(self) -> None:
        if self.isVisible():
            self.refresh()
