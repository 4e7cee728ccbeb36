"""The card of each node, filled in from the model and its results."""

from collections.abc import Mapping
from fractions import Fraction

from a2thos_gui.estimates.figures import known_availability, uses_estimate
from a2thos_gui.model.choice import Pick, picks_of, todays_choice
from a2thos_gui.model.figures import OwnFigure, offer_frame, own_figure
from a2thos_gui.model.graph import Model, Node, describe_gate
from a2thos_gui.report.palette import MARKS
from a2thos_gui.report.pictures.colouring import Colouring
from a2thos_gui.report.services import guarantee_cell
from a2thos_gui.scene.card import Card, Swatch, is_part, is_unconnected
from a2thos_gui.text.escaping import printable
from a2thos_gui.text.figures import format_percent

_LONGEST_NAME = 200


class Cards:
    """Each card is made when first asked for, since only the nodes in view need one.

    `figures` holds any own figures that are worked out already.
    """

    def __init__(self, model: Model, colouring: Colouring, figures: Mapping[str, OwnFigure] = {}) -> None:
        self.model = model
        self.colouring = colouring
        self.palette = colouring.palette
        self.legend = colouring.legend
        self._figures = figures
        self._cards: dict[str, Card] = {}

    def swatch(self, node_id: str) -> Swatch:
        return self.colouring.swatch(node_id)

    def card(self, node_id: str) -> Card:
        if (card := self._cards.get(node_id)) is None:
            card = self._cards[node_id] = self._make(self.model.nodes[node_id])
        return card

    def _make(self, node: Node, previewed: Pick | None = None) -> Card:
        result = self.colouring.results.get(node.id)
        return Card(
            node,
            printable(node.id[:_LONGEST_NAME]),
            self.swatch(node.id),
            gate="" if is_part(node) else describe_gate(node),
            own=printable(self._own(node, previewed)[:_LONGEST_NAME]),
            guarantee="" if result is None else guarantee_cell(result).text,
            mark="" if result is None else MARKS[result.verdict],
            target="" if (target := self._target(node)) is None else format_percent(target, digits=8),
            remark=self.colouring.remark(node.id),
        )

    def _target(self, node: Node) -> Fraction | None:
        return node.target

    def _own(self, node: Node, previewed: Pick | None) -> str:
        model, today = self.model, self._todays_pick(node)
        if (pick := previewed or today) is not None:
            was = f"{today.name} → " if today is not None and today.name != pick.name else ""
            frame = offer_frame(model, node)
            return f"{was}{pick.name} {format_percent(pick.availability)}" + f" a {frame}" * (frame is not model.period)
        if is_unconnected(node) and node.id not in self._figures:
            return "connect it"
        if node.unfinished:
            return "too few"
        if (figure := self._figures.get(node.id) or own_figure(model, node, known_availability)) is None:
            return ""
        if uses_estimate(node):
            return "estimate" if figure.missing else f"estimate {format_percent(figure.availability)}"
        if figure.missing:
            return "no figure"
        return format_percent(figure.availability) + f" a {node.per}" * (node.per not in (None, model.period))

    def _todays_pick(self, node: Node) -> Pick | None:
        if not node.outsourced:
            return None
        # Only the node's own bundle bears on it, and asking about the whole model would take long.
        bundles = tuple(bundle for bundle in self.model.bundles if bundle.name == node.contract)
        names = [node.id, *(name for bundle in bundles for name in bundle.availability)]
        part = self.model.replace(nodes={name: self.model.nodes[name] for name in names}, bundles=bundles)
        return picks_of(part, todays_choice(part)).get(node.id)
