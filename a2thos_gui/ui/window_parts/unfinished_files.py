"""Closing a window while it is still writing a file."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from a2thos_gui.controller.jobs import Jobs


def wait_for_files(window: QWidget, jobs: Jobs) -> bool:
    """Wait until every export is written, or the user gives it up. Returns False if the window is to stay open.

    It stays open after an export that fails, so that the user can try again.
    """
    if not (titles := jobs.lasting_titles):
        return True
    work = "\n".join(f"{title}…" for title in titles)
    text = f"{work}\n\nThe window will close when this is done. If you stop it, the file is not written."
    box = QMessageBox(window, icon=QMessageBox.Icon.Information, textFormat=Qt.TextFormat.PlainText, text=text)
    box.setWindowTitle("Still writing a file")
    stop = box.addButton("Stop it and close", QMessageBox.ButtonRole.DestructiveRole)
    stay = box.addButton("Keep the window open", QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(stay)

    def close_when_written() -> None:
        if not jobs.lasting_titles:
            box.accept()

    def stay_open() -> None:
        stay.click()

    jobs.activity_changed.connect(close_when_written)
    jobs.lasting_failed.connect(stay_open)
    box.exec()
    jobs.activity_changed.disconnect(close_when_written)
    jobs.lasting_failed.disconnect(stay_open)
    box.deleteLater()
    return box.clickedButton() is stop or (box.clickedButton() is not stay and not jobs.lasting_titles)
