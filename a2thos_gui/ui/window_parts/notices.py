"""Messages that do not interrupt."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLabel, QToolButton, QWidget

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.ui.icons import icon
from a2thos_gui.ui.theme import colours, verdict_tone
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import row
from a2thos_gui.ui.widgets.painted import paint_rounded_background
from a2thos_gui.ui.widgets.text import plain_label

_LONGEST_TEXT = 600
_WIDEST = 560
_MARGIN = 12


class Toast(QWidget):
    """Floats over the foot of its parent for as long as it takes to read, but never over `clear_of`."""

    def __init__(self, parent: QWidget, clear_of: QWidget) -> None:
        super().__init__(parent)
        self._clear_of = clear_of
        self.setAccessibleName("Notice")
        self._label = plain_label()
        close = QToolButton(autoRaise=True)
        close.setAccessibleName("Dismiss the notice")
        close.setIcon(icon("close"))
        close.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        close.clicked.connect(self.hide)
        self._row = row(self._label, grow=self._label, margins=(14, 8, 8, 8))
        self.setLayout(self._row)
        self._row.addWidget(close, 0, Qt.AlignmentFlag.AlignTop)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._expire)
        parent.installEventFilter(self)
        self.hide()

    @property
    def text(self) -> str:
        return self._label.text()

    def say(self, text: str) -> None:
        shown = text[:1].upper() + text[1:_LONGEST_TEXT] + ("…" if len(text) > _LONGEST_TEXT else "")
        self._label.setText(shown)
        self._place()
        self.show()
        self.raise_()
        self._timer.start(5000 + 60 * len(shown))
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, shown))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() is QEvent.Type.Resize:
            self._place()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        paint_rounded_background(self, QPen(colours().accent), self.palette().base())

    def _place(self) -> None:
        if (parent := self.parentWidget()) is not None:
            wanted = self._label.fontMetrics().horizontalAdvance(self.text) + 64
            width = min(wanted, _WIDEST, parent.width() - 2 * _MARGIN)
            height = self._row.totalHeightForWidth(width)
            self.setGeometry((parent.width() - width) // 2, parent.height() - height - _MARGIN, width, height)
            if self._clear_of.isVisible():
                top = self._clear_of.mapTo(parent, QPoint()).y()
                if top + self._clear_of.height() > self.y():
                    self.move(self.x(), top - height - _MARGIN)

    def _expire(self) -> None:
        if self.underMouse():
            self._timer.start(1000)
        else:
            self.hide()


class WarningBanner(QWidget):
    """A warning that stays until it is answered."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Warning")
        self._label = plain_label()
        self._buttons: list[QWidget] = []
        self._row = row(QLabel("⚠"), self._label, grow=self._label, margins=(12, 6, 12, 6))
        self.setLayout(self._row)
        self.hide()

    def warn(self, text: str, answers: Mapping[str, Callable[[], object]]) -> None:
        self._label.setText(text)
        for old in self._buttons:
            old.hide()
            old.deleteLater()
        self._buttons = [make_button(label, answer) for label, answer in answers.items()]
        for button in self._buttons:
            self._row.addWidget(button)
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), verdict_tone(Verdict.MISSING).fill)
