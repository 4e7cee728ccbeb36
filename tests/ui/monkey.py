"""A seeded user who presses, types and clicks anything in the whole window, without waiting for its work.

For a long run: python -m tests.ui.monkey FIRST_SEED SEEDS STEPS
"""

import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from unittest.mock import patch

import shiboken6
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMessageBox,
    QPlainTextEdit,
    QScrollArea,
    QSpinBox,
    QTabBar,
    QWidget,
)

from a2thos_gui.controller.examples import EXAMPLES
from a2thos_gui.formats import model_file
from a2thos_gui.model.edits.references import rename_node
from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.model.graph import Model
from a2thos_gui.resources import resource_path
from a2thos_gui.ui.app import create_application, use_settings_folder
from a2thos_gui.ui.widgets.editing.table import EditableTable
from a2thos_gui.ui.window import MainWindow
from tests.support import ROOT
from tests.ui import audit
from tests.ui.canvas.hands import LEFT, PLAIN, SHIFT, Hands
from tests.ui.driving import action, go_to_cell, paste_into, type_into

ODD_NAMES = ["<b>x</b>", "a&b", "long name " * 29 + "0123456789", "=1+1", '%1 "q" \\N {0}', "日本語 é"]
TEXTS = [
    *ODD_NAMES,
    "",
    "",
    "0",
    "1",
    "2",
    "3",
    "99",
    "99.9",
    "99,5 %",
    "100%",
    "50%",
    "43 min",
    "2 h",
    "600",
    "-1",
    "?",
]
KEYS = ["Return", "Esc", "Del", "Down", "Up", "Right", "Space", "F2", "Tab", "Ins", "Ctrl+Del", "Ctrl+C", "Ctrl+V"]
LEFT_ALONE = {"Quit", "Close window", "New window"}
DIALOGS = ["Estimate the selected node"] * 4 + ["Catalogues", "Bundles", "New scenario", "Import"]
DIALOGS += ["Add a joint SLA", "Joint SLAs"]
STEPS_IN_A_DIALOG = 14


def starting_models():
    every_key = [model_file.load(ROOT / "tests" / "formats" / f"version-{it}.a2thos") for it in (1, 2)]
    models = [Model(), *every_key, *(model_file.load(example.path) for example in EXAMPLES)]
    return [*models, *map(with_odd_names, models[1:4])]


def with_odd_names(model):
    for node_id, name in zip(list(model.nodes)[::2], ODD_NAMES, strict=False):
        model = rename_node(model, node_id, name)
    return model.replace(name=ODD_NAMES[0] + ODD_NAMES[2])


class Monkey:
    def __init__(self, window, seed, folder):
        self.window, self.workspace, self.hands = window, window.workspace, Hands(window)
        self.rng, self.folder, self.models = random.Random(seed), folder, starting_models()
        self.done, self.log = Counter(), []
        self._at_work_in = []
        self._running = False
        self._opened = self.workspace.model
        self.workspace.document.replaced.connect(lambda: setattr(self, "_opened", self.workspace.model))

    def run(self, model, steps):
        self.workspace.document.reset(model)
        self._running = True
        self._answer_dialogs()
        with (
            patch.object(QFileDialog, "getSaveFileName", self._save_name),
            patch.object(QFileDialog, "getOpenFileNames", self._open_names),
            patch.object(QDesktopServices, "openUrl"),
        ):
            try:
                for number in range(1, steps + 1):
                    self._step()
                    if number % 25 == 0 or number == steps:
                        self._check()
                self._undo_everything()
            finally:
                self._running = False
                QApplication.clipboard().clear()

    def _check(self):
        while QApplication.activeModalWidget() or QApplication.activePopupWidget():
            self._step()
        self._at_work_in.append(None)
        audit.check(self.window)
        self._at_work_in.pop()

    def _undo_everything(self):
        self.hands.undo_stack.setIndex(0)
        assert self.workspace.model == self._opened

    def _answer_dialogs(self):
        """A step that opens a dialog may not return until it is closed, so the next steps are taken from here."""
        if self._running:
            QTimer.singleShot(3, self._answer_dialogs)
            dialog = QApplication.activeModalWidget()
            if self._at_work_in and dialog is not None and dialog not in self._at_work_in:
                self._step()

    def _step(self):
        dialog = QApplication.activeModalWidget()
        self._at_work_in.append(dialog)
        try:
            if (popup := QApplication.activePopupWidget()) is not None:
                self._in_popup(popup)
            elif isinstance(dialog, QMessageBox):
                self._use(self.rng.choice(dialog.buttons()))
            elif dialog is not None:
                self._in_dialog(dialog)
            else:
                self.window.activateWindow()
                moves = [self._command] * 4 + [self._tab, self._history, self._rename, self._delete, self._select]
                moves += [self._draw, self._key, self._ask] * 2 + [self._in_panel] * 9
                (self._open_another if self.rng.random() < 0.008 else self.rng.choice(moves))()
            if len(self._at_work_in) > 1:
                return  # The dialog's own event loop must get its turn, to end if it has been closed.
            pause_until = time.monotonic() + self.rng.choice([0, 0, 0, 0.012, 0.04])
            QApplication.processEvents()
            while time.monotonic() < pause_until:
                time.sleep(0.002)
                QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        finally:
            self._at_work_in.pop()

    def _note(self, kind, detail=""):
        self.done[kind] += 1
        self.log.append(f"{kind} {detail!s:.70}")

    def _in_popup(self, popup):
        if isinstance(popup, QMenu):
            popup.close()
            self._trigger(popup.actions())
        elif self.rng.random() < 0.5:
            self._key(popup)
        else:
            popup.close()

    def _in_dialog(self, dialog):
        self.done[type(dialog).__name__] += 1
        dialog.activateWindow()
        if self.rng.random() < 1 / STEPS_IN_A_DIALOG:
            self._note("close", dialog.windowTitle())
            self.rng.choice([dialog.accept, dialog.reject])()
        else:
            self._use_any_in(dialog)

    def _command(self):
        self.workspace.finish_typing()
        self._trigger([each for menu in self.window.menuBar().actions() for each in menu.menu().actions()])

    def _ask(self):
        """The commands behind which most lies, and which a walk through the menus reaches too seldom."""
        self._select()
        if self.rng.random() < 0.5:
            self._trigger([action(self.window, "Optimise")])
        else:
            self._trigger([action(self.window, text) for text in DIALOGS])

    def _trigger(self, actions):
        while usable := [it for it in actions if it.isEnabled() and it.text() and it.iconText() not in LEFT_ALONE]:
            chosen = self.rng.choice(usable)
            if chosen.menu() is None:
                self._note("action", chosen.iconText())
                chosen.trigger()
                return
            chosen.menu().aboutToShow.emit()
            actions = chosen.menu().actions()

    def _tab(self):
        tabs = self.window.dock_area.tabs
        title = self.rng.choice(tabs.tabs).title
        self._note(title)
        self.window.show_tab(title)

    def _history(self):
        self._note("history")
        self.workspace.finish_typing()
        for _ in range(self.rng.randint(1, 3)):
            self.rng.choice([self.hands.undo_stack.undo, self.hands.undo_stack.redo])()

    def _some_nodes(self, most=1):
        names = list(self.workspace.model.nodes)
        return self.rng.sample(names, min(len(names), self.rng.randint(1, most)))

    def _select(self):
        self._note("select")
        self.hands.view.select(self._some_nodes(3), reveal=True)

    def _rename(self):
        for node_id in self._some_nodes():
            self._note("rename", node_id)
            self.hands.state.edits.rename(node_id, self.rng.choice(ODD_NAMES))

    def _delete(self):
        self._note("delete")
        self.hands.view.select(self._some_nodes())
        self.hands.canvas.offered.delete.trigger()

    def _open_another(self):
        self._note("open")
        self.workspace.document.reset(self.rng.choice(self.models))

    def _draw(self):
        hands, canvas, shown = self.hands, self.hands.canvas, list(self.hands.centres)
        self._note("draw")
        one, other = (self.rng.choice([self._point_in(canvas), *shown]) for _ in range(2))
        gestures = [
            lambda: hands.drop(self.rng.choice(list(NodeTemplate)), self._point_in(canvas)),
            lambda: hands.click(one, self.rng.choice([PLAIN, SHIFT])),
            lambda: hands.drag(one, other),
            lambda: hands.connect(self.rng.choice(shown), other) if shown else None,
            lambda: hands.double_click(hands.at(one)),
            lambda: hands.menu(one),
        ]
        self.rng.choice(gestures)()

    def _key(self, widget=None):
        keys = self.rng.choice(KEYS)
        self._note("key", keys)
        QTest.keySequence(widget or QApplication.focusWidget() or self.hands.canvas, keys)

    def _in_panel(self):
        tab = self.window.dock_area.tabs.currentWidget()
        self._use_any_in(self.rng.choice([tab, tab, tab, self.window.inspector, self.window.inspector, self.window]))

    def _use_any_in(self, parent):
        def usable(widget):
            takes_input = widget.focusPolicy() != Qt.FocusPolicy.NoFocus or isinstance(widget, QAbstractButton)
            own = widget.window() is parent.window() and not isinstance(widget, QScrollArea)
            return takes_input and own and widget.isVisible() and widget.isEnabled()

        if widgets := list(filter(usable, parent.findChildren(QWidget))):
            self._use(self.rng.choice(widgets))

    def _use(self, widget):
        rng = self.rng
        text = rng.choice([*TEXTS, *self._some_nodes(3)])
        self._note(type(widget).__name__, f"{widget.accessibleName() or widget.property('text')} {text!r}")
        widget.setFocus()
        if not shiboken6.isValid(widget):
            return
        if isinstance(widget, QAbstractButton):
            if (menu := getattr(widget, "menu", lambda: None)()) is None:
                widget.click()
            else:
                menu.aboutToShow.emit()
                self._trigger(menu.actions())
        elif isinstance(widget, QComboBox):
            QTest.keySequence(widget, rng.choice(["Up", "Down", "Down", "Home", "End"]))
        elif isinstance(widget, QSpinBox):
            widget.setValue(rng.randint(1, 4))
        elif isinstance(widget, QLineEdit | QPlainTextEdit):
            type_into(widget, text, confirm=rng.random() < 0.7)
        elif isinstance(widget, EditableTable) and widget.grid.rowCount():
            self._edit_table(widget, text)
        else:
            self._click_in(widget)

    def _edit_table(self, table, text):
        row, column = self.rng.randrange(table.grid.rowCount()), self.rng.randrange(table.grid.columnCount())
        table.commit()
        plain = column not in table.read_only and table.itemDelegateForColumn(column) is None
        if plain and row < table.grid.rowCount() and not table.isColumnHidden(column) and self.rng.random() < 0.6:
            go_to_cell(table, row, column)
            QTest.keySequence(table, "F2")
            if table.editor is not None:
                type_into(table.editor, text, confirm=self.rng.random() < 0.8)
        elif self.rng.random() < 0.5:
            paste_into(table, self.rng.choice([text, f"{text}\t99.5\t1\t700", f"{text}\t98\t700"]), row, 0)
        else:
            self._click_in(table)

    def _click_in(self, widget):
        surface = widget.viewport() if isinstance(widget, QAbstractItemView) else widget
        place = self._point_in(surface)
        if isinstance(widget, QAbstractItemView | QTabBar):
            place = QPoint(place.x() // 2, place.y() // 2)
        QTest.mouseMove(surface, place)
        QTest.mouseClick(surface, LEFT, PLAIN, place)
        if shiboken6.isValid(widget) and widget.isVisible() and self.rng.random() < 0.4:
            self._key(widget)

    def _point_in(self, widget):
        return QPoint(*(int(self.rng.random() * side) for side in widget.size().toTuple()))

    def _save_name(self, _parent, _title, _suggestion, patterns):
        return str(self.folder / f"file {self.rng.randint(1, 3)}"), self.rng.choice(patterns.split(";;"))

    def _open_names(self, *_):
        files = [*sorted(self.folder.glob("file*")), *sorted(resource_path("examples", "imports").glob("*.*"))]
        return [str(self.rng.choice(files))], ""


def main(argv):
    first, count, steps = map(int, argv)
    with tempfile.TemporaryDirectory() as folder:
        use_settings_folder(Path(folder))
        create_application()
        for seed in range(first, first + count):
            window = MainWindow()
            window.resize(1280, 720)
            window.show()
            monkey, faults = Monkey(window, seed, Path(tempfile.mkdtemp(dir=folder))), []

            def report(*fault, monkey=monkey, faults=faults):
                faults.append(fault[0].__name__)
                print(*monkey.log[-6:], sep="\n", file=sys.stderr)
                sys.__excepthook__(*fault)

            sys.excepthook = report
            try:
                monkey.run(monkey.models[seed % len(monkey.models)], steps)
            except Exception:
                report(*sys.exc_info())
            print(f"seed {seed}: {len(monkey.log):,} moves, faults: {faults}", flush=True)
            window.confirm_discard = lambda: True
            window.workspace.jobs.close()
            window.close()
            window.deleteLater()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


if __name__ == "__main__":
    main(sys.argv[1:])
