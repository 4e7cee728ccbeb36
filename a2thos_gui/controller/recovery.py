"""A journal of unsaved work, from which it is recovered after the process has died.

Each window keeps `<id>.journal` (a line of JSON about the document, then the model file) while it has unsaved changes,
and holds `<id>.lock`. A journal whose lock can be taken has lost its process.
"""

import json
import threading
import uuid
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QSettings, QTimer, Signal

from a2thos_gui.controller.document import Document
from a2thos_gui.controller.jobs import Jobs
from a2thos_gui.controller.storage import FileStamp, LoadedModel, Storage
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.files import naming_file, write_atomically
from a2thos_gui.runtime.control import Control

_SUFFIX = ".journal"
_DELAY_MILLISECONDS = 250
_NODES_PER_FURTHER_MILLISECOND = 4
"""Writing a large model takes time from the engines, so it is done less often."""


def recovery_folder() -> Path:
    return Path(QSettings().fileName()).parent / "recovery"


class JournalFile:
    """One journal and its lock."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # Stale only once its process has gone, however old.
        self._writing = threading.Lock()

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        """Unlock the journal but keep it, so that the next start offers it again."""
        self._lock.unlock()

    def delete(self) -> None:
        with self._writing, suppress(OSError):
            self.path.unlink()
        self.release()

    def write(self, state: LoadedModel, control: Control) -> None:
        about = {"path": state.path and str(state.path), "stamp": state.stamp, "name": state.model.name}
        data = f"{json.dumps(about)}\n{model_file.dumps(state.model)}".encode()
        with self._writing:
            control.check()  # A cancelled write must not bring back a journal that was deleted.
            write_atomically(self.path, data)

    def read(self) -> LoadedModel:
        with naming_file(self.path):
            try:
                first_line, _, text = self.path.read_text(encoding="utf-8").partition("\n")
                about = json.loads(first_line)
                path, stamp = about["path"] and Path(about["path"]), about["stamp"] and FileStamp(*about["stamp"])
            except (OSError, ValueError, TypeError, KeyError) as error:
                raise InputError("this record of unsaved work is damaged") from error
            return LoadedModel(model_file.loads(text), path, stamp)

    def describe(self) -> str:
        """Which document it holds, and from when."""
        try:
            with self.path.open(encoding="utf-8") as file:
                about = json.loads(file.readline())
            name = about["path"] or about["name"] or "An untitled model"
            return f"{name}, last changed {datetime.fromtimestamp(self.path.stat().st_mtime):%d %b %Y, %H:%M}"
        except (OSError, ValueError, TypeError, KeyError):
            return str(self.path)


def abandoned_journals() -> Iterator[JournalFile]:
    """The journals whose processes have died, each claimed: delete it, release it or have a `Journal` adopt it."""
    for path in sorted(recovery_folder().glob(f"*{_SUFFIX}")):
        journal = JournalFile(path)
        if journal.claim():
            if path.exists():
                yield journal
            else:
                journal.release()


class Journal(QObject):
    """Autosaves the document to its `JournalFile` shortly after each edit, and deletes that once all is saved."""

    failed = Signal(str)

    def __init__(self, document: Document, storage: Storage) -> None:
        super().__init__(document)
        self._document = document
        self._storage = storage
        self._file = JournalFile(recovery_folder() / f"{uuid.uuid4().hex}{_SUFFIX}")
        self._failing = False
        self._closed = False
        # Jobs of its own, which the status bar does not show and Cancel does not stop.
        self._jobs = Jobs(self)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        document.changed.connect(self._follow)
        document.status_changed.connect(self._follow)

    def adopt(self, journal: JournalFile) -> None:
        """Carry on in a recovered journal, so that there is no moment when the work is in none."""
        self._clear()
        self._file = journal

    def close(self) -> None:
        """The user has saved the work, or let it go."""
        self._closed = True
        self._clear()

    def _follow(self) -> None:
        if not self._timer.isActive() and not self._closed:
            delay = len(self._document.model.nodes) // _NODES_PER_FURTHER_MILLISECOND + _DELAY_MILLISECONDS
            self._timer.start(delay if self._document.modified else 0)

    def _write(self) -> None:
        if not self._document.modified:
            self._clear()
        elif not self._jobs.idle:
            # Starting over would stop the write under way, and steady editing could then starve them all.
            self._follow()
        else:
            with suppress(OSError):
                self._file.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._file.claim()
            work = partial(
                self._file.write, LoadedModel(self._document.model, self._document.path, self._storage.stamp)
            )
            self._jobs.start("journal", "Keeping a copy", work, self._written, on_error=self._fail)

    def _clear(self) -> None:
        self._timer.stop()
        self._jobs.discard()
        self._file.delete()

    def _written(self, _nothing: None) -> None:
        self._failing = False

    def _fail(self, cause: str) -> None:
        if not self._failing:
            self.failed.emit(f"Unsaved work could not be recovered after a crash, so save often. {cause}")
        self._failing = True
