"""What a new window shows: the ways to begin, the recent files and the examples."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QBoxLayout, QFrame, QGridLayout, QLabel, QScrollArea

from a2thos_gui.controller.examples import EXAMPLES
from a2thos_gui.controller.recent_files import recent_files
from a2thos_gui.ui.dialogs.manual import show_manual
from a2thos_gui.ui.icons import application_icon, icon
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.boxes import column, row, widget_of
from a2thos_gui.ui.widgets.painted import PaintedButton, paint_rounded_background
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
        halves = row(spacing=32)
        halves.addLayout(self._beginnings(files), 3)
        halves.addLayout(self._examples(files), 7)
        page = column(_masthead(), spacing=6, margins=(28, 20, 28, 20))
        page.insertStretch(0, 2)
        page.addSpacing(22)
        page.addLayout(halves)
        page.addStretch(3)
        sheet = widget_of(page)
        sheet.setMaximumWidth(1120)
        self.setWidget(widget_of(row(sheet)))

    def _beginnings(self, files: FileCommands) -> QBoxLayout:
        new = _Card("New model", "Draw your services and their parts", files.new, "new")
        open_file = _Card("Open…", "A model, or a file to import", files.choose_and_open, "open")
        manual = _Card("Manual", "Begins with a short tutorial", lambda: show_manual(self.window()), "help")
        cards = column(heading("Start", 1.15), new, open_file, manual, spacing=8)
        if paths := recent_files()[:_MOST_RECENT]:
            cards.addSpacing(8)
            cards.addWidget(heading("Recent", 1.15))
            for path in paths:
                card = _Card(path.name, "", partial(files.open_paths, [path]))
                card.setToolTip(tooltip(str(path)))
                cards.addWidget(card)
        cards.addStretch()
        return cards

    def _examples(self, files: FileCommands) -> QBoxLayout:
        grid = QGridLayout()
        grid.setSpacing(8)
        for number, example in enumerate(EXAMPLES):
            card = _Card(example.title, example.summary, partial(files.open_example, example))
            if number == 0:
                card.featured = True
                grid.addWidget(card, 0, 0, 1, 2)
                self.setFocusProxy(card)
            else:
                grid.addWidget(card, *divmod(number + 1, 2))
        remark = plain_label("Each opens as a copy. Their figures and prices are illustrative.", muted=True)
        return column(heading("Examples", 1.15), grid, remark, None, spacing=8)


def _masthead() -> QBoxLayout:
    logo = QLabel(pixmap=application_icon().pixmap(QSize(68, 68)))
    tagline = "What your IT services are guaranteed to deliver, and the cheapest contracts that keep every promise."
    words = column(heading("A²THOS", 2.3), plain_label(tagline, muted=True), spacing=0)
    return row(logo, words, grow=words, spacing=14)


class _Card(PaintedButton):
    """A large button: a title, and any description below it."""

    def __init__(self, title: str, description: str, slot: Callable[[], object], icon_name: str = "") -> None:
        super().__init__(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(title)
        self.setAccessibleDescription(description)
        self._icon_name = icon_name
        self.featured = False
        line = self.fontMetrics().lineSpacing()
        self.setFixedHeight(2 * (line + _PAD + 1) if description else line + _PAD)
        self.setMinimumWidth(200)
        self.clicked.connect(lambda: slot())

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, description = self.palette(), self.accessibleDescription()
        aimed = self.underMouse() or self.hasFocus()
        pen = QPen(palette.link() if aimed else palette.mid(), 2 if self.hasFocus() else 1)
        paint_rounded_background(self, pen, palette.alternateBase() if self.isDown() else palette.base(), radius=8)
        with QPainter(self) as painter:
            top = _PAD if description else _PAD // 2
            area = self.rect().adjusted(_PAD + 2, top, -_PAD, -_PAD + 2)
            if self._icon_name:
                icon(self._icon_name).paint(painter, QRect(area.left(), self.height() // 2 - 12, 24, 24))
                area.setLeft(area.left() + 36)
            line = self.fontMetrics().lineSpacing()
            painter.setPen(palette.placeholderText().color())
            _draw_line(painter, area.adjusted(0, line + 2, 0, 0), description)
            font = self.font()
            font.setBold(bool(description))
            painter.setFont(font)
            painter.setPen(colours().accent if self.featured else colours().ink)
            _draw_line(painter, area, ("Start here: " if self.featured else "") + self.accessibleName())


def _draw_line(painter: QPainter, area: QRect, text: str) -> None:
    shortened = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, area.width())
    painter.drawText(area, Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip, shortened)
