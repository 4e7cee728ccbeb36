"""The document's file: reading it, writing it, and noticing when another program changes it."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal

from a2thos_gui.controller.document import Document
from a2thos_gui.controller.jobs import Jobs
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Control

_BYTES_READ_AT_ONCE = 100_000
_SETTLE_MILLISECONDS = 200


class FileStamp(NamedTuple):
    """What tells one version of a file from the next."""

    modified_ns: int
    size: int


class LoadedModel(NamedTuple):
    """A model that has been read, and the version of the file that it came from, if any."""

    model: Model
    path: Path | None = None
    stamp: FileStamp | None = None


def stamp_of(path: Path | None) -> FileStamp | None:
    """None where there is no such file."""
    try:
        status = None if path is None else path.stat()
    except OSError:
        return None
    return None if status is None else FileStamp(status.st_mtime_ns, status.st_size)


class Storage(QObject):
    disk_changed = Signal()
    """The file is no longer the one that was opened or saved here. Sent once for each version."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document = document
        self._jobs = jobs
        self._saving = False
        self._last_seen: FileStamp | None = None
        self.stamp: FileStamp | None = None
        """The stamp of the version that was last opened or saved here."""
        # Other programs save in several steps, so wait for the last.
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._settle.timeout.connect(self.check_disk)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(lambda _name: self._settle.start())
        document.replaced.connect(lambda: self._set_stamp(stamp_of(document.path)))

    @property
    def changed_on_disk(self) -> bool:
        """Whether saving would overwrite someone else's work."""
        return stamp_of(self._document.path) not in (None, self.stamp)

    def read(self, path: Path, on_done: Callable[[LoadedModel], None], on_error: Callable[[str], None]) -> None:
        """Read a model without touching the document: a small one at once, and a large one on a worker."""
        stamp = stamp_of(path)

        def work(control: Control) -> LoadedModel:
            model = model_file.load(path)
            control.check()
            return LoadedModel(model, path, stamp)

        if stamp is not None and stamp.size > _BYTES_READ_AT_ONCE:
            self._jobs.start("open", f"Opening {path.name}", work, on_done, on_error=on_error)
            return
        self._jobs.discard("open")
        try:
            opened = work(Control())
        except InputError as error:
            on_error(str(error))
        else:
            on_done(opened)

    def show(self, opened: LoadedModel, *, modified: bool = False) -> None:
        """Make it the open document."""
        self._document.reset(opened.model, opened.path, modified=modified)
        self._set_stamp(opened.stamp)
        self.check_disk()

    def save(self, path: Path) -> str | None:
        """Write the document. Returns None, or why it failed, in which case the old file is still whole."""
        model = self._document.model

        def work(_control: Control) -> None:
            try:
                model_file.save(model, path)
            except OSError as error:
                raise InputError(error.strerror or str(error), file=str(path)) from error

        self._saving = True
        failure = self._jobs.wait_for("save", f"Saving {path.name}", work)
        self._saving = False
        if failure is None:
            self._document.mark_saved(model, path)
            self._set_stamp(stamp_of(path))
        return failure

    def check_disk(self) -> None:
        if not self._saving and (stamp := stamp_of(self._document.path)) != self._last_seen:
            self._last_seen = stamp
            self._watch()
            if stamp is None:
                # The document is now the only copy, so it must not close without a question.
                self._document.undo_stack.resetClean()
            if stamp != self.stamp:
                self.disk_changed.emit()

    def _set_stamp(self, stamp: FileStamp | None) -> None:
        self.stamp = self._last_seen = stamp
        self._watch()

    def _watch(self) -> None:
        # A file that was replaced is another file to the watcher.
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        if self._last_seen is not None:
            self._watcher.addPath(str(self._document.path))
