"""Puts the canvas's commands into the window's menus and toolbar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QComboBox, QMenu

from a2thos_gui.controller.view_state import ColourBy
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.pictures.drawing import scene_picture
from a2thos_gui.runtime.control import Control
from a2thos_gui.scene.scene import Scene
from a2thos_gui.ui.canvas.painting.cards import CanvasCards
from a2thos_gui.ui.canvas.view import CanvasView
from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.printing.picture_files import FILTERS, encode, largest_scale
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.file_dialogs import choose_save_path

_SHORT_NAMES = {
    ColourBy.VERDICT: "verdict",
    ColourBy.GUARANTEE: "guarantee",
    ColourBy.EXPECTED: "expected",
    ColourBy.CONTRIBUTION: "downtime",
}


def install(host: FeatureHost, view: CanvasView) -> None:
    offered = view.offered
    host.add_actions("edit", [offered.cut, offered.copy, offered.paste, offered.duplicate, offered.delete])
    host.add_actions("edit", [offered.rename, offered.gate, *offered.flags, offered.select_all])
    for section in (offered.adding.values(), offered.connecting, offered.combining):
        host.add_actions("insert", section)
    host.add_actions("arrange", offered.grouping)
    host.add_actions("arrange", [offered.arrange, *offered.lining_up])
    host.add_actions("arrange", [_switch(view, "Snap to a &grid", "grid", view.state.show_grid, default=False)])
    host.add_actions("view", offered.zooming)
    menu, box = _colour_choosers(view)
    legend = _switch(view, "&Legend", "legend", view.corners.show_legend, default=True)
    mini_map = _switch(view, "&Mini-map", "mini-map", view.corners.show_map, default=True)
    host.add_actions("view", [offered.overview, offered.isolate, menu.menuAction(), legend, mini_map])
    export = make_action(view, "&Drawing…", partial(_export, view), tip="Save the drawing as SVG, PNG or PDF")
    host.add_actions("export", [export])
    for tool in (
        *(offered.adding[kind] for kind in (NodeTemplate.AND, NodeTemplate.OR, NodeTemplate.K_OF_N)),
        offered.arrange,
        offered.fit,
    ):
        host.add_tool(tool)
    host.add_tool(box)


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
    view_state, ways = view.state.workspace.view, list(ColourBy)
    menu, group = QMenu("&Colour by", view), QActionGroup(view)
    box = QComboBox()
    box.setAccessibleName("Colour by")
    box.setToolTip("What the nodes' colours show")
    for way in ways:
        action = group.addAction(make_action(menu, way.value, partial(view_state.set_colour_by, way)))
        action.setCheckable(True)
        menu.addAction(action)
        box.addItem(f"Colour: {_SHORT_NAMES[way]}")

    def follow() -> None:
        box.setCurrentIndex(ways.index(view_state.colour_by))
        group.actions()[box.currentIndex()].setChecked(True)

    follow()
    box.currentIndexChanged.connect(lambda index: view_state.set_colour_by(ways[index]))
    view_state.display_changed.connect(follow)
    return menu, box


def _export(view: CanvasView) -> None:
    workspace, placement = view.state.workspace, view.state.placement
    if not placement.centres:
        workspace.notice.emit("There is nothing drawn to export.")
        return
    name = workspace.document.path.stem if workspace.document.path else workspace.model.name or "drawing"
    if (path := choose_save_path(view, "Export the drawing", f"{name}.svg", FILTERS)) is None:
        return
    # On paper and in documents the drawing is light, whatever the screen's theme.
    model, centres, cards = placement.drawn, placement.centres, CanvasCards(workspace, LIGHT)

    def export(control: Control) -> None:
        scene = Scene.of(model, centres)
        # An image has only so many pixels, so a large drawing says less in it, as on a canvas that is zoomed out.
        zoom = min(1, largest_scale(scene.bounds.width, scene.bounds.height)) if path.suffix.lower() == ".png" else 1
        content = encode(scene_picture(model.name or "Dependencies", scene, cards, zoom), path)
        control.check()
        write_atomically(path, content)

    workspace.jobs.start(
        f"drawing export {path}",
        "Exporting the drawing",
        export,
        lambda _: workspace.notice.emit(f"The drawing is saved as {path.name}."),
        lasting=True,
    )
