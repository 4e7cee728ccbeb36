"""Showing users' text as text. Qt would otherwise read a name such as <b>x</b> as markup, and & as a shortcut."""

import html

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QMessageBox, QSizePolicy, QWidget

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.ui.theme import verdict_tone


def plain_label(text: str = "", *, muted: bool = False, wrap: bool = True) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if muted:
        label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def heading(text: str, scale: float = 1.0) -> QLabel:
    label = plain_label(text, wrap=False)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label


def tooltip(text: str) -> str:
    return f'<span style="white-space: pre-wrap">{html.escape(text)}</span>' if text else ""


def menu_text(text: str) -> str:
    """For menus, tabs, buttons and check boxes."""
    return " ".join(text.replace("&", "&&").split())


class Hint(QLabel):
    """A quiet line of explanation, or a warning in its place. It takes no room while it is empty."""

    def __init__(self, text: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.warning = False
        # A long name must not widen the panel.
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        self.setSizePolicy(policy)
        self.say(text)

    def say(self, text: str) -> None:
        self._show(text, warning=False)

    def warn(self, text: str) -> None:
        self._show(text[:1].upper() + text[1:], warning=True)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() is QEvent.Type.PaletteChange and self.warning:
            self._colour_warning()
        super().changeEvent(event)

    def _show(self, text: str, *, warning: bool) -> None:
        self.warning = warning
        self.setText(text)
        self.setForegroundRole(QPalette.ColorRole.BrightText if warning else QPalette.ColorRole.PlaceholderText)
        if warning:
            self._colour_warning()
        # Showing a widget that has no parent yet would open it as a window.
        if not text or self.parentWidget() is not None:
            self.setVisible(bool(text))

    def _colour_warning(self) -> None:
        palette, colour = self.palette(), verdict_tone(Verdict.MISSED).stroke
        if palette.color(QPalette.ColorRole.BrightText) != colour:
            palette.setColor(QPalette.ColorRole.BrightText, colour)
            self.setPalette(palette)


def show_error(parent: QWidget | None, title: str, text: str) -> None:
    box = _message_box(parent, QMessageBox.Icon.Warning, title, text)
    box.addButton("OK", QMessageBox.ButtonRole.AcceptRole)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, title: str, text: str, *buttons: str, cancel: str = "Cancel") -> str | None:
    """The button that was pressed, or None for Cancel. The first is the default, so it should be the safe one."""
    box = _message_box(parent, QMessageBox.Icon.Question, title, text)
    roles = QMessageBox.ButtonRole
    answers = {
        box.addButton(menu_text(label), roles.DestructiveRole if at else roles.AcceptRole): label
        for at, label in enumerate(buttons)
    }
    box.setEscapeButton(box.addButton(cancel, roles.RejectRole))
    box.setDefaultButton(next(iter(answers)))
    box.exec()
    box.deleteLater()
    return next((label for button, label in answers.items() if button is box.clickedButton()), None)


def _message_box(parent: QWidget | None, kind: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(parent, icon=kind, textFormat=Qt.TextFormat.PlainText, text=text)
    box.setWindowTitle(title)
    return box
