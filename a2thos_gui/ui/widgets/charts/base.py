"""What all charts share: a row of items that can be pointed at, chosen and opened."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QHelpEvent,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from a2thos_gui.ui.theme import colours, tint
from a2thos_gui.ui.widgets.text import tooltip

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


def series_colour(number: int) -> QColor:
    return QColor(colours().series[number % len(colours().series)])


class Chart(QWidget):
    """Items are numbered in the order given. A subclass draws them and says which one lies at a position."""

    pointed = Signal(object)
    """The number of the item under the pointer or reached by the keyboard; None when there is none any more."""
    chosen = Signal(int)
    """The user clicked an item or moved to it with the keyboard."""
    opened = Signal(int)
    """The user double-clicked an item or pressed Enter on it."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.current: int | None = None
        self.hovered: int | None = None
        self._descriptions: Sequence[str] = ()
        self._empty_text = ""
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_message(self, text: str) -> None:
        """Show no items, and in their place a line that says why or what to do."""
        self._empty_text = text
        self._set_items(())

    @property
    def message(self) -> str:
        """The line that is showing in place of items, if any."""
        return "" if self._descriptions else self._empty_text

    def set_current(self, item: int | None) -> None:
        """Mark an item as the chosen one, without sending `chosen`."""
        self.current = item
        self.setAccessibleDescription(self.message if item is None else self._descriptions[item])
        self.update()

    def _item_at(self, position: QPointF) -> int | None:
        raise NotImplementedError

    def _draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def _set_items(self, descriptions: Sequence[str]) -> None:
        """A sentence for each item, for its tooltip and for screen readers."""
        self._point(None)
        self._descriptions = descriptions
        self.set_current(None)
        self.updateGeometry()

    def _room_for(self, text: str) -> int:
        """The width in which `_write` does not cut the text short."""
        return self.fontMetrics().horizontalAdvance(text) + 4

    def _write(self, painter: QPainter, box: QRectF, align: Qt.AlignmentFlag, text: str, colour: str) -> None:
        painter.setPen(QColor(colour))
        line = painter.fontMetrics().elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, int(box.width()))
        painter.drawText(box, align, line)

    def _draw_legend(self, painter: QPainter, names: Sequence[str]) -> None:
        """Along the top edge, ending at the right."""
        right, height = self.width() - 8.0, self.fontMetrics().height()
        for number, name in reversed(list(enumerate(names))):
            width = min(self._room_for(name), self.width() / len(names) - 28)
            self._write(painter, QRectF(right - width, 3, width, height), LEFT, name, colours().muted)
            painter.fillRect(QRectF(right - width - 14, height / 2 - 2, 10, 10), series_colour(number))
            right -= width + 26

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().surface))
            painter.setPen(QPen(QColor(colours().accent) if self.hasFocus() else tint(colours().line, 90), 1))
            painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))
            if not self._descriptions:
                painter.setPen(QColor(colours().muted))
                painter.drawText(self.rect().adjusted(16, 4, -16, -4), CENTRE | Qt.TextFlag.TextWordWrap, self.message)
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1.0 if self.isEnabled() else 0.4)
            self._draw(painter)

    def event(self, event: QEvent) -> bool:
        if event.type() is QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            text = "" if self.hovered is None else self._descriptions[self.hovered]
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point(self._item_under(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton and (item := self._item_under(event)) is not None:
            self._choose(item)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton and (item := self._item_under(event)) is not None:
            self.opened.emit(item)

    def leaveEvent(self, event: QEvent) -> None:
        self._point(None)

    def hideEvent(self, event: QHideEvent) -> None:
        self._point(None)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._point(None)
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        last, keys = len(self._descriptions) - 1, Qt.Key
        before = last if self.current is None else max(self.current - 1, 0)
        after = 0 if self.current is None else min(self.current + 1, last)
        moves: dict[int, int] = {keys.Key_Left: before, keys.Key_Up: before, keys.Key_Home: 0}
        moves |= {keys.Key_Right: after, keys.Key_Down: after, keys.Key_End: last}
        if last >= 0 and event.key() in moves:
            self._choose(moves[event.key()])
        elif event.key() in (keys.Key_Return, keys.Key_Enter) and self.current is not None:
            self.opened.emit(self.current)
        else:
            super().keyPressEvent(event)

    def _item_under(self, event: QMouseEvent) -> int | None:
        return self._item_at(event.position()) if self._descriptions else None

    def _choose(self, item: int) -> None:
        self.set_current(item)
        self._point(item)
        self.chosen.emit(item)

    def _point(self, item: int | None) -> None:
        if item != self.hovered:
            self.hovered = item
            self.update()
            self.pointed.emit(item)
