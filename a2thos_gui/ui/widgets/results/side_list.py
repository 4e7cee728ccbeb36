"""A short list at a panel's side that picks what the panel shows."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy


class SideList(QListWidget):
    def __init__(self, name: str, titles: Iterable[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        titles = list(titles)
        for title in titles:
            item = QListWidgetItem(title, self)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 6))
        self.setCurrentRow(0)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
        widest = max(map(self.fontMetrics().horizontalAdvance, titles))
        self.setFixedWidth(widest + 28)

    @property
    def title(self) -> str:
        return self.currentItem().text()

    def show_title(self, title: str) -> None:
        self.setCurrentItem(self.findItems(title, Qt.MatchFlag.MatchExactly)[0])
