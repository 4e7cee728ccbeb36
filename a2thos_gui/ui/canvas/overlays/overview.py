"""The services as cards, missed ones first. A large model opens on it, since its whole drawing cannot be read."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, QSize, QStringListModel, Qt
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolTip,
    QWidget,
)

from a2thos_gui.reporting.services import by_urgency
from a2thos_gui.reporting.wording import targets_sentence
from a2thos_gui.scene.card_shapes import backing, card_shapes
from a2thos_gui.scene.card_sizes import wanted_sizes
from a2thos_gui.scene.colours import blend
from a2thos_gui.scene.geometry import NODE_SIZE, Rect
from a2thos_gui.ui.canvas.painting.cards import CanvasCards
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.canvas.tooltips import node_tooltip
from a2thos_gui.ui.printing.painting import paint_shapes
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.text_grid import Index
from a2thos_gui.ui.widgets.text import heading, plain_label, tooltip

_GAP = 8, 10
"""Beside each card, and over and under it."""
_MARGIN = 12


class Overview(QWidget):
    def __init__(self, state: CanvasState, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._state = state
        self._canvas = canvas
        self._listed: tuple[object, tuple[str, ...]] | None = None
        """The results and the services that the list was made from."""
        self._least_size = NODE_SIZE
        self.services: list[str] = []
        self.headline = heading("")
        hint = plain_label("Click a service to see what it needs.", muted=True, wrap=False)
        self._names = QStringListModel(self)
        self._tiles = _Tiles(state, self)
        self.list = QListView(uniformItemSizes=True, isWrapping=True, flow=QListView.Flow.LeftToRight)
        self.list.setAccessibleName("Services, missed ones first")
        self.list.setResizeMode(QListView.ResizeMode.Adjust)
        self.list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.list.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setItemDelegate(self._tiles)
        self.list.setModel(self._names)
        self.list.viewport().setAutoFillBackground(False)
        self.list.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.list.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.list.clicked.connect(self._open)
        self.list.installEventFilter(self)
        whole = make_button("Whole drawing", lambda: state.workspace.view.isolate(None))
        top = row(column(self.headline, hint, spacing=0), whole, margins=(_GAP[0], 0, _GAP[0], 0))
        top.setStretch(0, 1)
        self._column = column(top, self.list, grow=self.list)
        self.setLayout(self._column)
        self.setAccessibleName("All services")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.hide()

    def follow(self, covered_above: int) -> None:
        """Show or hide as the view asks, and bring the cards up to date."""
        view, focus = self._state.workspace.view, self.window().focusWidget()
        if view.overview == self.isHidden():
            self._canvas.setFocusProxy(self.list if view.overview else None)  # type: ignore[arg-type]
            self.setVisible(view.overview)
            if focus is self._canvas or (focus is not None and self.isAncestorOf(focus)):
                self._canvas.setFocus()
        self._column.setContentsMargins(_MARGIN, _MARGIN + covered_above, _MARGIN, 0)
        if view.overview:
            cards = self._state.cards
            if (
                self._listed is None
                or self._listed[0] is not cards.colouring.results
                or self._listed[1] != cards.model.services
            ):
                self._listed = cards.colouring.results, cards.model.services
                self._list_services(cards)
            self.list.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().canvas))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._size_tiles()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() is not QEvent.Type.KeyPress:
            return False
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open(self.list.currentIndex())
        elif event.key() == Qt.Key.Key_Escape:
            self._state.workspace.view.show_overview(False)
        else:
            return False
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.accept()  # The canvas would act on a selection that cannot be seen.

    def _list_services(self, cards: CanvasCards) -> None:
        known = cards.colouring.results
        results = {node_id: known[node_id] for node_id in cards.model.services if node_id in known}
        self.headline.setText(targets_sentence(results.values()) if results else "Services")
        services = [*by_urgency(results), *(node_id for node_id in cards.model.services if node_id not in results)]
        if services != self.services:
            self.services = services
            self._least_size = max(wanted_sizes(services).values(), default=NODE_SIZE)
            self._size_tiles()
            self._names.setStringList(services)
            self.list.setCurrentIndex(self._names.index(0))

    def _size_tiles(self) -> None:
        """As many to a row as fit, widened to fill it."""
        (width, height), bar = self._least_size, self.list.verticalScrollBar().sizeHint().width()
        room = self.width() - 2 * _MARGIN - bar - 4
        columns = max(room // (width + 2 * _GAP[0]), 1)
        self._tiles.size = max(room // columns - 2 * _GAP[0], width), height
        self.list.doItemsLayout()

    def _open(self, index: QModelIndex) -> None:
        if index.isValid() and self.services[index.row()] in self._state.workspace.model.nodes:
            self._state.workspace.view.set_service(self.services[index.row()])


class _Tiles(QStyledItemDelegate):
    def __init__(self, state: CanvasState, overview: Overview) -> None:
        super().__init__(overview)
        self._state = state
        self._overview = overview
        self.size = NODE_SIZE

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(round(self.size[0]) + 2 * _GAP[0], round(self.size[1]) + 2 * _GAP[1])

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cards, node_id, place = self._state.cards, self._overview.services[index.row()], option.rect
        if node_id not in cards.model.nodes:
            return
        palette, rect = cards.palette, Rect.of_size(place.x() + _GAP[0], place.y() + _GAP[1], *self.size)
        painter.save()
        if option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus):
            paint_shapes(painter, [backing(rect, blend(palette.canvas, palette.accent, 0.6), 2.5)])
        paint_shapes(painter, card_shapes(cards.card(node_id), rect, palette))
        painter.restore()

    def helpEvent(self, event: QHelpEvent, view: QAbstractItemView, option: QStyleOptionViewItem, index: Index) -> bool:
        cards = self._state.cards
        if index.isValid() and (node_id := self._overview.services[index.row()]) in cards.model.nodes:
            QToolTip.showText(event.globalPos(), tooltip(node_tooltip(cards, node_id)), view)
        return True
