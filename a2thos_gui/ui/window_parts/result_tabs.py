"""The tabs below the canvas, sorted under the questions that they answer."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QMenu, QScrollArea, QStackedWidget, QTabBar, QTabWidget, QToolButton, QWidget

from a2thos_gui.model.graph import Model
from a2thos_gui.ui.feature_host import Question
from a2thos_gui.ui.icons import icon
from a2thos_gui.ui.widgets.boxes import row, widget_of
from a2thos_gui.ui.widgets.text import menu_text

_ANY_HEIGHT = (1 << 24) - 1
_PADDING, _LEAST_PADDING = 22, 10
_ROW_LINES = 1.5
"""The height of a table's row, in lines of text."""
_HEAD_LINES = 4.5
"""A sentence of two lines, and a table's headings."""
_FULL_LINES = 18
"""What a chart or a diagram needs."""


@dataclass(frozen=True)
class Tab:
    """The fields are those of `FeatureHost.add_tab`."""

    title: str
    build: Callable[[], QWidget]
    question: Question
    shown: Callable[[Model], object] | None
    rows: Callable[[Model], int] | None


class ResultTabs(QTabWidget):
    """Folded, it keeps its row of titles, so that every answer is still one click away."""

    wanted = Signal()
    """The user has turned to a tab."""

    def __init__(self) -> None:
        super().__init__()
        self._bar = _QuestionBar()
        self.setTabBar(self._bar)
        self.setDocumentMode(True)
        self.setAccessibleName("Results")
        self.setMinimumHeight(self.folded_height)
        self.folded = False
        self._model = Model()
        self._pages: dict[str, _LazyPage] = {}
        self._asked_for: set[str] = set()
        self._more = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._more.setText("More")
        self._more.setToolTip("The tabs that have nothing to show for this model yet")
        self._more.setMenu(QMenu(self._more))
        self._more.menu().aboutToShow.connect(self._list_hidden)
        self.fold_button = QToolButton(autoRaise=True)
        self.setCornerWidget(widget_of(row(self._more, self.fold_button, spacing=0, margins=(0, 0, 2, 0))))
        self._bar.tabBarClicked.connect(self._turn_to_number)
        self._bar.currentChanged.connect(self._follow_arrow_keys)
        self.fold(False)

    @property
    def tabs(self) -> list[Tab]:
        """Hidden ones too, in the order shown."""
        return sorted((page.tab for page in self._pages.values()), key=_rank)

    @property
    def folded_height(self) -> int:
        return self._bar.row_height

    @property
    def needed_height(self) -> int:
        """For the current tab to show all that it has."""
        page = self.currentWidget()
        rows = page.tab.rows if isinstance(page, _LazyPage) else None
        return self._height_of(_FULL_LINES) if rows is None else self.height_for_rows(max(rows(self._model), 2))

    def height_for_rows(self, rows: int) -> int:
        return self._height_of(_HEAD_LINES + rows * _ROW_LINES)

    def add(self, tab: Tab) -> None:
        place = sum(_rank(other) <= _rank(tab) for other in self.tabs)
        self._pages[tab.title] = _LazyPage(tab)
        self._bar.questions.insert(place, tab.question)
        self.insertTab(place, self._pages[tab.title], menu_text(tab.title))

    def turn_to(self, title: str) -> QWidget:
        page = self._pages[title]
        self._asked_for.add(title)
        self.follow(self._model)
        self.setCurrentWidget(page)
        self.wanted.emit()
        return page.content()

    def set_count(self, title: str, count: int) -> None:
        self.setTabText(self.indexOf(self._pages[title]), f"{title} ({count:,})" if count else title)

    def start_on(self, model: Model) -> None:
        """Another document is open. It begins on the first tab, which needs the least height."""
        self._asked_for.clear()
        self.setCurrentIndex(0)
        self.follow(model)

    def follow(self, model: Model) -> None:
        """Hide the tabs that have nothing to show, but never the one that the user is looking at."""
        self._model = model
        for title, page in self._pages.items():
            shown = title in self._asked_for or page is self.currentWidget() or _has_content(page.tab, model)
            if shown != self.isTabVisible(number := self.indexOf(page)):
                self.setTabVisible(number, shown)
        self._more.setVisible(not all(map(self.isTabVisible, range(self.count()))))

    def fold(self, folded: bool) -> None:
        self.folded = self._bar.folded = folded
        # Hidden pages do no work.
        for pages in self.findChildren(QStackedWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
            pages.setVisible(not folded)
        self.setMaximumHeight(self.folded_height if folded else _ANY_HEIGHT)
        self.fold_button.setIcon(icon("window-up" if folded else "window-down"))
        self.fold_button.setAccessibleName("Show the results" if folded else "Fold away the results")
        self._bar.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.folded:
            with QPainter(self) as painter:
                painter.fillRect(0, self.folded_height - 1, self.width(), 1, self.palette().mid())

    def _height_of(self, lines: float) -> int:
        return self.folded_height + round(lines * self.fontMetrics().lineSpacing())

    def _turn_to_number(self, number: int) -> None:
        if number >= 0:
            self.turn_to(self.tabs[number].title)

    def _follow_arrow_keys(self) -> None:
        if self._bar.hasFocus():
            self.wanted.emit()

    def _list_hidden(self) -> None:
        menu = self._more.menu()
        menu.clear()
        for number, tab in enumerate(self.tabs):
            if not self.isTabVisible(number):
                menu.addAction(menu_text(tab.title), partial(self.turn_to, tab.title))


def _rank(tab: Tab) -> int:
    return list(Question).index(tab.question)


def _has_content(tab: Tab, model: Model) -> bool:
    return tab.shown is None or bool(tab.shown(model))


class _LazyPage(QScrollArea):
    """Builds its content when first shown, and scrolls rather than push the window beyond the screen."""

    def __init__(self, tab: Tab) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(tab.title)
        self.setAccessibleDescription(tab.question)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tab = tab
        self._content: QWidget | None = None

    def content(self) -> QWidget:
        if self._content is None:
            self._content = self.tab.build()
            if self.tab.rows is not None:
                self._content.setMinimumHeight(1)  # Its table scrolls, so the page need not.
            self.setWidget(self._content)
            self._content.show()
        return self._content

    def showEvent(self, event: QShowEvent) -> None:
        self.content()
        super().showEvent(event)


class _QuestionBar(QTabBar):
    """Titles below their questions. It paints itself, as a style sheet would cut it off from changes of theme."""

    def __init__(self) -> None:
        super().__init__(expanding=False)
        self.setAccessibleName("Results")
        self.setDrawBase(False)
        self.questions: list[Question] = []
        """One for each tab."""
        self.folded = False

    @property
    def row_height(self) -> int:
        return QFontMetrics(self._question_font).height() + self.fontMetrics().height() + 10

    def tabSizeHint(self, index: int) -> QSize:
        return self._size(index, _PADDING)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self._size(index, _LEAST_PADDING)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, top = self.palette(), QFontMetrics(self._question_font).height() + 2
        shown = filter(self.isTabVisible, range(self.count()))
        with QPainter(self) as painter:
            for order, (question, group) in enumerate(groupby(shown, key=self.questions.__getitem__)):
                numbers = list(group)
                span = self.tabRect(numbers[0]).united(self.tabRect(numbers[-1]))
                if order:
                    painter.fillRect(span.left(), 5, 1, span.height() - 10, palette.mid())
                painter.setFont(self._question_font)
                painter.setPen(palette.placeholderText().color())
                painter.drawText(QRect(span.left(), 2, span.width(), top), Qt.AlignmentFlag.AlignCenter, question)
                painter.setFont(self.font())
                for number in numbers:
                    self._paint_title(painter, number, self.tabRect(number).adjusted(0, top, 0, 0))

    def _paint_title(self, painter: QPainter, number: int, place: QRect) -> None:
        palette, current = self.palette(), number == self.currentIndex()
        if current and self.hasFocus():
            painter.fillRect(place.adjusted(2, 1, -2, 0), palette.mid())
        if current and not self.folded:
            painter.fillRect(place.adjusted(4, place.height() - 3, -4, 0), palette.link())
        painter.setPen((palette.link() if current and not self.folded else palette.text()).color())
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextHideMnemonic
        painter.drawText(place.adjusted(0, 0, 0, -2), flags, self.tabText(number))

    @property
    def _question_font(self) -> QFont:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.88)
        return font

    def _size(self, index: int, padding: int) -> QSize:
        """The tabs of a question share out whatever more width the question needs than their titles."""
        question = self.questions[index]
        group = [it for it in range(self.count()) if self.questions[it] is question and self.isTabVisible(it)]
        widths = {it: self.fontMetrics().horizontalAdvance(self.tabText(it)) + padding for it in (index, *group)}
        lacking = QFontMetrics(self._question_font).horizontalAdvance(question) + padding - sum(widths.values())
        return QSize(widths[index] + max(0, -(-lacking // len(widths))), self.row_height)
