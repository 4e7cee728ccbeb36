"""From the files of a log to its replay. The reader and the engine do not know each other."""

from collections.abc import Iterable

from a2thos_gui.formats.outage_logs.options import LogRequest
from a2thos_gui.formats.outage_logs.reader import read_logs
from a2thos_gui.model.graph import Model
from a2thos_gui.replaying.engine import replay
from a2thos_gui.replaying.result import Replay
from a2thos_gui.runtime.control import Control


def replay_files(model: Model, request: LogRequest, control: Control, nodes: Iterable[str] | None = None) -> Replay:
    log = read_logs(request.paths, model, request.options, control)
    return replay(model, log, nodes, first_day=request.first_day, last_day=request.last_day, control=control)
