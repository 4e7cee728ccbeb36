"""Exporting the report from the window."""

from functools import partial

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from a2thos_gui.controller.replay import loaded_logs
from a2thos_gui.runtime.control import Control
from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.file_dialogs import choose_save_path
from a2thos_gui.ui.widgets.text import show_error


def install(host: FeatureHost) -> None:
    tip = "Write the report as HTML or PDF, or its tables as XLSX or CSV"
    action = make_action(host.widget, "&Report…", partial(_export, host), shortcut="Ctrl+R", icon="report", tip=tip)
    host.add_actions("export", [action])
    host.add_tool(action)


def _export(host: FeatureHost) -> None:
    from a2thos_gui.ui.dialogs.report import ReportDialog

    workspace = host.workspace
    model, source = workspace.model, workspace.document.path
    if not model.nodes:
        workspace.notice.emit("There is nothing to report yet: draw or import a model first.")
        return
    dialog = ReportDialog(
        host.widget, model, model.name or (source.stem if source else "Untitled"), loaded_logs(workspace)
    )
    accepted = dialog.exec()
    request, file_format, show_afterwards = dialog.request, dialog.file_format, dialog.opens_afterwards
    filters = dialog.filters
    dialog.deleteLater()
    if not accepted:
        return
    name = f"{source.stem if source else request.title[:80]} report.{file_format}"
    if (path := choose_save_path(host.widget, "Save the report", name, filters)) is None:
        return

    def work(control: Control) -> None:
        from a2thos_gui.estimates.figures import without_failing_estimates
        from a2thos_gui.reporting.destination import check_output
        from a2thos_gui.reporting.saving import save_report
        from a2thos_gui.ui.printing.report_pdf import report_pdf

        for read in (source, *(request.logs.paths if request.logs else ())):
            check_output(path, read)
        save_report(without_failing_estimates(model, control)[0], request, path, control, report_pdf)

    def done(_nothing: None) -> None:
        workspace.notice.emit(f"The report is saved as {path.name}.")
        if show_afterwards:
            QDesktopServices.openUrl(QUrl.fromLocalFile(path))

    on_error = partial(show_error, host.widget, "The report was not saved")
    workspace.jobs.start(f"export to {path}", "Making the report", work, done, on_error=on_error, lasting=True)
