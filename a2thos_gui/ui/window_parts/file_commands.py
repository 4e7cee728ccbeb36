"""New, Open, Save and recovery, with the questions that keep work from being lost."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.examples import Example
from a2thos_gui.controller.recent_files import forget_file, remember_file
from a2thos_gui.controller.recovery import Journal, JournalFile
from a2thos_gui.controller.storage import LoadedModel, Storage, stamp_of
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.formats.model_file import SUFFIX
from a2thos_gui.model.graph import Model
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.widgets.file_dialogs import choose_open_paths, choose_save_path
from a2thos_gui.ui.widgets.text import ask, show_error
from a2thos_gui.ui.window_parts.notices import WarningBanner

_MODELS = {"A²THOS models": [SUFFIX[1:]]}


class FileCommands(QObject):
    open_elsewhere = Signal(Path)
    """One of several models opened at once, which needs a window of its own."""
    tab_wanted = Signal(str)
    import_wanted = Signal(list)

    def __init__(
        self, window: QWidget, workspace: Workspace, banner: WarningBanner, unapplied: Callable[[], list[str]]
    ) -> None:
        """`unapplied` gives the nodes for which typed text has not reached the model."""
        super().__init__(window)
        self._window = window
        self._workspace = workspace
        self._document = workspace.document
        self._banner = banner
        self._unapplied = unapplied
        self.claims: list[tuple[Callable[[Path], bool], Callable[[list[Path]], object]]] = []
        """For each feature that reads files of its own: how it recognises one, and how it takes them."""
        self.storage = Storage(workspace.document, workspace.jobs)
        self.journal = Journal(workspace.document, self.storage)
        self.journal.failed.connect(workspace.notice)
        self.storage.disk_changed.connect(self._warn_of_disk)
        self._document.closing.connect(banner.hide)

    @property
    def title(self) -> str:
        path = self._document.path
        return path.name if path is not None else self._document.model.name or "Untitled"

    def confirm_discard(self) -> bool:
        """Offer to save any changes. Returns False if the document is to stay open."""
        self._workspace.finish_typing()
        if node_ids := self._unapplied():
            question = f"{_not_in_model(node_ids)} It will be lost."
            if ask(self._window, "Unfinished typing", question, "Discard it", cancel="Keep editing") is None:
                self._workspace.view.select(node_ids[:1], reveal=True)
                return False
        if not self._document.modified:
            return True
        question = f'Save the changes to "{self.title}"?\n\nIf you do not, they will be lost.'
        answer = ask(self._window, "Unsaved changes", question, "Save", "Don't save")
        return self.save() if answer == "Save" else answer is not None

    def new(self) -> None:
        if self.confirm_discard():
            self._document.reset(Model())

    def choose_and_open(self) -> None:
        self.open_paths(choose_open_paths(self._window, "Open", _MODELS | {"Any file, to import": ["*"]}))

    def open_paths(self, paths: Sequence[Path]) -> None:
        """Open the model files. Then hand the rest to the features that claim them, or else to the importer."""
        models = [path for path in paths if _is_model_file(path)]
        for path in models[1:]:
            self.open_elsewhere.emit(path.absolute())
        others = [path for path in paths if path not in models]
        if models:
            self._read(models[0].absolute(), partial(self._show, others=others))
        else:
            self._hand_over(others)

    def open_example(self, example: Example) -> None:
        def show(opened: LoadedModel) -> None:
            if self.confirm_discard():
                self.storage.show(LoadedModel(opened.model))
                self._hand_over(example.companions)
                if example.tab:
                    self.tab_wanted.emit(example.tab)

        self._read(example.path, show)

    def save(self) -> bool:
        self._workspace.finish_typing()
        path = self._document.path
        if path is None:
            return self.save_as()
        if self.storage.changed_on_disk:
            question = (
                f'"{path.name}" has changed on disk since it was opened here. Saving would overwrite that change.'
            )
            answer = ask(self._window, "Changed on disk", question, "Save as…", "Overwrite")
            if answer != "Overwrite":
                return answer is not None and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        self._workspace.finish_typing()
        path = choose_save_path(self._window, "Save as", self._document.path or self.title + SUFFIX, _MODELS)
        return path is not None and self._write(path)

    def recover(self, journal: JournalFile) -> None:
        read: list[LoadedModel] = []
        failure = self._workspace.jobs.wait_for("open", "Recovering", lambda _control: read.append(journal.read()))
        if failure is None:
            self.journal.adopt(journal)
            self.storage.show(read[0], modified=True)
        else:
            journal.release()
            show_error(self._window, "Cannot recover", failure)

    def _read(self, path: Path, on_done: Callable[[LoadedModel], None]) -> None:
        self.storage.read(path, on_done, partial(self._refuse, path))

    def _refuse(self, path: Path, message: str) -> None:
        if stamp_of(path) is None:
            forget_file(path)
        show_error(self._window, "Cannot open", message)

    def _hand_over(self, paths: Sequence[Path]) -> None:
        for recognises, take in self.claims:
            if claimed := [path for path in paths if recognises(path)]:
                paths = [path for path in paths if path not in claimed]
                take(claimed)
        if paths:
            self.import_wanted.emit(list(paths))

    def _show(self, opened: LoadedModel, others: Sequence[Path] = ()) -> None:
        if not self.confirm_discard():
            return
        if opened.path is not None:
            remember_file(opened.path)
            if stamp_of(opened.path) != opened.stamp and not self._document.modified:
                # The answer was to save, and into the very file that had just been read.
                self._read(opened.path, partial(self._show, others=others))
                return
        self.storage.show(opened)
        self._hand_over(others)

    def _write(self, path: Path) -> bool:
        if (failure := self.storage.save(path)) is None:
            remember_file(path)
            self._banner.hide()
            if node_ids := self._unapplied():
                self._workspace.notice.emit(f"Saved. {_not_in_model(node_ids)}")
            return True
        text = f"The model was not saved.\n\n{failure}\n\nYour changes are still here, and no file has been changed."
        return ask(self._window, "Cannot save", text, "Save elsewhere…") is not None and self.save_as()

    def _warn_of_disk(self) -> None:
        if self.storage.changed_on_disk:
            text = f'"{self.title}" has been changed by another program.'
            self._banner.warn(text, {"Reload it": self._reload, "Keep mine": self._keep_mine})
        else:
            text = f'"{self.title}" has been deleted or moved. Save to write it again.'
            self._banner.warn(text, {"Save": self.save, "Dismiss": self._banner.hide})

    def _keep_mine(self) -> None:
        self._document.undo_stack.resetClean()
        self._banner.hide()

    def _reload(self) -> None:
        def show(opened: LoadedModel) -> None:
            self._workspace.finish_typing()
            question = "Reloading will discard the changes that you have not saved."
            if not self._document.modified or ask(self._window, "Reload", question, "Discard and reload"):
                self.storage.show(opened)

        if self._document.path is not None:
            self._read(self._document.path, show)


def _not_in_model(node_ids: list[str]) -> str:
    return f"What you typed for {listed(node_ids)} is unfinished or cannot be read, so it is not in the model."


def _is_model_file(path: Path) -> bool:
    if path.suffix.lower() == SUFFIX:
        return True
    from a2thos_gui.formats.opening import is_model_file

    return is_model_file(path)
