"""The list of shortcuts, and About."""

import re
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QSize, Qt, qVersion
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QBoxLayout, QDialog, QLabel, QMenu, QMenuBar, QWidget

from a2thos_gui import __version__
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.table import Cell, Column, Table
from a2thos_gui.reporting.wording import assumptions
from a2thos_gui.ui.icons import application_icon
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import heading, plain_label

_IN_NO_MENU = (
    ("Canvas", "Quick-add menu", "Tab, or double-click"),
    ("Canvas", "Set the selected part's availability", "Type a figure"),
    ("Canvas", "Nudge the selection", "Arrow keys"),
    ("Canvas", "Move the selection to a neighbour", "Ctrl+arrow keys"),
    ("Canvas", "Add to the selection", "Shift+click, or Ctrl+Shift+arrow keys"),
    ("Canvas", "Give up a gesture", "Esc"),
    ("Canvas", "Pan", "Space+drag, or middle drag"),
    ("Canvas", "Zoom at the pointer", "Ctrl+wheel, or pinch"),
    ("Fields", "Confirm what is typed", "Enter, or leave the field"),
    ("Fields", "Take back what is typed", "Esc"),
    ("Tables", "Edit a cell", "F2, Enter, or just type"),
    ("Tables", "Copy and paste cells", "Ctrl+C, Ctrl+V"),
    ("Tables", "Insert a row", "Ins"),
    ("Tables", "Remove rows", "Ctrl+Del"),
)


def show_shortcuts(window: QWidget, in_menus: Iterable[tuple[str, str, str]]) -> None:
    table = ResultsTable("Keyboard shortcuts", sortable=False)
    rows = [tuple(map(Cell, row)) for row in (*in_menus, *_IN_NO_MENU)]
    table.set_table(Table("Shortcuts", (Column("Where"), Column("To do this"), Column("Press")), rows))
    table.resizeColumnToContents(1)
    _show(window, "Keyboard shortcuts", column(table, spacing=6)).resize(660, 540)


def show_about(window: QWidget, model: Model) -> None:
    logo = QLabel(pixmap=application_icon().pixmap(QSize(56, 56)))
    title = heading(f"A²THOS {__version__}", 1.7)
    credit = (
        "The method is from Zambon, Etalle and Wieringa, “A²THOS: Availability Analysis and Optimisation in SLAs” "
        f"(2010). The window uses Qt {qVersion()} through PySide6, under the LGPL version 3."
    )
    body = column(
        row(logo, title, grow=title, spacing=12),
        plain_label("Guaranteed availability of IT services, and the cheapest contracts for it."),
        heading("What its figures assume"),
        *map(plain_label, assumptions(model)),
        plain_label(credit, muted=True),
        spacing=9,
    )
    _show(window, "About A²THOS", body).resize(560, body.totalHeightForWidth(560))


def _show(window: QWidget, title: str, body: QBoxLayout) -> QDialog:
    dialog = QDialog(window)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    close = make_button("Close", dialog.accept)
    close.setDefault(True)
    body.addWidget(close, 0, Qt.AlignmentFlag.AlignRight)
    body.setContentsMargins(16, 16, 16, 14)
    dialog.setLayout(body)
    dialog.show()
    return dialog


def menu_shortcuts(menu_bar: QMenuBar) -> Iterator[tuple[str, str, str]]:
    """Read from the menus themselves, so that the list cannot fall behind them."""
    for top in menu_bar.actions():
        stack = [(top, "")]
        while stack:
            action, under = stack.pop()
            name = under + re.sub("&(.)", r"\1", action.text()).rstrip("…")
            if isinstance(menu := action.menu(), QMenu):
                stack += [(it, "" if action is top else f"{name} > ") for it in reversed(menu.actions())]
            elif keys := [it.toString(QKeySequence.SequenceFormat.NativeText) for it in action.shortcuts()[:2]]:
                yield top.iconText(), name, ", ".join(keys)
