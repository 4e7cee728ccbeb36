"""Typing on the canvas: a name or a figure, the quick-add menu, and picking a node by name."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QFocusEvent, QIcon, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem, QWidget

from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.text.escaping import printable
from a2thos_gui.ui.canvas.overlays.base import Overlay
from a2thos_gui.ui.canvas.painting.kinds import template_icon
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.text import heading, plain_label

_WIDTH = 232
_ROW_HEIGHT = 26
_MOST_ROWS = 7
_MOST_LISTED = 200
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class NameEditor(QLineEdit):
    """Enter, or a click elsewhere, applies the text; one that is refused stays open for mending."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._apply: Callable[[str], bool] | None = None
        self._caption = plain_label()
        self._caption.setParent(self)
        self._caption.setEnabled(False)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hide()

    def open(self, what: str, text: str, place: QRect, apply: Callable[[str], bool]) -> None:
        self._apply = apply
        self.setAccessibleName(what)
        self.show_caption("")
        self.setText(text)
        self.selectAll()
        self.setGeometry(place)
        self.show()
        self.setFocus()

    def show_caption(self, text: str) -> None:
        """Say, inside the field, what is being typed."""
        width = self.fontMetrics().horizontalAdvance(text) + 8 if text else 0
        self._caption.setText(text)
        self._caption.setGeometry(6, 0, width, self.height())
        self.setTextMargins(width, 0, 0, 0)

    def finish(self, *, insist: bool = False) -> None:
        apply, self._apply = self._apply, None
        if apply is not None and self.isModified() and not apply(self.text().strip()) and insist:
            self._apply = apply
        else:
            self.dismiss()

    def dismiss(self) -> None:
        self._apply = None
        if self.isVisible() and self._canvas.window().focusWidget() in (self, None):
            self._canvas.setFocus()
        self.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER:
            self.finish(insist=True)
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() is not Qt.FocusReason.PopupFocusReason:
            self.finish()


class _Chooser(Overlay):
    """A heading, a field that keeps the keyboard, and a list that the arrow keys move through."""

    def __init__(self, canvas: QWidget, name: str) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._take: Callable[[int], bool] = lambda _row: False
        """Acts on the chosen row; False keeps the chooser open."""
        self._heading = heading("")
        self.field = QLineEdit()
        self.field.setAccessibleName(name)
        self.choices = QListWidget()
        self.choices.setAccessibleName(f"{name}: choices")
        self.choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.choices.setFrameShape(QFrame.Shape.NoFrame)
        self.choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices.setMouseTracking(True)
        self.choices.itemEntered.connect(self.choices.setCurrentItem)
        self.choices.itemClicked.connect(self._confirm)
        self.field.installEventFilter(self)
        self.setFocusProxy(self.field)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAccessibleName(name)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setLayout(column(self._heading, self.field, self.choices, spacing=6, margins=(8, 8, 8, 6)))
        self.hide()

    def dismiss(self) -> None:
        if self.isVisible():
            self._canvas.setFocus()
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.lostFocus():
            if event.reason() is not Qt.FocusReason.PopupFocusReason:
                self.hide()
        elif isinstance(event, QKeyEvent) and event.type() is QEvent.Type.KeyPress:
            if event.key() in _ENTER:
                self._confirm()
            elif event.key() == Qt.Key.Key_Escape:
                self.dismiss()
            elif event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Tab, Qt.Key.Key_Up, Qt.Key.Key_Backtab):
                step = 1 if event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Tab) else -1
                self.choices.setCurrentRow((self.choices.currentRow() + step) % max(self.choices.count(), 1))
            else:
                return False
            return True
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def _confirm(self) -> None:
        if (row := self.choices.currentRow()) >= 0 and self._take(row):
            self.hide()
            self._canvas.setFocus()

    def _add_row(self, text: str, icon: QIcon | None = None) -> None:
        item = QListWidgetItem(icon or QIcon(), printable(text), self.choices)
        item.setSizeHint(QSize(0, _ROW_HEIGHT))

    def _pop_up(self, title: str, near: QPoint, take: Callable[[int], bool]) -> None:
        self._take = take
        self._heading.setText(
            self._heading.fontMetrics().elidedText(printable(title), Qt.TextElideMode.ElideMiddle, 210)
        )
        self.choices.setFixedHeight(min(max(self.choices.count(), 1), _MOST_ROWS) * _ROW_HEIGHT + 2)
        self.setFixedWidth(_WIDTH)
        self.adjustSize()
        room = self._canvas.size() - self.size()
        self.move(max(0, min(near.x() - _WIDTH // 2, room.width())), max(0, min(near.y() - 20, room.height())))
        self.show()
        self.raise_()
        self.field.setFocus()


class QuickAdd(_Chooser):
    _KINDS = (NodeTemplate.PART, NodeTemplate.SERVICE, NodeTemplate.AND, NodeTemplate.OR, NodeTemplate.K_OF_N)

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas, "New node")
        self.field.setPlaceholderText("Its name (optional)")

    def open(self, title: str, near: QPoint, first: NodeTemplate, add: Callable[[NodeTemplate, str], bool]) -> None:
        self.field.clear()
        self.choices.clear()
        for kind in self._KINDS:
            self._add_row(kind.label, template_icon(kind))
        self.choices.setCurrentRow(self._KINDS.index(first))
        self._pop_up(title, near, lambda row: add(self._KINDS[row], self.field.text().strip()))


class NodePicker(_Chooser):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas, "Node to pick")
        self._names: Sequence[str] = ()
        self._listed: list[str] = []
        self.field.setPlaceholderText("Type to narrow the list")
        self.field.textEdited.connect(self._narrow)

    def open(self, title: str, near: QPoint, names: Sequence[str], pick: Callable[[str], object]) -> None:
        def take(row: int) -> bool:
            pick(self._listed[row])
            return True

        self._names = names
        self.field.clear()
        self._narrow("")
        self._pop_up(title, near, take)

    def _narrow(self, typed: str) -> None:
        wanted = typed.strip().casefold()
        matching = [name for name in self._names if wanted in name.casefold()]
        matching.sort(key=lambda name: (name.casefold() != wanted, not name.casefold().startswith(wanted)))
        self._listed = matching[:_MOST_LISTED]
        self.choices.clear()
        for name in self._listed:
            self._add_row(name)
        self.choices.setCurrentRow(0)
