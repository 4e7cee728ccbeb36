"""What can be bought for each outsourced node once pins and exclusions are applied."""

from collections.abc import Callable
from fractions import Fraction

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.choice import Choice, Pick, allowed_bundles, allowed_levels
from a2thos_gui.model.figures import offered_figure
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.runtime.control import Control


class Offers:
    """The offers of a model, and the downtimes of the parts that have none. Raises `Cancelled`."""

    def __init__(self, model: Model, control: Control) -> None:
        self.model = model
        figures = own_figures(model, control)
        # An estimate that was stopped reads as missing, which would "prove" targets out of reach.
        control.check()
        self.fixed = {name: it.downtime for name, it in figures.items() if not model.nodes[name].outsourced}
        """Part that is not outsourced → its downtime."""
        self.missing = {name for name in self.fixed if figures[name].missing}
        self.missing |= {node.id for node in model.nodes.values() if node.unfinished}
        """The nodes that count as always down, for want of a figure or of inputs."""
        self.bundles = allowed_bundles(model)
        self.downtimes: dict[str, dict[Pick, Fraction]] = {}
        """Outsourced node → what it may take → its downtime then. Levels come before bundles."""
        self._prices: dict[tuple[str, str], Fraction] = {}
        for node in model.nodes.values():
            if node.outsourced:
                control.check()
                self.downtimes[node.id] = {}
                for level in allowed_levels(model, node):
                    self._offer(node, Pick(level.name, level.availability))
                    self._prices[node.id, level.name] = Fraction(level.unit_price())
        for bundle in self.bundles:
            for node_id, availability in bundle.availability.items():
                self._offer(model.nodes[node_id], Pick(bundle.name, availability, bundled=True))
        self.steps = {node_id: sorted(set(offers.values())) for node_id, offers in self.downtimes.items()}
        """Outsourced node → the downtimes that it can have, least first."""

    def _offer(self, node: Node, pick: Pick) -> None:
        self.downtimes[node.id][pick] = offered_figure(self.model, node, pick.availability).downtime

    def best_levels(self, bundles: tuple[str, ...] = ()) -> Choice | None:
        """These bundles, and every other node at its highest level; None where one of those has no level to take."""
        return self._by_levels(lambda availability, price: (-availability, price), bundles)

    def cheapest_levels(self) -> Choice | None:
        """Every node at its lowest list price; None where some node has no level to take."""
        return self._by_levels(lambda availability, price: (price, -availability), ())

    def _by_levels(
        self, rank: Callable[[Fraction, Fraction], tuple[Fraction, Fraction]], bundles: tuple[str, ...]
    ) -> Choice | None:
        """These bundles, and every other node at the level that comes first by `rank` of availability and price."""
        levels = {}
        for node_id, offers in self.downtimes.items():
            if any(pick.bundled and pick.name in bundles for pick in offers):
                continue
            ranked = [
                (rank(it.availability, self._prices[node_id, it.name]), it.name) for it in offers if not it.bundled
            ]
            if not ranked:
                return None
            levels[node_id] = min(ranked, key=lambda it: it[0])[1]
        return Choice(levels, bundles)

    def upgrades(self, choice: Choice, count: int) -> list[Choice]:
        """The `count` cheapest ways, at list prices, to move one node of the choice to a level that is no lower."""
        changes = []
        for node_id, current in choice.levels.items():
            figures = {pick.name: pick.availability for pick in self.downtimes[node_id] if not pick.bundled}
            changes += [
                (self._prices[node_id, name] - self._prices[node_id, current], node_id, name)
                for name, figure in figures.items()
                if name != current and figure >= figures[current]
            ]
        return [choice.replace(levels={**choice.levels, node_id: name}) for _, node_id, name in sorted(changes)[:count]]
