import errno
import os
import threading
from fractions import Fraction

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from a2thos_gui.controller.recent_files import recent_files
from a2thos_gui.formats import model_file
from a2thos_gui.model.graph import Model
from a2thos_gui.ui.features import importing
from a2thos_gui.ui.window import MainWindow
from tests.support import MODELS, known_model
from tests.ui.driving import answering, click, control, press, settle, type_into, wait_until

EXAMPLE = known_model("running-example")


@pytest.fixture
def path(window, tmp_path):
    """Of the file that the window has open."""
    path = tmp_path / "study.a2thos"
    model_file.save(EXAMPLE, path)
    window.open_path(path)
    settle(window)
    return path


def edit(window):
    window.workspace.try_edit("Rename", lambda model: model.replace(name="mine"))


def save_dialog_gives(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))


def test_saving_takes_unconfirmed_text_along(window, path):
    assert (window.windowTitle(), recent_files()) == ("study.a2thos[*] — A²THOS", [path])
    window.workspace.view.select(["FW1"])
    type_into(window.inspector.page.figures.availability, "98", confirm=False)
    press("Ctrl+S")
    assert model_file.load(path).nodes["FW1"].availability == Fraction("0.98")
    assert not window.isWindowModified()
    window.files.storage.check_disk()
    assert window.banner.isHidden()


def test_a_first_save_asks_for_a_name_and_adds_the_extension(window, tmp_path, monkeypatch):
    edit(window)
    assert window.isWindowModified()
    save_dialog_gives(monkeypatch, tmp_path / "v1.2")
    press("Ctrl+S")
    assert model_file.load(tmp_path / "v1.2.a2thos").name == "mine"


def test_an_added_extension_does_not_overwrite_unasked(window, tmp_path, monkeypatch):
    (tmp_path / "old.a2thos").write_text("precious")
    save_dialog_gives(monkeypatch, tmp_path / "old")
    with answering("Cancel"):
        assert not window.files.save()
    assert (tmp_path / "old.a2thos").read_text() == "precious"


@pytest.mark.parametrize(
    ("answer", "closed", "saved"), [("Save", True, True), ("Don't save", True, False), ("Cancel", False, False)]
)
def test_closing_asks_even_about_unconfirmed_text(window, path, answer, closed, saved):
    type_into(window.inspector.settings.name, "mine", confirm=False)
    with answering(answer):
        assert window.close() is closed
    assert (model_file.load(path).name == "mine") is saved


def test_new_and_open_ask_before_discarding(window, path):
    edit(window)
    with answering("Cancel", "Cancel"):
        window.files.new()
        window.open_path(path)
    assert window.workspace.model.name == "mine"
    with answering("Don't save"):
        window.files.new()
    assert (window.workspace.model, window.workspace.document.path) == (Model(), None)


def test_opening_the_open_file_and_answering_save_shows_what_was_saved(window, path):
    edit(window)
    with answering("Save"):
        window.open_path(path)
    assert window.workspace.model.name == model_file.load(path).name == "mine"


@pytest.mark.parametrize(
    ("text", "cause"), [('{"format": "a2thos",', "line 1, column 21: broken JSON"), (None, "cannot be read")]
)
def test_a_bad_file_gets_one_message_and_leaves_the_document(window, path, tmp_path, text, cause):
    edit(window)
    bad = tmp_path / "<b>bad.a2thos"
    if text is not None:
        bad.write_text(text)
    with answering("OK") as texts:
        window.open_path(bad)
    assert f"{bad}: {cause}" in texts[0]
    assert (window.workspace.model.name, window.workspace.document.path) == ("mine", path)


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_failed_save_says_why_keeps_the_old_file_and_stops_the_close(window, path, monkeypatch, code):
    def fail(_descriptor):
        raise OSError(code, os.strerror(code))

    edit(window)
    monkeypatch.setattr(os, "fsync", fail)
    with answering("Save", "Cancel") as texts:
        assert not window.close()
    assert os.strerror(code) in texts[1]
    assert (model_file.load(path), list(path.parent.iterdir())) == (EXAMPLE, [path])
    assert window.workspace.document.modified


def test_a_change_on_disk_is_announced_and_can_be_reloaded_time_after_time(window, path):
    for name in ("theirs", "theirs again"):
        model_file.save(EXAMPLE.replace(name=name), path)
        wait_until(window.banner.isVisible)
        QApplication.processEvents()
        click(control(window.banner, "Reload it"))
        assert (window.workspace.model.name, window.banner.isVisible()) == (name, False)


@pytest.mark.parametrize(("answer", "name"), [("Cancel", "theirs"), ("Overwrite", "mine")])
def test_saving_over_a_change_on_disk_asks(window, path, answer, name):
    edit(window)
    model_file.save(EXAMPLE.replace(name="theirs"), path)
    with answering(answer):
        window.files.save()
    assert model_file.load(path).name == name


def test_a_deleted_file_makes_the_document_unsaved(window, path):
    path.unlink()
    wait_until(window.banner.isVisible)
    assert window.workspace.document.modified
    click(control(window.banner, "Save"))
    assert model_file.load(path) == EXAMPLE


def test_a_large_file_is_read_and_written_off_the_gui_thread(window, tmp_path, monkeypatch):
    path, threads = tmp_path / "large.a2thos", []
    path.write_text(model_file.dumps(EXAMPLE) + " " * 200_000)
    for name in ("load", "save"):
        real = getattr(model_file, name)
        monkeypatch.setattr(
            model_file, name, lambda *it, real=real: threads.append(threading.current_thread()) or real(*it)
        )
    window.open_path(path)
    settle(window)
    assert window.files.save()
    assert window.workspace.model == EXAMPLE
    assert len(threads) == 2
    assert threading.main_thread() not in threads


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")
def test_dropped_models_open_each_in_a_window_and_other_files_are_imported(window, tmp_path, monkeypatch):
    imported, paths = [], [tmp_path / name for name in ("a.a2thos", "b.a2thos", "nodes.csv")]
    monkeypatch.setattr(importing, "import_files", lambda _host, paths: imported.extend(paths))
    for path in paths[:2]:
        model_file.save(EXAMPLE, path)
    paths[2].write_text("name,depends on\nweb,db\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    spot = window.canvas.mapTo(window, QPoint(50, 50))
    drag = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(window.windowHandle(), QDragEnterEvent(spot, *drag))
    QApplication.sendEvent(window.windowHandle(), QDropEvent(QPointF(spot), *drag))
    wait_until(lambda: imported)
    windows = [it for it in QApplication.topLevelWidgets() if isinstance(it, MainWindow)]
    assert {it.workspace.document.path for it in windows} == set(paths[:2])
    assert imported == paths[2:]


def test_a_feature_gets_the_files_that_it_claims_after_the_model_that_came_with_them(window, tmp_path):
    taken, imported = [], []
    window.files.import_wanted.disconnect()
    window.files.import_wanted.connect(imported.extend)
    window.claim_files(lambda path: path.suffix == ".mine", lambda paths: taken.append((paths, window.workspace.model)))
    mine, other = tmp_path / "a.mine", tmp_path / "b.dot"
    for path in (mine, other):
        path.write_text("digraph {}", encoding="utf-8")
    window.files.open_paths([mine, other, MODELS / "quorum.a2thos"])
    settle(window)
    assert (taken, imported) == ([([mine], known_model("quorum"))], [other])
