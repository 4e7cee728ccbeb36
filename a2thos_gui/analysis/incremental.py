"""What is known of a model's nodes, carried from one edit to the next."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from a2thos_gui.analysis.bdd.probability import BddCache, probability
from a2thos_gui.analysis.fault_tree.decomposition import Decomposition, failures_of
from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Memo, Module, TooLarge
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds, Packer, solve
from a2thos_gui.analysis.guarantee.closed_form import safe_downtime
from a2thos_gui.analysis.guarantee.column_generation import Packing, PackingCache
from a2thos_gui.analysis.result import PERIOD
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Control

MOST_GATES = 1_500_000
"""Kept for all nodes together, at about 500 bytes each."""
_TICKS = 10**18
"""The period, in the whole numbers of the quick safe pass."""


class IncrementalState:
    """The module trees, downtime bounds and probabilities worked out so far, which later edits reuse.

    Invariant: all that is kept is true of `model` and `figures`. A changed figure drops the values of the nodes above
    it, and a changed gate or dependency drops their trees too.
    """

    def __init__(self) -> None:
        self.model = Model()
        self.figures: Mapping[str, OwnFigure] = {}
        self.downtime: dict[str, Fraction] = {}
        self.down_probability: dict[str, float] = {}
        self.outdated: set[str] = set()
        """The nodes whose figures the last update may have changed."""
        self._decomposition = Decomposition()
        self.node_trees: set[Module] = set()
        self._bounds: Memo[DowntimeBounds] = Memo(self.node_trees)
        self._probabilities: Memo[float | None] = Memo(self.node_trees)
        self._packings = PackingCache()
        self.bdds = BddCache()

    def update(self, model: Model, figures: Mapping[str, OwnFigure]) -> None:
        """Move on to `model`, whose parts have `figures`, and drop all that the difference makes untrue."""
        self.drop_unfinished()
        trees, before = self._decomposition.trees, self.model.nodes
        refigured = [part for part, figure in figures.items() if figure != self.figures.get(part)]
        refigured = refigured if model.period is self.model.period else list(figures)
        lost = self.figures.keys() - figures.keys()
        gone = before.keys() - model.nodes.keys()
        # A node that gains or loses its figure gains or loses a leaf, which changes the trees above it.
        reshaped = (figures.keys() ^ self.figures.keys()) - gone
        for node_id, node in model.nodes.items():
            old = before.get(node_id)
            if old is not node and (old is None or (old.depends_on, old.needed) != (node.depends_on, node.needed)):
                reshaped.add(node_id)
        if before:
            invalid = model.above(reshaped) | gone
            self.outdated = model.above(refigured) | invalid
            stale = [trees.get(node_id) for node_id in self.outdated]
            stale += [self._decomposition.parts.get(part) for part in (*refigured, *lost)]
            for module in filter(None, stale):
                self._bounds.values.pop(module, None)
                self._probabilities.values.pop(module, None)
            if invalid:
                self._decomposition.forget(invalid, lost)
                self.node_trees.intersection_update(trees.values())
        for part in lost:
            del self.downtime[part], self.down_probability[part]
        for part in refigured:
            figure = figures[part]
            if figure.terms.maintenance_allowance:
                self.down_probability[part] = float(figure.down_probability(model.period))
            else:
                up, whole = figure.mean.as_integer_ratio()
                self.down_probability[part] = (whole - up) / whole
            self.downtime[part] = figure.downtime
        self.model, self.figures = model, figures

    def drop_unfinished(self) -> None:
        """Forget inexact bounds and missing probabilities, so that they are tried again."""
        bounds, probabilities = self._bounds.values, self._probabilities.values
        for module in [module for module, each in bounds.items() if each.lower is not each.upper]:
            del bounds[module]
        for module in [module for module, each in probabilities.items() if each is None]:
            del probabilities[module]

    def decomposed(self, node_ids: Sequence[str], control: Control, *, cap_memory: bool = False) -> Iterator[str]:
        """Yield each of `node_ids` as soon as it has its tree. Raises `Cancelled`, and if `cap_memory` `TooLarge`."""
        trees = self._decomposition.trees
        lacking = {node_id for node_id in node_ids if node_id not in trees}
        yield from (node_id for node_id in node_ids if node_id not in lacking)
        for node_id in self._decomposition.extend(self.model, self.figures, lacking, control):
            self.node_trees.add(trees[node_id])
            if node_id in lacking:
                yield node_id
            if cap_memory and self._decomposition.size > MOST_GATES:
                raise TooLarge

    def module_tree(self, node_id: str, control: Control) -> Module:
        """The node's module tree, built if need be. Raises `Cancelled`."""
        return self._decomposition.trees[next(self.decomposed([node_id], control))]

    def known_tree(self, node_id: str) -> Module | None:
        return self._decomposition.trees.get(node_id)

    def known_bounds(self, node_id: str) -> DowntimeBounds | None:
        tree = self._decomposition.trees.get(node_id)
        return None if tree is None else self._bounds.values.get(tree)

    def known_unavailability(self, node_id: str) -> float | None:
        tree = self._decomposition.trees.get(node_id)
        return None if tree is None else self._probabilities.values.get(tree)

    def bounds_of(self, node_id: str, control: Control, seconds_per_core: float | None) -> DowntimeBounds:
        """Solve a decomposed node; not exactly if `control` says stop or a core runs out of its seconds."""
        tree = self._decomposition.trees[node_id]
        return solve(tree, self.downtime, self.packer(control, seconds_per_core), PERIOD, self._bounds)

    def packer(self, control: Control, seconds_per_core: float | None) -> Packer:
        """Solves cores, and remembers them across nodes and edits."""

        def packer(circuit: Circuit, downtimes: Sequence[Fraction]) -> Packing:
            return self._packings.pack(circuit, downtimes, control.limited(seconds_per_core), PERIOD)

        return packer

    def unavailability(self, node_id: str, control: Control, *, thorough: bool) -> float | None:
        """The probability that a decomposed node is down; None if a BDD is too large. Raises `Cancelled`."""
        tree = self._decomposition.trees[node_id]
        return probability(tree, self.down_probability, self.bdds, control, self._probabilities, thorough=thorough)


def safe_guarantees(model: Model, downtime: Mapping[str, Fraction]) -> dict[str, Fraction]:
    """A guarantee for every node that is never too high: the fallback for the nodes that were not solved in time.

    One pass applies the closed form as if nothing were shared, which can only overstate a downtime, and rounds up.
    """
    worst: dict[str, int] = {}
    for node_id in model.bottom_up:
        node = model.nodes[node_id]
        down, whole = downtime.get(node_id, 0).as_integer_ratio()
        below = safe_downtime(failures_of(node), [worst[name] for name in node.depends_on])
        worst[node_id] = min(_TICKS, below - (-down * _TICKS // whole))
    guarantees = {ticks: Fraction(_TICKS - ticks, _TICKS) for ticks in set(worst.values())}
    return {node_id: guarantees[ticks] for node_id, ticks in worst.items()}
