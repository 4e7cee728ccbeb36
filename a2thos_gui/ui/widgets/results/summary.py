"""A few lines of plain text that never push the rest of a panel about."""

from bisect import bisect_left

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from a2thos_gui.ui.widgets.text import tooltip

_MOST_CHARACTERS_FITTED = 1500


class Summary(QLabel):
    """What does not fit in `lines` lines is cut short, and the whole is then in the tooltip."""

    def __init__(self, lines: int = 2, *, muted: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.sentence = ""
        self.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 2)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)

    def say(self, *sentences: str) -> None:
        if (sentence := " ".join(filter(None, sentences))) != self.sentence:
            self.sentence = sentence
            self.setAccessibleName(sentence)
            self._fit()

    def hasHeightForWidth(self) -> bool:
        # Or the scroll area round a tab would give the whole tab its preferred height, and a scroll bar.
        return False

    def sizeHint(self) -> QSize:
        return QSize(400, self.minimumHeight())

    def minimumSizeHint(self) -> QSize:
        return QSize(80, self.minimumHeight())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        def overflows(text: str) -> bool:
            return self.fontMetrics().boundingRect(self.rect(), Qt.TextFlag.TextWordWrap, text).height() > self.height()

        shown = self.sentence[:_MOST_CHARACTERS_FITTED]
        if overflows(shown):
            too_long = bisect_left(range(len(shown)), True, key=lambda length: overflows(shown[:length] + "…"))
            shown = shown[: max(too_long - 1, 0)].rstrip() + "…"
        self.setText(shown)
        self.setToolTip("" if shown == self.sentence else tooltip(self.sentence))
