"""The outage logs that are open, and their replay through the present model. The logs are not saved with it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from a2thos_gui.controller.engine_query import EngineQuery
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError
from a2thos_gui.formats.outage_logs.options import LogReading, LogRequest
from a2thos_gui.model.graph import Model
from a2thos_gui.model.outages import known_names
from a2thos_gui.model.projections import REPLAY
from a2thos_gui.runtime.control import Control

if TYPE_CHECKING:
    from a2thos_gui.replaying.result import RealOutage, Replay


@dataclass(frozen=True, eq=False)
class ReplayAnswer:
    names: Mapping[str, int]
    """Each name in the logs → its number of outages."""
    notes: tuple[str, ...]
    replay: "Replay | None" = None
    error: str = ""
    """Why there is no replay."""
    unreadable: bool = False
    """The fault lies in reading a file, which the user's answers may mend."""


class ReplayController(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self.logs: LogRequest | None = None
        self.query: EngineQuery[ReplayAnswer] = EngineQuery(workspace, "replay", REPLAY)
        self._timeline: EngineQuery[tuple[RealOutage, ...]] = EngineQuery(workspace, "real outages", REPLAY)
        self._read: dict[object, LogReading] = {}
        """The last reading, under all that it rests on, so that most edits do not read the files again."""
        self.query.changed.connect(self.changed)
        self._timeline.changed.connect(self.changed)
        workspace.document.closing.connect(lambda: self.open(None))

    def open(self, logs: LogRequest | None) -> None:
        """Read these logs afresh; None closes them."""
        self.logs, self._read = logs, {}
        self._timeline.forget()
        self.query.forget()

    def request(self) -> ReplayAnswer | None:
        """For the services, and for the node that the panels are about."""
        if (logs := self.logs) is None:
            return None
        service, read = self._workspace.view.service, self._read
        extra = () if service is None or service in self._workspace.model.services else (service,)

        def work(model: Model, control: Control) -> ReplayAnswer:
            from a2thos_gui.formats.outage_logs.reader import inspect_logs
            from a2thos_gui.replaying.engine import replay

            key = model.time_zone, known_names(model)
            if (reading := read.get(key)) is None:
                reading = inspect_logs(logs.paths, model, logs.options, control)
                read.clear()
                read[key] = reading
            log = reading.log
            if reading.error is not None:
                return ReplayAnswer({}, (), error=str(reading.error), unreadable=True)
            names, nodes = Counter(it.name for it in log.outages), [*model.services, *extra]
            try:
                result = replay(model, log, nodes, first_day=logs.first_day, last_day=logs.last_day, control=control)
            except InputError as error:
                return ReplayAnswer(names, log.notes, error=str(error))
            return ReplayAnswer(names, log.notes, result)

        return self.query.request("Replaying the outage log", work, extra)

    def request_outages(self, answer: ReplayAnswer, node_id: str, period: int) -> "tuple[RealOutage, ...] | None":
        def work(_model: Model, _control: Control) -> "tuple[RealOutage, ...]":
            return () if answer.replay is None else answer.replay.timeline(node_id, period)

        return self._timeline.request("Listing the outages", work, (answer, node_id, period))


def loaded_logs(workspace: Workspace) -> LogRequest | None:
    controller = workspace.findChild(ReplayController)
    return None if controller is None else controller.logs
