"""What a new window shows: the ways to begin, the recent files and the examples."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QKeyEvent, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import (
    QAbstractButton,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from a2thos_gui.controller.examples import examples
from a2thos_gui.controller.recent_files import recent_files
from a2thos_gui.ui.dialogs.manual import show_manual
from a2thos_gui.ui.icons import application_icon, icon
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.text import heading, plain_label, tooltip
from a2thos_gui.ui.window_parts.file_commands import FileCommands

_MOST_RECENT = 5
_PAD = 12


class StartScreen(QScrollArea):
    def __init__(self, files: FileCommands) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Start screen")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        sheet = QWidget(maximumWidth=1120)
        column = QVBoxLayout(sheet)
        column.setContentsMargins(28, 20, 28, 20)
        column.addStretch(2)
        column.addLayout(_masthead())
        column.addSpacing(22)
        halves = QHBoxLayout()
        halves.setSpacing(32)
        halves.addLayout(self._beginnings(files), 3)
        halves.addLayout(self._examples(files), 7)
        column.addLayout(halves)
        column.addStretch(3)
        centred = QWidget()
        row = QHBoxLayout(centred)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(sheet)
        self.setWidget(centred)

    def _beginnings(self, files: FileCommands) -> QVBoxLayout:
        column = QVBoxLayout()
        column.setSpacing(8)
        column.addWidget(heading("Start", 1.15))
        column.addWidget(_Card("New model", "Draw your services and their parts", files.new, "new"))
        column.addWidget(_Card("Open…", "A model, or a file to import", files.choose_and_open, "open"))
        column.addWidget(_Card("Manual", "Begins with a short tutorial", lambda: show_manual(self.window()), "help"))
        if paths := recent_files()[:_MOST_RECENT]:
            column.addSpacing(8)
            column.addWidget(heading("Recent", 1.15))
            for path in paths:
                card = _Card(path.name, "", partial(files.open_paths, [path]), lines=0)
                card.setToolTip(tooltip(str(path)))
                column.addWidget(card)
        column.addStretch()
        return column

    def _examples(self, files: FileCommands) -> QVBoxLayout:
        grid = QGridLayout()
        grid.setSpacing(8)
        for number, example in enumerate(examples()):
            card = _Card(example.name, example.summary, partial(files.open_example, example.path), lines=2)
            card.setToolTip(tooltip(example.summary))
            if number == 0:
                card.featured = True
                grid.addWidget(card, 0, 0, 1, 2)
                self.setFocusProxy(card)
            else:
                grid.addWidget(card, *divmod(number + 1, 2))
        column = QVBoxLayout()
        column.setSpacing(8)
        column.addWidget(heading("Examples", 1.15))
        column.addLayout(grid)
        column.addWidget(plain_label("Each opens as a copy. Their figures and prices are illustrative.", muted=True))
        column.addStretch()
        return column


def _masthead() -> QHBoxLayout:
    logo = QLabel()
    logo.setPixmap(application_icon().pixmap(QSize(68, 68)))
    words = QVBoxLayout()
    words.setSpacing(0)
    words.addWidget(heading("A²THOS", 2.3))
    tagline = "What your IT services are guaranteed to deliver, and the cheapest contracts that keep every promise."
    words.addWidget(plain_label(tagline, muted=True))
    row = QHBoxLayout()
    row.setSpacing(14)
    row.addWidget(logo)
    row.addLayout(words, 1)
    return row


class _Card(QAbstractButton):
    """A large button: a title, and `lines` of description below it."""

    def __init__(
        self, title: str, description: str, slot: Callable[[], object], icon_name: str = "", lines: int = 1
    ) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.setAccessibleDescription(description)
        self._icon_name = icon_name
        self.featured = False
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * (1 + lines) + (2 * _PAD + 2 if lines else _PAD))
        self.setMinimumWidth(200)
        self.clicked.connect(lambda: slot())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, description = self.palette(), self.accessibleDescription()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            lit = self.underMouse() or self.hasFocus()
            painter.setPen(QPen(palette.link() if lit else palette.mid(), 2 if self.hasFocus() else 1))
            painter.setBrush(palette.alternateBase() if self.isDown() else palette.base())
            inset = painter.pen().widthF() / 2
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(inset, inset, -inset, -inset), 8, 8)
            top = _PAD if description else _PAD // 2
            area = self.rect().adjusted(_PAD + 2, top, -_PAD, -_PAD + 2)
            if self._icon_name:
                icon(self._icon_name).paint(painter, QRect(area.left(), self.height() // 2 - 12, 24, 24))
                area.setLeft(area.left() + 36)
            line = self.fontMetrics().lineSpacing()
            painter.setPen(palette.color(QPalette.ColorRole.PlaceholderText))
            painter.drawText(area.adjusted(0, line + 2, 0, 0), Qt.TextFlag.TextWordWrap, description)
            font = QFont(self.font())
            font.setBold(bool(description))
            painter.setFont(font)
            painter.setPen(colours().accent if self.featured else colours().ink)
            title = ("Start here: " if self.featured else "") + self.accessibleName()
            shortened = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, area.width())
            painter.drawText(QRect(area.left(), top, area.width(), line), Qt.TextFlag.TextSingleLine, shortened)
