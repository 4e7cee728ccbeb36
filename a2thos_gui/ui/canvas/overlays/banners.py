"""Says which mode the canvas is in, and offers the way out."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.scene.colours import blend
from a2thos_gui.text.fitting import shortened
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.ui.canvas.overlays.base import Overlay
from a2thos_gui.ui.canvas.state import CanvasState
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import row
from a2thos_gui.ui.widgets.text import plain_label

_NAME_FIT = 12, 600
"""The type size and the width that a name in a banner is shortened to."""
_GAP = 6
_ISOLATED = "Only what {} needs. Moves here are not kept."
_THINNED = "In so large a drawing, long edges show only for the selected nodes."


class ModeBanner(Overlay):
    def __init__(
        self, parent: QWidget, name: str, buttons: Mapping[str, Callable[[], object]], *, warning: bool = False
    ) -> None:
        super().__init__(parent)
        self._warning = warning
        self.label = plain_label()
        self.buttons = {text: make_button(text, slot) for text, slot in buttons.items()}
        self.setAccessibleName(name)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self._row = row(self.label, *self.buttons.values(), grow=self.label, margins=(12, 4, 5, 4))
        self.setLayout(self._row)
        for button in self.buttons.values():
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.hide()

    def say(self, text: str, room: int) -> None:
        """Show the text, on one line if there is room; hide if there is none."""
        self.label.setText(text)
        self.setVisible(bool(text))
        if text:
            buttons = sum(it.sizeHint().width() + _GAP for it in self.buttons.values() if not it.isHidden())
            width = min(room, self.label.fontMetrics().horizontalAdvance(text) + buttons + 32)
            self.setFixedSize(width, self._row.totalHeightForWidth(width))

    def border_and_fill(self) -> tuple[str, str]:
        palette = colours()
        if self._warning:
            return palette.verdicts[Verdict.MISSED]
        return blend(palette.surface, palette.accent, 0.6), blend(palette.surface, palette.accent, 0.1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()


class Banners:
    def __init__(self, state: CanvasState, parent: QWidget) -> None:
        self._state = state
        workspace, view = state.workspace, state.workspace.view
        self.cycle = ModeBanner(parent, "Refused edge", {"Close": lambda: state.show_cycle(None)}, warning=True)
        self.preview = ModeBanner(
            parent, "Previewed choice", {"Apply": workspace.apply_preview, "Dismiss": lambda: view.show_preview(None)}
        )
        self.what_if = ModeBanner(
            parent, "What if", {"Switch all on": lambda: view.switch_off(()), "Done": lambda: view.set_what_if(False)}
        )
        self.thinned = ModeBanner(parent, "Hidden edges", {"Got it": self._note_thinning})
        self._knows_of_thinning = False
        self.isolated = ModeBanner(
            parent,
            "One node's dependencies",
            {"All services": lambda: view.show_overview(True), "Whole drawing": lambda: view.isolate(None)},
        )

    def stack(self, canvas: QSize) -> int:
        """Bring the banners up to date, one below another, and give the height that they cover at the top."""
        state, view, room = self._state, self._state.workspace.view, max(canvas.width() - 2 * _GAP, 1)
        applicable = view.preview is not None and view.preview.choice is not None
        self.preview.buttons["Apply"].setVisible(applicable and bool(state.cards.changed))
        self.isolated.buttons["All services"].setVisible(len(state.workspace.model.services) > 1)
        drawing = not view.overview
        texts = {
            self.preview: self._preview_text(),
            self.what_if: self._what_if_text(),
            self.isolated: _ISOLATED.format(shortened(view.isolated, *_NAME_FIT)) if view.isolated and drawing else "",
            self.thinned: _THINNED if drawing and state.scene.thinned and not self._knows_of_thinning else "",
        }
        bottom = 0
        for banner, text in texts.items():
            banner.say(text, room)
            if text:
                banner.move((canvas.width() - banner.width()) // 2, bottom + _GAP)
                bottom += _GAP + banner.height()
        # A refusal passes, so it takes the legend's place and the drawing need not make way.
        self.cycle.say(f"Not connected, since {state.cycle.cause[:400]}" if state.cycle else "", room)
        self.cycle.move(_GAP, canvas.height() - _GAP - self.cycle.height())
        return bottom

    def _note_thinning(self) -> None:
        self._knows_of_thinning = True
        self._state.mode_changed.emit()

    def _preview_text(self) -> str:
        if (preview := self._state.workspace.view.preview) is None:
            return ""
        count = len(self._state.cards.changed)
        return f"{preview.title} · {counted(count, 'change') if count else 'no change'}"

    def _what_if_text(self) -> str:
        view, model = self._state.workspace.view, self._state.workspace.model
        if not view.what_if:
            return ""
        if not view.switched_off:
            return f"What if this fails? Click a node{' or the name of a group' * bool(model.groups)} to switch it off."
        down = model.down_with(view.switched_off)
        services = [shortened(name, *_NAME_FIT) for name in model.services if name in down]
        outcome = (
            f"{listed(services, 3)} {'is' if len(services) == 1 else 'are'} down"
            if services
            else "all services stay up"
        )
        tree = GroupTree(model.groups)
        groups = [name for name in tree.covered_by(view.switched_off) if len(tree.members(name)) > 1]
        off = [*groups, *sorted(view.switched_off.difference(*map(tree.members, groups)))]
        return f"With {listed([shortened(name, *_NAME_FIT) for name in off], 3)} off, {outcome}."
