"""Fields that stay out of sight until they are asked for."""

from PySide6.QtCore import QPointF, QRect, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLayout, QSizePolicy, QWidget

from a2thos_gui.ui.widgets.boxes import column, widget_of
from a2thos_gui.ui.widgets.editing.fields import Field, finish_typing
from a2thos_gui.ui.widgets.painted import PaintedButton
from a2thos_gui.ui.widgets.text import Hint

_INDENT = 16


class Fold(QWidget):
    """A title that opens to its fields. While it is shut, a short line says what is set in them."""

    opened = Signal()
    """The user opened it."""

    def __init__(self, title: str, body: QLayout, tip: str = "") -> None:
        super().__init__()
        self.button = _Title(title)
        self.button.setToolTip(tip)
        self.button.clicked.connect(self._toggle)
        self.summary = Hint()
        self.summary.setContentsMargins(_INDENT, 0, 0, 2)
        self._summary = ""
        body.setContentsMargins(_INDENT, 2, 0, 6)
        self._body = widget_of(body)
        self.setLayout(column(self.button, self.summary, self._body, spacing=0))
        self.set_open(False)

    @property
    def is_open(self) -> bool:
        return self.button.isChecked()

    def set_open(self, is_open: bool) -> None:
        self.button.setChecked(is_open)
        self._body.setVisible(is_open)
        self.summarise(self._summary)

    def summarise(self, text: str) -> None:
        self._summary = text[:1].upper() + text[1:]
        self.summary.say("" if self.is_open else self._summary)
        self.button.setAccessibleDescription(self._summary)

    def show_unfinished(self) -> None:
        """Open if a field holds text that is not in the model."""
        if any(field.typed for field in self.findChildren(Field)):
            self.set_open(True)

    def _toggle(self, wanted: bool) -> None:
        # Text that cannot be read must not vanish behind the title.
        self.set_open(wanted or not finish_typing(self))
        if wanted:
            self.opened.emit()


class _Title(PaintedButton):
    def __init__(self, text: str) -> None:
        super().__init__(Qt.CursorShape.PointingHandCursor)
        self.setText(text)
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(_INDENT + metrics.horizontalAdvance(self.text()), metrics.height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, middle = self.palette(), QPointF(6, self.height() / 2)
        colour = (palette.link() if self.underMouse() or self.hasFocus() else palette.windowText()).color()
        chevron = ((-4, -2), (0, 2), (4, -2)) if self.isChecked() else ((-2, -4), (2, 0), (-2, 4))
        place = QRect(_INDENT, 0, self.width() - _INDENT, self.height())
        font = self.font()
        font.setUnderline(self.hasFocus())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colour, 1.5))
            painter.setFont(font)
            painter.drawPolyline([middle + QPointF(x, y) for x, y in chevron])
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, place.width())
            painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, text)
