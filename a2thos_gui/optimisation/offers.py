"""What can be bought for each outsourced node once pins and exclusions are applied."""

from collections.abc import Callable
from fractions import Fraction
from itertools import permutations

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.catalogue import Level
from a2thos_gui.model.choice import Choice, Pick, allowed_bundles, allowed_levels, offered_figure, picks_of
from a2thos_gui.model.graph import Model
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
        self._levels = {node.id: allowed_levels(model, node) for node in model.nodes.values() if node.outsourced}
        self.downtimes: dict[str, dict[Pick, Fraction]] = {node_id: {} for node_id in self._levels}
        """Outsourced node → what it may take → its downtime then. Levels come before bundles."""
        picks = [(name, Pick(it.name, it.availability)) for name, levels in self._levels.items() for it in levels]
        picks += [
            (name, Pick(it.name, figure, bundled=True))
            for it in self.bundles
            for name, figure in it.availability.items()
        ]
        for node_id, pick in picks:
            control.check()
            self.downtimes[node_id][pick] = offered_figure(model, model.nodes[node_id], pick).downtime
        self.steps = {name: [downtime] for name, downtime in self.fixed.items()}
        """Part → the downtimes that it can have, least first. A node with nothing to take is left out."""
        self.steps |= {name: sorted(set(offers.values())) for name, offers in self.downtimes.items() if offers}

    def best_levels(self, bundles: tuple[str, ...] = ()) -> Choice | None:
        """These bundles, and every other node at its highest level; None where one of those has no level to take."""
        return self._first_by(lambda level: (-level.availability, level.unit_price()), bundles)

    def cheapest_levels(self) -> Choice | None:
        """Every node at its lowest list price; None where some node has no level to take."""
        return self._first_by(lambda level: (level.unit_price(), -level.availability), ())

    def _first_by(self, rank: Callable[[Level], tuple[object, ...]], bundles: tuple[str, ...]) -> Choice | None:
        bundled = picks_of(self.model, Choice(bundles=bundles))
        free = {name: levels for name, levels in self._levels.items() if name not in bundled}
        return (
            Choice({name: min(it, key=rank).name for name, it in free.items()}, bundles) if all(free.values()) else None
        )

    def upgrades(self, choice: Choice, count: int) -> list[Choice]:
        """The `count` cheapest ways, at list prices, to move one node of the choice to a level that is no lower."""
        changes = sorted(
            (level.unit_price() - current.unit_price(), node_id, level.name)
            for node_id, name in choice.levels.items()
            for current, level in permutations(self._levels[node_id], 2)
            if current.name == name and level.availability >= current.availability
        )
        return [choice.replace(levels={**choice.levels, node_id: name}) for _, node_id, name in changes[:count]]
