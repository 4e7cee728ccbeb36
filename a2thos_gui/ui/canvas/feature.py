"""Puts the canvas's commands into the window's menus and toolbar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QComboBox, QMenu

from a2thos_gui.controller.view_state import ColourBy
from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.report.palette import LIGHT
from a2thos_gui.ui.canvas.painting.faces import Faces
from a2thos_gui.ui.canvas.scene import Scene
from a2thos_gui.ui.canvas.view import CanvasView
from a2thos_gui.ui.shell import Shell
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.file_dialogs import choose_save_path

_SHORT_NAMES = {ColourBy.VERDICT: "verdict", ColourBy.GUARANTEE: "guarantee", ColourBy.CONTRIBUTION: "downtime"}


def install(shell: Shell, view: CanvasView) -> None:
    offered = view.offered
    shell.add_actions("edit", [offered.cut, offered.copy, offered.paste, offered.duplicate, offered.delete])
    shell.add_actions("edit", [offered.rename, offered.gate, offered.select_all])
    for group in (offered.adding.values(), offered.connecting, offered.grouping):
        shell.add_actions("insert", group)
    shell.add_actions("arrange", [offered.arrange, *offered.lining_up])
    shell.add_actions("arrange", [_switch(view, "Snap to a &grid", "grid", view.stage.show_grid, default=False)])
    shell.add_actions("view", offered.zooming)
    menu, box = _colour_choosers(view)
    legend = _switch(view, "&Legend", "legend", view.corners.show_legend, default=True)
    mini_map = _switch(view, "&Mini-map", "mini-map", view.corners.show_map, default=True)
    shell.add_actions("view", [offered.isolate, menu.menuAction(), legend, mini_map])
    export = make_action(view, "&Drawing…", partial(_export, view), tip="Save the drawing as SVG, PNG or PDF")
    shell.add_actions("export", [export])
    for tool in (
        *(offered.adding[kind] for kind in (NodeTemplate.AND, NodeTemplate.OR, NodeTemplate.K_OF_N)),
        offered.arrange,
        offered.fit,
    ):
        shell.add_tool(tool)
    shell.add_tool(box)


def _switch(view: CanvasView, text: str, key: str, apply: Callable[[bool], None], *, default: bool) -> QAction:
    """A setting that is remembered from one run to the next."""

    def toggled(on: bool) -> None:
        QSettings().setValue(f"canvas/{key}", on)
        apply(on)

    action = QAction(text, view, checkable=True)
    action.setChecked(bool(QSettings().value(f"canvas/{key}", default, bool)))
    action.toggled.connect(toggled)
    apply(action.isChecked())
    return action


def _colour_choosers(view: CanvasView) -> tuple[QMenu, QComboBox]:
    state, ways = view.stage.workspace.view, list(ColourBy)
    menu, group = QMenu("&Colour by", view), QActionGroup(view)
    box = QComboBox()
    box.setAccessibleName("Colour by")
    box.setToolTip("What the nodes' colours show")
    for way in ways:
        action = group.addAction(make_action(menu, way.value, partial(state.set_colour_by, way)))
        action.setCheckable(True)
        menu.addAction(action)
        box.addItem(f"Colour: {_SHORT_NAMES[way]}")

    def follow() -> None:
        box.setCurrentIndex(ways.index(state.colour_by))
        group.actions()[box.currentIndex()].setChecked(True)

    follow()
    box.currentIndexChanged.connect(lambda index: state.set_colour_by(ways[index]))
    state.display_changed.connect(follow)
    return menu, box


def _export(view: CanvasView) -> None:
    from a2thos_gui.ui.canvas.export import export_drawing
    from a2thos_gui.ui.printing.sheet import FILTERS

    workspace, placement = view.stage.workspace, view.stage.placement
    if not placement.centres:
        workspace.notice.emit("There is nothing drawn to export.")
        return
    name = workspace.document.path.stem if workspace.document.path else workspace.model.name or "drawing"
    if (path := choose_save_path(view, "Export the drawing", f"{name}.svg", FILTERS)) is None:
        return
    # On paper and in documents the drawing is light, whatever the screen's theme.
    model, centres, faces = placement.model, placement.centres, Faces(workspace, LIGHT)
    workspace.jobs.start(
        f"drawing export {path}",
        "Exporting the drawing",
        lambda control: export_drawing(Scene.of(model, centres), faces, path, control),
        lambda _: workspace.notice.emit(f"The drawing is saved as {path.name}."),
        lasting=True,
    )
