"""A line or two on what the spares are worth, with the offer to make them optional."""

from collections.abc import Sequence
from decimal import Decimal

from PySide6.QtWidgets import QFrame

from a2thos_gui.controller.optimisation import OptimisationController
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.queries.spares import Spare, Spares
from a2thos_gui.reporting.spares import spare_sentence, spares_sentences
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import row
from a2thos_gui.ui.widgets.results.summary import Summary
from a2thos_gui.ui.widgets.text import tooltip


class SparesAdvice(QFrame):
    """It takes no room while it has nothing to say."""

    def __init__(self, controller: OptimisationController) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._offered: Sequence[str] = ()
        self.summary = Summary()
        self.make_optional = make_button("Make it optional", lambda: controller.make_optional(self._offered))
        self.setLayout(row(self.summary, self.make_optional, grow=self.summary, margins=(6, 0, 2, 0)))
        self.hide()

    def show_spares(
        self, model: Model, spares: Spares | None, cost: Decimal | None, one: Spare | None, *, today: bool, always: bool
    ) -> None:
        """Speak of `one` spare, or else of all. Unless `always`, only of a surplus or of an optional node."""
        decided = spares is not None and any(model.nodes[it.node_id].optional for it in spares.entries)
        if spares is None or not (always or decided or spares.surplus):
            self._offered = ()
            self.summary.say()
            self.setVisible(always)
            self.make_optional.hide()
            return
        sentences = spares_sentences(model, spares, cost) if one is None else [spare_sentence(model, one)]
        self.summary.say("Under today's contracts:" if today and sentences else "", *sentences)
        self._offered = [
            it for it in (spares.surplus if one is None else [one.node_id]) if not model.nodes[it].optional
        ]
        self.make_optional.setText("Make it optional" if len(self._offered) == 1 else "Make them optional")
        self.make_optional.setToolTip(
            tooltip(f"Let the optimiser decide on {listed(self._offered, 8)}, and run it again")
        )
        self.make_optional.setVisible(bool(self._offered))
        self.setVisible(always or bool(sentences))
