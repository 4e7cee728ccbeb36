"""The key to the colours, in a corner of the canvas."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from a2thos_gui.reporting.pictures.cards import Cards
from a2thos_gui.reporting.pictures.drawing import legend_shapes
from a2thos_gui.scene.card import LineKey
from a2thos_gui.scene.geometry import Size
from a2thos_gui.scene.shapes import Shape
from a2thos_gui.ui.canvas.overlays.base import Overlay
from a2thos_gui.ui.canvas.painting.emphasis import EdgeRole
from a2thos_gui.ui.canvas.painting.graph import role_colour
from a2thos_gui.ui.canvas.painting.pixmap_cache import PixmapCache
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.printing.painting import paint_shapes


class Legend(Overlay):
    def __init__(self, state: CanvasState, parent: QWidget) -> None:
        super().__init__(parent)
        self._state = state
        self._room = 0
        self._cache = PixmapCache()
        self.setAccessibleName("Legend")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def fit_into(self, room: int) -> None:
        cards, self._room = self._state.cards, room
        _, (width, height) = _shapes(cards, room)
        self.resize(round(width), round(height))
        entries = (f"{swatch.mark} {swatch.label}".strip() for swatch in cards.legend)
        lines = (key.label for key in (*cards.lines, *_selection_lines(cards)))
        self.setAccessibleDescription(", ".join(filter(None, (cards.colouring.title, *entries, *lines))))

    def paint_content(self, painter: QPainter) -> None:
        content = self._state.cards, self._room
        self._cache.draw(painter, content, lambda on, _: paint_shapes(on, _shapes(*content)[0]), QPointF(), 1, None)


def _selection_lines(cards: Cards) -> list[LineKey]:
    """Listed with nothing selected too, so that the legend keeps its size."""
    roles = {"the selection needs": EdgeRole.NEEDED, "needs the selection": EdgeRole.NEEDING}
    return [LineKey(label, role_colour(role, cards.palette)) for label, role in roles.items()]


def _shapes(cards: Cards, room: float) -> tuple[list[Shape], Size]:
    return legend_shapes(cards, room, more=_selection_lines(cards))
