from collections import Counter

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog, QLabel

from a2thos_gui.model.edits.references import rename_node
from a2thos_gui.ui.dialogs import manual
from a2thos_gui.ui.widgets.results.table import ResultsTable
from tests.support import known_model
from tests.ui.driving import action, activate, load, press


def test_the_manual_follows_links_and_shows_pictures(window, tmp_path, monkeypatch):
    (tmp_path / "images").mkdir()
    picture = QImage(1600, 400, QImage.Format.Format_RGB32)
    picture.fill(0)
    picture.save(str(tmp_path / "images" / "wide.png"))
    (tmp_path / "index.md").write_text("# Contents\n\n[Far down](page.md#its-end)", encoding="utf-8")
    page = "# Page\n\n![A picture](images/wide.png)\n\n" + "Words.\n\n" * 99 + "## It's `end`\n\n| a |\n| - |\n| ² |"
    (tmp_path / "page.md").write_text(page, encoding="utf-8")
    monkeypatch.setattr(manual, "resource_path", lambda _folder, name: tmp_path / name)
    press("F1")
    pages = window.findChild(manual.Manual).pages
    activate(pages.window())
    pages.setFocus()
    QTest.keyClick(pages, Qt.Key.Key_Tab)
    QTest.keyClick(pages, Qt.Key.Key_Return)
    assert "²" in pages.toPlainText()
    assert "|" not in pages.toPlainText()
    assert pages.verticalScrollBar().value() > 0
    assert (
        pages.document().resource(QTextDocument.ResourceType.ImageResource.value, QUrl("images/wide.png")).width()
        == 800
    )
    pages.backward()
    assert pages.toPlainText().startswith("Contents")


def test_the_shortcuts_are_listed_and_no_two_are_the_same(window):
    action(window, "Keyboard shortcuts").trigger()
    rows = window.findChild(QDialog).findChild(ResultsTable).texts()
    assert ["File", "Save", "Ctrl+S"] in rows
    assert ["View", "Go to > Next panel", "F6"] in rows
    in_menus = [
        key for where, _, keys in rows[1:] if where not in ("Canvas", "Fields", "Tables") for key in keys.split(", ")
    ]
    assert [key for key, count in Counter(in_menus).items() if count > 1] == []


def test_about_states_the_assumptions(window):
    action(window, "About A²THOS").trigger()
    assert any("failover is instant" in label.text() for label in window.findChild(QDialog).findChildren(QLabel))


def test_the_shortcuts_keep_their_plain_names_while_the_menus_change(window):
    def listed():
        action(window, "Keyboard shortcuts").trigger()
        return window.findChildren(QDialog)[-1].findChild(ResultsTable).texts()

    load(window, known_model("running-example"))
    plain = listed()
    for name in ("FW1", "FW2"):
        window.workspace.try_edit("Rename", lambda model, name=name: rename_node(model, name, name.lower()))
    window.workspace.document.undo_stack.undo()
    window.workspace.view.isolate("Service1")
    assert listed() == plain
    assert ["Edit", "Redo", "Ctrl+Shift+Z, Ctrl+Y"] in plain
