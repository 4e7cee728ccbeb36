"""Solves one fixed graph again and again, under different downtimes."""

from collections.abc import Container, Iterable, Mapping
from fractions import Fraction
from functools import partial

from a2thos_gui.analysis.fault_tree.decomposition import Decomposition
from a2thos_gui.analysis.fault_tree.module_tree import Module
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds, solve
from a2thos_gui.analysis.guarantee.column_generation import PackingCache
from a2thos_gui.model.figures import own_figure
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Control


class DowntimeSolver:
    """The worst downtime of `nodes`, as the optimiser asks for it: the module trees are built once, for many solves.

    `parts` are the nodes that can be down by themselves; by default, those with a figure. Making one raises `Cancelled`
    if `control` says stop.
    """

    def __init__(
        self, model: Model, nodes: Iterable[str], control: Control | None = None, parts: Container[str] | None = None
    ) -> None:
        if parts is None:
            parts = {node.id for node in model.nodes.values() if own_figure(model, node, lambda _: None) is not None}
        self._decomposition = Decomposition()
        list(self._decomposition.extend(model, parts, nodes, control or Control()))
        self._packings = PackingCache()

    def module_tree(self, node_id: str) -> Module:
        """The node's module tree."""
        return self._decomposition.trees[node_id]

    def solve(
        self, node_id: str, downtime: Mapping[str, Fraction | int], control: Control | None = None
    ) -> DowntimeBounds:
        """Bounds on the node's worst downtime, in the unit of `downtime` and not capped at the period.

        They are equal unless `control` or the memory cap stopped the work.
        """
        return self.solve_tree(self.module_tree(node_id), downtime, control)

    def solve_tree(
        self, tree: Module, downtime: Mapping[str, Fraction | int], control: Control | None = None
    ) -> DowntimeBounds:
        """As `solve`, for a node's tree or one that was rewritten from it."""
        return solve(tree, downtime, partial(self._packings.pack, control=control, stop_above=None))
