"""Fields that say how their text is read, and that never drop what was typed."""

import re
from collections.abc import Callable
from fractions import Fraction

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractSpinBox, QLineEdit, QPlainTextEdit, QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS, Hours
from a2thos_gui.text.durations import UNIT_SECONDS, TimeBase
from a2thos_gui.text.figures import format_figure, format_percent, parse_figure, parse_share
from a2thos_gui.text.numbers import normalised
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.widgets.text import Hint

Reader = Callable[[str], tuple[object, str]]
"""Text → its value, and a line on how it was read. Raises `InputError`."""


class Field(QWidget):
    """One line of text. Enter or leaving confirms it, and Esc takes it back. Text that cannot be read stays."""

    entered = Signal(object)

    def __init__(self, name: str, read: Reader | None = None) -> None:
        super().__init__()
        self._read: Reader = read or (lambda text: (text.strip(), ""))
        self._shown = ""
        self.typed = False
        """It holds text that has not been confirmed."""
        self.edit = QLineEdit()
        self.edit.setAccessibleName(name)
        self.edit.setAcceptDrops(False)  # A dropped file is for the window.
        self.echo = Hint()
        self.column = column(self.edit, self.echo, spacing=2)
        self.setLayout(self.column)
        self.setFocusProxy(self.edit)
        self.edit.textEdited.connect(self.type_text)
        self.edit.editingFinished.connect(self.commit)
        self.edit.installEventFilter(self)

    @property
    def text(self) -> str:
        return self.edit.text()

    def set_text(self, text: str) -> None:
        """Show the present value, unless the user is in the middle of typing another."""
        self._shown = text
        if not self.typed:
            self.revert()
        else:
            self._echo()

    def type_text(self, text: str) -> None:
        """Hold `text` as if the user had typed it."""
        if self.text != text:
            self.edit.setText(text)
        self.typed = True
        self._echo()

    def revert(self) -> None:
        self.typed = False
        # Setting even the same text would move the cursor and end a selection.
        if self.text != self._shown or self.edit.isUndoAvailable():
            self.edit.setText(self._shown)
            if not self.edit.hasFocus():
                self.edit.setCursorPosition(0)
        self._echo()

    def commit(self) -> bool:
        """Send what was typed; False if it cannot be read."""
        if not self.typed:
            return True
        if self.text == self._shown:
            # A letter typed and deleted again must not empty a setting that the field only could not show.
            self.revert()
            return True
        try:
            value, _ = self._read(self.text)
        except InputError as error:
            self.echo.warn(error.cause)
            return False
        self._shown = self.text
        self.revert()
        self.entered.emit(value)
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            escapes = self.typed and event.key() == Qt.Key.Key_Escape
            if event.type() is QEvent.Type.ShortcutOverride:
                if escapes:
                    event.accept()
                # With nothing typed there is nothing here to undo, so the keys go to the document.
                return escapes or (not self.typed and is_undo_or_redo(event))
            if event.type() is QEvent.Type.KeyPress and escapes:
                self.revert()
                return True
        return False

    def _echo(self) -> None:
        try:
            echo = self._read(self.text)[1]
        except InputError as error:
            self.echo.warn(error.cause if self.typed else "")
        else:
            self.echo.say(echo)
        self.edit.setAccessibleDescription(self.echo.text())


class FigureField(Field):
    """An availability or a target. `entered` gives a `Fraction`, or None for an empty field."""

    def __init__(self, name: str, hours_name: str = "service hours") -> None:
        super().__init__(name, self._read_figure)
        self._base = TimeBase(Frame.MONTH)
        self._hours_name = hours_name
        self.frames_differ = False
        """The field edits figures of several time frames or hours at once, so it takes a percentage but no downtime."""
        self.edit.setPlaceholderText("99.9% or 43 min")
        self.edit.setToolTip("Type 99.9, 99,9 %, 0.999, or a downtime such as 43 min")

    def set_figure(self, figure: Fraction | None, frame: Frame, hours: Hours = ALWAYS) -> None:
        """The figure is a share of these `hours` of the frame, and a typed downtime falls within them."""
        self._base = TimeBase(frame, hours)
        text = "" if figure is None else format_figure(figure, frame)
        if figure is not None and hours != ALWAYS and is_downtime(text):
            text = format_figure(1 - (1 - figure) * self._base.seconds / frame.seconds, frame)
            text = text if is_downtime(text) else format_percent(figure, digits=10)
        self.set_text(text)

    def _read_figure(self, text: str) -> tuple[object, str]:
        if not text.strip():
            return None, ""
        base = self._base
        figure, name = parse_figure(text, base.period), base.name.replace("service hours", self._hours_name)
        if self.frames_differ:
            if parse_share(text) is None:
                raise InputError("these are stated for different time frames or hours, so type a percentage")
            return figure, format_percent(figure)
        if is_downtime(text) and (figure := 1 - (1 - figure) * base.period.seconds / base.seconds) < 0:
            raise InputError(f"that is longer than {name}")
        self.echo.setToolTip(base.downtime_in_full(1 - figure).replace(base.name, name))
        percent, downtime = format_percent(figure), f"{base.length(1 - figure)} in {name}"
        return figure, downtime if text == percent else f"{percent} = {downtime}"


def says_none(text: str) -> bool:
    """Whether the field is empty, or holds the word that it shows when it is."""
    return normalised(text) in ("", "none")


def is_downtime(text: str) -> bool:
    """Whether a figure is typed as a length of time, and not as a share."""
    unit = re.match(r"[\d.,' ]+([a-z]+)", normalised(text))
    return unit is not None and unit[1] in UNIT_SECONDS


class NoteField(QPlainTextEdit):
    """Free text of several lines, confirmed by leaving it. It grows with its text from `lines` to `most_lines`."""

    entered = Signal(str)

    def __init__(self, name: str, lines: int = 3, most_lines: int = 0) -> None:
        super().__init__(tabChangesFocus=True)
        self.setAccessibleName(name)
        self._shown = ""
        self.setAcceptDrops(False)
        self._least_lines, self._most_lines = lines, max(lines, most_lines)
        self._fit_height()
        self.textChanged.connect(self._fit_height)

    @property
    def typed(self) -> bool:
        return self.document().isModified()

    @property
    def text(self) -> str:
        return self.toPlainText()

    def type_text(self, text: str) -> None:
        self.setPlainText(text)
        self.document().setModified(True)

    def set_text(self, text: str) -> None:
        if not self.typed and text != self.text:
            self.setPlainText(text)
            self._shown = self.text

    def revert(self) -> None:
        self.setPlainText(self._shown)

    def commit(self) -> bool:
        if self.typed:
            self.document().setModified(False)
            if self.text != self._shown:
                self._shown = self.text
                self.entered.emit(self.text)
        return True

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() is not Qt.FocusReason.PopupFocusReason:
            self.commit()

    def event(self, event: QEvent) -> bool:
        overriding = event.type() is QEvent.Type.ShortcutOverride
        return (overriding and not self.typed and is_undo_or_redo(event)) or super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()

    def _fit_height(self) -> None:
        wrapped, block = 0, self.document().firstBlock()
        while block.isValid() and wrapped < self._most_lines:
            self.document().documentLayout().blockBoundingRect(block)  # Wraps it, which else waits until it is seen.
            wrapped, block = wrapped + block.lineCount(), block.next()
        lines = min(max(wrapped, self._least_lines), self._most_lines)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * lines + 14)


def is_undo_or_redo(event: QEvent) -> bool:
    keys = QKeySequence.StandardKey
    return isinstance(event, QKeyEvent) and (event.matches(keys.Undo) or event.matches(keys.Redo))


def finish_typing(root: QWidget) -> bool:
    """Confirm whatever is being typed in the fields and tables under `root`; False if some of it cannot be read."""
    for table in root.findChildren(EditableTable):
        table.commit()
    fields: list[Field | NoteField] = [*root.findChildren(Field), *root.findChildren(NoteField)]
    refused = [field for field in fields if not field.commit()]
    return not refused


def confirm_focused_editor(window: QWidget) -> None:
    """Have any other kind of editor confirm its text, as each does when it loses the focus."""
    editor = window.focusWidget()
    if isinstance(editor, QLineEdit | QAbstractSpinBox) and editor.hasFocus():
        editor.clearFocus()
        if editor.isVisible():
            editor.setFocus()
