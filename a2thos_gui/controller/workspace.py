"""Everything that one window works on."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from a2thos_gui.controller.document import Document
from a2thos_gui.controller.jobs import Jobs
from a2thos_gui.controller.live_results import LiveResults
from a2thos_gui.controller.view_state import ViewState
from a2thos_gui.errors import InputError
from a2thos_gui.model.choice import Choice, apply_choice
from a2thos_gui.model.graph import Model


class Workspace(QObject):
    """The document with its jobs, view state and live results. Panels talk to each other only through it."""

    notice = Signal(str)
    """Plain text that the window shows without interrupting, such as why an edit was refused."""
    typing_ends = Signal()
    """Editors are to commit what has been typed into them."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.jobs = Jobs(self)
        self.view = ViewState(self.document)
        self.results = LiveResults(self.document, self.jobs)
        self.jobs.failed.connect(self.notice)
        self.document.closing.connect(self.jobs.discard)

    @property
    def model(self) -> Model:
        return self.document.model

    def finish_typing(self) -> None:
        """Have whatever is typed but not yet confirmed applied to the model."""
        self.typing_ends.emit()

    def try_edit(self, label: str, change: Callable[[Model], Model]) -> bool:
        """Make a change as one undo step, or say why it is refused."""
        try:
            self.document.edit(label, change(self.model))
        except InputError as error:
            self.notice.emit(str(error))
            return False
        return True

    def apply_choice(self, choice: Choice) -> None:
        """Make a choice today's contracts, as one undo step."""
        self.try_edit("Apply choice", lambda model: apply_choice(model, choice))
        self.view.show_preview(None)

    def apply_preview(self) -> None:
        if (preview := self.view.preview) is not None and preview.choice is not None:
            self.apply_choice(preview.choice)
