"""Importing and exporting foreign formats from the window."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from a2thos_gui.formats.registry import EXPORTS, FORMATS
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import quoted
from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.file_dialogs import Filters, choose_open_paths, choose_save_path
from a2thos_gui.ui.widgets.text import show_error


def install(host: FeatureHost) -> None:
    tip = "Import spreadsheets, draw.io, Mermaid, DOT, Terraform, Docker Compose, Backstage or Open-PSA files"
    choose = partial(_choose_and_import, host)
    host.add_actions(
        "import", [make_action(host.widget, "&Import…", choose, shortcut="Ctrl+Shift+I", icon="import", tip=tip)]
    )
    exports = [
        make_action(host.widget, it.menu_text, partial(_export, host, _filters(it.file_types))) for it in EXPORTS
    ]
    host.add_actions("export", exports)


def _filters(file_types: Mapping[str, Sequence[str]]) -> Filters:
    return {title: [suffix.removeprefix(".") for suffix in suffixes] for title, suffixes in file_types.items()}


def _choose_and_import(host: FeatureHost) -> None:
    filters = _filters({it.title: it.suffixes for it in FORMATS})
    everything = list(dict.fromkeys(extension for extensions in filters.values() for extension in extensions))
    filters = {"All that can be imported": everything, **filters, "Any file": ["*"]}
    import_files(host, choose_open_paths(host.widget, "Import", filters))


def import_files(host: FeatureHost, paths: Sequence[Path]) -> None:
    """Open the preview of importing these files together. Nothing changes until the user accepts it."""
    from a2thos_gui.ui.dialogs.importing.dialog import ImportDialog

    if paths:
        host.workspace.finish_typing()
        ImportDialog(host, paths).open()


def _export(host: FeatureHost, filters: Filters) -> None:
    workspace = host.workspace
    model, source = workspace.model, workspace.document.path
    if not (model.nodes or model.catalogues):
        workspace.notice.emit("There is nothing to export yet: draw or import a model first.")
        return
    name = f"{source.stem if source else model.name[:80] or 'Untitled'}.{next(iter(filters.values()))[0]}"
    if (path := choose_save_path(host.widget, "Export", name, filters)) is None:
        return

    def work(control: Control) -> list[str]:
        from a2thos_gui.estimates.figures import without_failing_estimates
        from a2thos_gui.formats.exporting import write_model
        from a2thos_gui.reporting.destination import check_output

        check_output(path, source)
        sound, failures = without_failing_estimates(model, control)
        unknown = [
            f"the estimate of {quoted(it)} has no answer, so its figure is written as not known" for it in failures
        ]
        return [*write_model(sound, path, control), *unknown]

    def done(losses: list[str]) -> None:
        if losses:
            lines = "".join(f"\n\n• {loss[0].upper()}{loss[1:]}." for loss in losses)
            show_error(host.widget, "Exported", f"{path.name} is saved, but does not hold all of the model.{lines}")
        else:
            workspace.notice.emit(f"The model is exported as {path.name}.")

    on_error = partial(show_error, host.widget, "The model was not exported")
    workspace.jobs.start(f"export to {path}", "Exporting", work, done, on_error=on_error, lasting=True)
