"""The key to the colours, in a corner of the canvas."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from a2thos_gui.ui.canvas.overlays.plate import Plate
from a2thos_gui.ui.canvas.painting.legend import legend_size, paint_legend
from a2thos_gui.ui.canvas.stage import Stage


class Legend(Plate):
    def __init__(self, stage: Stage, parent: QWidget) -> None:
        super().__init__(parent)
        self._stage = stage
        self._room = 0
        self.setAccessibleName("Legend")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def fit_into(self, room: int) -> None:
        faces, self._room = self._stage.faces, room
        self.resize(legend_size(faces, room).toSize())
        entries = (f"{swatch.mark} {swatch.label}".strip() for swatch in faces.legend)
        self.setAccessibleDescription(", ".join(filter(None, (faces.colouring.title, *entries))))

    def paint_content(self, painter: QPainter) -> None:
        paint_legend(painter, self._stage.faces, self._room)
