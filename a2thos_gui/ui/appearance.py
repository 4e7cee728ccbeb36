"""Dresses the widgets in the canvas's colours, light or dark as the system or the user asks."""

from enum import StrEnum

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from a2thos_gui.reporting.palette import DARK, LIGHT

_SETTING = "theme"
_STARTED_DARK = "startedDark"
_ROLE = QPalette.ColorRole
_EXCEPTIONS = (
    # An icon keeps its ink in the highlighted line of a menu, so that line must keep its text's too.
    ("QMenu", _ROLE.Highlight, "#d9e5f8", ""),
    # Fusion draws outlines and grids in a darker shade of the window's colour, which is lost in the dark.
    *((kind, _ROLE.Window, "", "#586170") for kind in ("QLineEdit", "QPlainTextEdit", "QAbstractSpinBox")),
    ("QTableView", _ROLE.Window, "", "#464e5b"),
    ("QListWidget", _ROLE.Window, "", "#7b8594"),
    *((kind, _ROLE.Base, "", "#4d5563") for kind in ("QCheckBox", "QRadioButton")),
    ("QTabWidget", _ROLE.Button, "", "#1b1e23"),
)
"""(class of widget, role, its colour in the light theme, and in the dark); an empty one is the usual colour."""


class Theme(StrEnum):
    SYSTEM = "Same as the system"
    LIGHT = "Light"
    DARK = "Dark"


def chosen_theme() -> Theme:
    return Theme.__members__.get(str(QSettings().value(_SETTING)), Theme.SYSTEM)


def set_theme(theme: Theme) -> None:
    QSettings().setValue(_SETTING, theme.name)
    _ask_platform(theme)
    _apply_theme()


def install_appearance(application: QApplication) -> None:
    # Some desktops name no colour scheme and only hand over a palette, which ours is about to replace.
    application.setProperty(_STARTED_DARK, application.palette().window().color().lightness() < 128)
    application.setStyle("Fusion")
    _ask_platform(chosen_theme())
    application.styleHints().colorSchemeChanged.connect(lambda _scheme: _apply_theme())
    _apply_theme()


def _ask_platform(theme: Theme) -> None:
    """For what the palette does not reach, such as title bars."""
    schemes = {Theme.LIGHT: Qt.ColorScheme.Light, Theme.DARK: Qt.ColorScheme.Dark}
    QApplication.styleHints().setColorScheme(schemes.get(theme, Qt.ColorScheme.Unknown))


def _apply_theme() -> None:
    theme = chosen_theme()
    dark = _system_is_dark() if theme is Theme.SYSTEM else theme is Theme.DARK
    palette = _palette(dark=dark)
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)
    for kind, role, in_light, in_dark in _EXCEPTIONS:
        own = QPalette(palette)
        if colour := in_dark if dark else in_light:
            own.setColor(role, QColor(colour))
        if kind == "QMenu":
            own.setColor(_ROLE.HighlightedText, own.text().color())
        QApplication.setPalette(own, kind)  # type: ignore[arg-type]  # The stub asks for bytes, which are refused.
    # A widget with a style sheet keeps the palette that it had when the sheet was set.
    for window in QApplication.topLevelWidgets():
        for widget in window.findChildren(QWidget):
            if sheet := widget.styleSheet():
                widget.setStyleSheet("")
                widget.setStyleSheet(sheet)


def _system_is_dark() -> bool:
    scheme = QApplication.styleHints().colorScheme()
    if scheme is Qt.ColorScheme.Unknown and (application := QApplication.instance()) is not None:
        return bool(application.property(_STARTED_DARK))
    return scheme is Qt.ColorScheme.Dark


def _palette(*, dark: bool) -> QPalette:
    colours = DARK if dark else LIGHT
    role = _ROLE
    window, base, button = ("#262a31", "#1d2026", "#343a44") if dark else ("#f0f2f5", "#ffffff", "#f7f8fa")
    palette = QPalette(QColor(button), QColor(window))
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), colours.ink),
        ((role.Base, role.ToolTipBase), base),
        ((role.AlternateBase,), "#22262d" if dark else colours.canvas),
        ((role.PlaceholderText,), colours.muted),
        ((role.Highlight, role.Accent), "#2f66bd" if dark else colours.accent),
        ((role.HighlightedText,), "#ffffff"),
        ((role.Link, role.LinkVisited), colours.accent),
        ((role.Mid,), "#414854" if dark else "#cdd3dc"),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText, role.PlaceholderText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor("#6f7a8a" if dark else "#9aa4b2"))
    palette.setColor(QPalette.ColorGroup.Disabled, role.Base, QColor(window))
    return palette
