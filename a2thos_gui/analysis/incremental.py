"""What is known of a model's nodes, carried from one edit to the next."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from a2thos_gui.analysis.bdd.probability import BddCache, probability
from a2thos_gui.analysis.fault_tree.decomposition import Decomposition, failures_of
from a2thos_gui.analysis.fault_tree.module_tree import Core, Memo, Module, TooLarge
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds, solve
from a2thos_gui.analysis.guarantee.closed_form import safe_downtime
from a2thos_gui.analysis.guarantee.column_generation import Packing, PackingCache
from a2thos_gui.analysis.result import PERIOD
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Control

_MOST_GATES = 1_500_000
"""Kept for all nodes together, at about 500 bytes each."""
_TICKS = 10**18
"""The period, in the whole numbers of the quick safe pass."""


class IncrementalState:
    """A new figure voids the values of the nodes above it; a new shape voids their blocks too."""

    def __init__(self) -> None:
        self.model = Model()
        self.figures: Mapping[str, OwnFigure] = {}
        self.downtime: dict[str, Fraction] = {}
        self.chance: dict[str, float] = {}
        self._decomposition = Decomposition()
        self._of_nodes: set[Module] = set()
        self._solutions: Memo[DowntimeBounds] = Memo(self._of_nodes)
        self._probabilities: Memo[float | None] = Memo(self._of_nodes)
        self._packings = PackingCache()
        self.diagrams = BddCache()

    def follow(self, model: Model, figures: Mapping[str, OwnFigure]) -> None:
        """Move on to `model`, whose parts have `figures`."""
        self.drop_unfinished()
        blocks, before = self._decomposition.blocks, self.model.nodes
        refigured = [part for part, figure in figures.items() if figure != self.figures.get(part)]
        lost = self.figures.keys() - figures.keys()
        gone = before.keys() - model.nodes.keys()
        reshaped = (figures.keys() ^ self.figures.keys()) - gone
        for node_id, node in model.nodes.items():
            old = before.get(node_id)
            if old is not node and (old is None or (old.depends_on, old.needed) != (node.depends_on, node.needed)):
                reshaped.add(node_id)
        if before:
            void = model.above(reshaped) | gone
            stale = [blocks.get(node_id) for node_id in model.above(refigured) | void]
            stale += [self._decomposition.parts.get(part) for part in (*refigured, *lost)]
            for block in filter(None, stale):
                self._solutions.values.pop(block, None)
                self._probabilities.values.pop(block, None)
            if void:
                self._decomposition.forget(void, lost)
                self._of_nodes.intersection_update(blocks.values())
        for part in lost:
            del self.downtime[part], self.chance[part]
        for part in refigured:
            up, whole = figures[part].availability.as_integer_ratio()
            self.downtime[part], self.chance[part] = figures[part].downtime, (whole - up) / whole
        self.model, self.figures = model, figures

    def drop_unfinished(self) -> None:
        """Forget the values that more time could better."""
        solutions, probabilities = self._solutions.values, self._probabilities.values
        for block in [block for block, solution in solutions.items() if solution.lower is not solution.upper]:
            del solutions[block]
        for block in [block for block, chance in probabilities.items() if chance is None]:
            del probabilities[block]

    def decomposed(self, node_ids: Sequence[str], control: Control, *, thrifty: bool = False) -> Iterator[str]:
        """Each of `node_ids`, as soon as it has its block. Raises `Cancelled`, and if `thrifty` `TooLarge`."""
        blocks = self._decomposition.blocks
        lacking = {node_id for node_id in node_ids if node_id not in blocks}
        yield from (node_id for node_id in node_ids if node_id not in lacking)
        for node_id in self._decomposition.extend(self.model, self.figures, lacking, control):
            self._of_nodes.add(blocks[node_id])
            if node_id in lacking:
                yield node_id
            if thrifty and self._decomposition.size > _MOST_GATES:
                raise TooLarge

    def block(self, node_id: str, control: Control) -> Module:
        """Raises `Cancelled`."""
        return self._decomposition.blocks[next(self.decomposed([node_id], control))]

    def known_solution(self, node_id: str) -> DowntimeBounds | None:
        block = self._decomposition.blocks.get(node_id)
        return None if block is None else self._solutions.values.get(block)

    def known_unavailability(self, node_id: str) -> float | None:
        block = self._decomposition.blocks.get(node_id)
        return None if block is None else self._probabilities.values.get(block)

    def solution(self, node_id: str, control: Control, patience: float | None) -> DowntimeBounds:
        """Of a decomposed node; not exact if `control` says stop, or a core takes over `patience` seconds."""

        def packer(core: Core, downtimes: Sequence[Fraction]) -> Packing:
            return self._packings.pack(core.circuit, downtimes, control.limited(patience), PERIOD)

        return solve(self._decomposition.blocks[node_id], self.downtime, packer, PERIOD, self._solutions)

    def unavailability(self, node_id: str, control: Control, *, thorough: bool) -> float | None:
        """Of a decomposed node; None if it is out of reach. Raises `Cancelled`."""
        block = self._decomposition.blocks[node_id]
        return probability(block, self.chance, self.diagrams, control, self._probabilities, thorough=thorough)


def safe_guarantees(model: Model, downtime: Mapping[str, Fraction]) -> dict[str, Fraction]:
    """A guarantee for every node that is never too high, in one pass that counts a shared part at each use."""
    worst: dict[str, int] = {}
    for node_id in model.bottom_up:
        node = model.nodes[node_id]
        down, whole = downtime.get(node_id, 0).as_integer_ratio()
        below = safe_downtime(failures_of(node), [worst[name] for name in node.depends_on])
        worst[node_id] = min(_TICKS, below - (-down * _TICKS // whole))
    guarantees = {ticks: Fraction(_TICKS - ticks, _TICKS) for ticks in set(worst.values())}
    return {node_id: guarantees[ticks] for node_id, ticks in worst.items()}
