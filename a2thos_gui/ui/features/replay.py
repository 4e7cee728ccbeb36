"""What happened? Opening outage logs, and the tab that holds them against the promises."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from a2thos_gui.controller.replay import ReplayController
from a2thos_gui.formats.outage_logs.options import LogRequest
from a2thos_gui.ui.feature_host import FeatureHost, Question
from a2thos_gui.ui.widgets.actions import make_action

OUTAGE_LOG = "Outage log"


def install(host: FeatureHost) -> None:
    workspace = host.workspace
    controller = ReplayController(workspace)

    def build() -> QWidget:
        from a2thos_gui.ui.panels.replay.panel import ReplayPanel

        return ReplayPanel(workspace, controller, choose)

    def recognises(path: Path) -> bool:
        from a2thos_gui.formats.outage_logs.recognising import is_outage_log

        return is_outage_log(path)

    def open_logs(paths: Sequence[Path]) -> None:
        """They join the logs that are open."""
        if paths and has_model():
            workspace.finish_typing()
            logs = controller.logs or LogRequest(())
            controller.open(replace(logs, paths=tuple(dict.fromkeys([*logs.paths, *paths]))))
            host.show_tab(OUTAGE_LOG)

    def has_model() -> bool:
        if not workspace.model.nodes:
            workspace.notice.emit("An outage log is held against a model: draw or open one first.")
        return bool(workspace.model.nodes)

    def choose() -> None:
        from a2thos_gui.ui.dialogs.replay.logs import choose_logs

        if has_model():
            open_logs(choose_logs(host.widget))

    tip = "Hold a table of outages, or a Statuspage's incidents.json, against the targets and the SLAs"
    host.add_actions("import", [make_action(host.widget, "Open an outage lo&g…", choose, tip=tip)])
    host.add_tab(OUTAGE_LOG, build, Question.HAPPENED, shown=lambda _: controller.logs is not None)
    host.claim_files(recognises, open_logs)
