"""A panel beside the canvas, which folds away to a narrow strip."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QSizePolicy, QToolButton, QWidget

from a2thos_gui.ui.icons import icon
from a2thos_gui.ui.widgets.boxes import row, widget_of
from a2thos_gui.ui.widgets.painted import PaintedButton
from a2thos_gui.ui.widgets.text import heading

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_ICON = 16


class SidePanel(QObject):
    """One dock or several, which fold together."""

    clicked = Signal()
    """The user wants it folded if it is open, and open if it is folded."""

    def __init__(self, area: QMainWindow, side: Qt.DockWidgetArea, contents: Mapping[str, QWidget], width: int) -> None:
        super().__init__(area)
        self._area = area
        self.title = " and ".join(contents).capitalize()
        self.usual_width = width
        self.folded = False
        self.strip = _Strip(self.title)
        self.strip.clicked.connect(self.clicked)
        self.fold_button = QToolButton(autoRaise=True)
        self.fold_button.setAccessibleName(f"Fold away the {self.title.lower()}")
        self.fold_button.clicked.connect(self.clicked)
        self.docks = [QDockWidget(title, area) for title in contents]
        for dock, (title, content) in zip(self.docks, contents.items(), strict=True):
            dock.setObjectName(title.lower())
            dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetMovable)
            dock.setAllowedAreas(_LEFT | _RIGHT)
            button = self.fold_button if dock is self.docks[0] else None
            dock.setTitleBarWidget(widget_of(row(heading(title), None, button, margins=(10, 3, 2, 0))))
            dock.setWidget(content)
            area.addDockWidget(side, dock)

    @property
    def on_the_right(self) -> bool:
        return self._area.dockWidgetArea(self.docks[0]) is _RIGHT

    def fold(self, folded: bool) -> None:
        self.folded = folded
        for dock in self.docks:
            dock.setVisible(not folded)
        self.strip.setVisible(folded)

    def point_arrows(self) -> None:
        outwards, inwards = ("right", "left") if self.on_the_right else ("left", "right")
        self.fold_button.setIcon(icon(f"window-{outwards}"))
        self.strip.setIcon(icon(f"window-{inwards}"))


class _Strip(PaintedButton):
    """What is left of a folded panel: an arrow, and its title running down the edge."""

    def __init__(self, title: str) -> None:
        super().__init__(Qt.CursorShape.PointingHandCursor)
        self.setText(title)
        self.setAccessibleName(f"Show the {title.lower()}")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return QSize(max(self.fontMetrics().height(), _ICON) + 8, 2 * _ICON)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, width = self.palette(), self.width()
        with QPainter(self) as painter:
            if self.underMouse() or self.hasFocus():
                painter.fillRect(self.rect(), palette.mid())
            self.icon().paint(painter, QRect((width - _ICON) // 2, 7, _ICON, _ICON))
            painter.setPen(palette.text().color())
            painter.rotate(90)
            painter.drawText(QRect(2 * _ICON, -width, self.height(), width), Qt.AlignmentFlag.AlignVCenter, self.text())
