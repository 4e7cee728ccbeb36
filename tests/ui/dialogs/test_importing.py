from fractions import Fraction

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from a2thos_gui.formats.opening import read_model
from a2thos_gui.ui.dialogs.importing.dialog import ImportDialog
from a2thos_gui.ui.features.importing import import_files
from tests.formats.importing_support import EXAMPLES, SAMPLES, needs, written
from tests.formats.spreadsheets.sheet_support import AS_KEPT
from tests.support import known_model
from tests.ui.driving import action, answering, click, control, load, settle, wait_until


def shown(window):
    wait_until(lambda: isinstance(QApplication.activeModalWidget(), ImportDialog))
    settle(window)
    return QApplication.activeModalWidget()


def preview(window, *paths):
    import_files(window, paths)
    return shown(window)


def tick(window, dialog, text):
    QTest.mouseClick(control(dialog, text), Qt.MouseButton.LeftButton, pos=QPoint(8, 8))
    settle(window)


def notes(dialog):
    return control(dialog, "What was read and skipped").toPlainText()


def test_file_import_previews_and_the_direction_can_be_switched(window, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(EXAMPLES / "compose.yaml")], ""))
    action(window, "Import…").trigger()
    dialog = shown(window)
    assert "5 services, 6 dependencies" in notes(dialog)
    assert ["proxy", "not known", "", "storefront, checkout"] in control(dialog, "Nodes to import").texts()
    assert not window.workspace.model.nodes
    tick(window, dialog, "B needs A")
    QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert needs(window.workspace.model)["cache"] == ["checkout", "storefront"]
    assert (window.workspace.document.modified, window.workspace.document.path) == (True, None)


def test_a_dropped_file_is_previewed_and_escape_changes_nothing(window):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(SAMPLES / "office.drawio")])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(5, 5), *how))
    QApplication.sendEvent(window, QDropEvent(QPointF(5, 5), *how))
    dialog = shown(window)
    assert "Left out 1 shape" in notes(dialog)
    assert "Café <uplink>" in notes(dialog)
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert QApplication.activeModalWidget() is None
    assert not window.workspace.model.nodes


def test_relation_types_are_mapped_and_cycles_merged_only_when_asked(window):
    dialog = preview(window, SAMPLES / "relations.csv")
    assert "Directory → DNS → Directory" in notes(dialog)
    assert not control(dialog, "Import").isEnabled()
    QTest.keyClick(control(dialog, "Meaning of Hosted on::Hosts"), Qt.Key.Key_Home)
    tick(window, dialog, "Merge each cycle's nodes into one that needs them all")
    click(control(dialog, "Import"))
    assert needs(window.workspace.model)["app01"] == ["Directory", "esx01"]


def test_a_merge_is_one_undo_step_and_keeps_positions(window, tmp_path):
    load(window, known_model("running-example").replace(layout={"FW1": (30.0, 40.0)}))
    before, stack = window.workspace.model, window.workspace.document.undo_stack
    dialog = preview(window, *written(tmp_path, {"new.csv": "name,depends on,availability\nFW1,Power,99.99%\n"}))
    assert "the model's are kept" in notes(dialog)
    tick(window, dialog, "Take its figures (1 node)")
    click(control(dialog, "Import"))
    settle(window)
    model = window.workspace.model
    assert (model.nodes["FW1"].availability, model.nodes["FW1"].depends_on) == (Fraction("0.9999"), ("Power",))
    assert (model.layout["FW1"], stack.count(), stack.undoText()) == ((30, 40), 1, "Import new.csv")
    stack.undo()
    assert window.workspace.model == before


def test_a_new_model_asks_before_it_discards_unsaved_work(window):
    window.workspace.document.edit("Draw", known_model("quorum"))
    dialog = preview(window, EXAMPLES / "compose.yaml")
    tick(window, dialog, "Start a new model")
    with answering("Cancel"):
        click(control(dialog, "Import"))
    assert dialog.isVisible()
    assert window.workspace.model.nodes == known_model("quorum").nodes
    click(control(dialog, "Cancel"))


def test_a_refusal_names_the_cell_and_offers_its_remedy(window, tmp_path):
    (path,) = written(tmp_path, {"prices.csv": "level,availability,unix\ngold,99%,1.400\n"})
    dialog = preview(window, path)
    assert 'Cell C2: "1.400" is ambiguous' in notes(dialog)
    assert not control(dialog, "Import").isEnabled()
    QTest.keyClick(control(dialog, "Decimal mark in prices"), Qt.Key.Key_Down)
    settle(window)
    assert control(dialog, "Prices to import").texts()[1] == ["unix", "gold", "99%", "1", "1,400"]
    path.write_text("level,availability,unix\ngold,99%,1500\n")
    click(control(dialog, "Read again"))
    settle(window)
    click(control(dialog, "Import"))
    assert window.workspace.model.catalogues["unix"].levels[0].unit_price() == 1500


@pytest.mark.parametrize(
    ("text", "name", "loses"),
    [
        ("Spreadsheet…", "m.xlsx", False),
        ("Fault trees (Open-PSA)…", "m.xml", True),
        ("Graphviz graph (DOT)…", "m.dot", True),
    ],
)
def test_file_export_writes_and_says_what_is_lost(window, tmp_path, monkeypatch, text, name, loses):
    load(window, known_model("running-example"))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / name), ""))
    with answering(*["OK"] * loses) as messages:
        action(window, text).trigger()
        settle(window)
    assert ["no place for prices" in message for message in messages] == [True] * loses
    assert needs(read_model([tmp_path / name]).model) == needs(window.workspace.model)


def choose(window, box, label):
    """Pick from a drop-down list with the mouse."""
    click(box)
    view = box.view()
    index = view.model().index(box.findText(label), 0)
    view.scrollTo(index)
    QTest.mouseMove(view.viewport(), view.visualRect(index).center())
    QTest.keyClick(view, Qt.Key.Key_Return)
    settle(window)
    assert box.currentText() == label


def test_a_table_in_any_language_is_imported_by_saying_what_its_columns_hold(window, tmp_path):
    dialog = preview(window, *written(tmp_path, {"t.csv": "Όνομα;Χρειάζεται;Λεπτά\nshop;<b>db</b>;432\n"}))
    assert not control(dialog, "Import").isEnabled()
    assert control(dialog, "Cells of the table").item(2, 1).text() == "<b>db</b>"
    for column, role in zip("ABC", ("Name", "Depends on", "Availability"), strict=True):
        choose(window, control(dialog, f"What column {column} holds"), role)
    choose(window, control(dialog, "Unit of column C"), "minutes down")
    click(control(dialog, "Import"))
    shop = window.workspace.model.nodes["shop"]
    assert (shop.depends_on, shop.availability) == (("<b>db</b>",), Fraction("0.99"))


def test_the_guess_is_shown_with_its_doubt_and_can_be_changed_by_key(window):
    dialog = preview(window, AS_KEPT / "upstream.csv")
    box = control(dialog, "What column B holds")
    assert (box.currentText(), notes(dialog).startswith("Doubts")) == ("Depends on", True)
    box.setFocus()
    QTest.keyClick(box, Qt.Key.Key_Down)
    settle(window)
    assert (box.currentText(), dialog.focusWidget()) == ("Used by", box)
    assert "is read as" not in notes(dialog)
    click(control(dialog, "Import"))
    assert needs(window.workspace.model)["Web"] == ["Shop"]


def test_hidden_rows_can_be_read_and_a_sheet_left_out(window):
    dialog = preview(window, AS_KEPT / "looks.xlsx")
    choose(window, control(dialog, "Table"), "Prices (2 of 3)")
    choose(window, control(dialog, "Headings"), "Leave this sheet out")
    tick(window, dialog, "Read them too")
    click(control(dialog, "Import"))
    assert ("Tape" in window.workspace.model.nodes, window.workspace.model.catalogues) == (True, {})


def test_mixed_periods_are_converted_on_request(window):
    dialog = preview(window, AS_KEPT / "mixed-pt.csv")
    choose(window, control(dialog, "Period of the prices"), "Convert to: per month")
    assert [row[-1] for row in control(dialog, "Prices to import").texts()[1:]] == ["100 EUR", "200 EUR"]
    click(control(dialog, "Cancel"))
