"""Keeps the overview, the banners, the legend and the mini-map in their places."""

from PySide6.QtCore import QObject, QSizeF, QTimer
from PySide6.QtWidgets import QWidget

from a2thos_gui.ui.canvas.overlays.banners import Banners
from a2thos_gui.ui.canvas.overlays.legend import Legend
from a2thos_gui.ui.canvas.overlays.mini_map import MiniMap
from a2thos_gui.ui.canvas.overlays.overview import Overview
from a2thos_gui.ui.canvas.state import CanvasState

_MARGIN = 8


class Corners(QObject):
    def __init__(self, state: CanvasState, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._state = state
        self._canvas = canvas
        self._wants_legend = self._wants_map = True
        self.legend = Legend(state, canvas)
        self.mini_map = MiniMap(state, canvas)
        self.overview = Overview(state, canvas)
        self.banners = Banners(state, canvas)
        # One edit sends several signals, and the workspace is not at one with itself until the last.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self.lay_out)
        state.mode_changed.connect(self._soon.start)
        state.camera.changed.connect(self._follow_camera)

    def show_legend(self, on: bool) -> None:
        self._wants_legend = on
        self.lay_out()

    def show_map(self, on: bool) -> None:
        self._wants_map = on
        self.lay_out()

    def lay_out(self) -> None:
        canvas, camera = self._canvas, self._state.camera
        above, overview = self.banners.stack(canvas.size()), self._state.workspace.view.overview
        self.overview.setGeometry(0, 0, canvas.width(), canvas.height())
        self.overview.follow(above)
        wanted = self._wants_legend and bool(self._state.placement.centres)
        self.legend.setVisible(wanted and self._state.cycle is None and not overview)
        self.legend.fit_into(canvas.width() - 2 * _MARGIN)
        self.legend.move(_MARGIN, canvas.height() - _MARGIN - self.legend.height())
        covered = above, self.legend.height() + _MARGIN if wanted else 0
        if (QSizeF(canvas.size()), covered) != (camera.size, camera.covered):
            state = self._state
            at_rest = camera.fitted is None and state.gesture is None and state.cycle is None and not overview
            was_whole = at_rest and bool(state.placement.centres) and camera.shows_whole(state.scene.bounds)
            camera.resize(QSizeF(canvas.size()), covered)
            if was_whole and not camera.shows_whole(state.scene.bounds):
                # A banner or a taller panel would else hide the services, just when they have news.
                state.fit()
        if not overview:
            self._state.stay_fitted()
        left, bottom = canvas.width() - _MARGIN - self.mini_map.width(), canvas.height() - _MARGIN
        if not self.legend.isHidden() and self.legend.geometry().right() + _MARGIN > left:
            bottom = self.legend.y() - _MARGIN // 2
        self.mini_map.move(left, bottom - self.mini_map.height())
        self.mini_map.setVisible(self._map_is_of_use())

    def _follow_camera(self) -> None:
        if not self._soon.isActive():
            self.mini_map.setVisible(self._map_is_of_use())

    def _map_is_of_use(self) -> bool:
        if not self._wants_map or self._state.workspace.view.overview:
            return False
        scene = self._state.scene
        return bool(scene.centres) and not self._state.camera.visible.holds(scene.bounds)
