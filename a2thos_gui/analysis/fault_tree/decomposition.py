"""Gives each node of a model its module tree, reusing the trees of its dependencies where that is sound.

Building each tree from all that lies below its node would take quadratic time on a deep model. So there are three ways:

1. If the node's dependencies share nothing, their trees are the inputs of its gate.
2. If it needs them all, and what they share is essential to the largest, it is that one's tree in series with the rest.
3. Otherwise all that lies below it is simplified and split afresh.

Invariant: whichever way is taken, the tree is down exactly when the node is, and holds no part twice.
"""

from collections.abc import Collection, Container, Iterable, Iterator
from typing import NamedTuple

from a2thos_gui.analysis.fault_tree.module_tree import Module, Part, Threshold, bottom_up
from a2thos_gui.analysis.fault_tree.modules import module_tree_of
from a2thos_gui.analysis.fault_tree.simplify import UP, FaultTree
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.runtime.control import Control


def failures_of(node: Node) -> int:
    """How many dependencies must be down to take the node down."""
    return len(node.depends_on) - node.needed + 1


class _Sharing(NamedTuple):
    """The shared nodes (those with several dependants) at or below a node, as bit sets.

    Two nodes have something in common only if they have a shared node in common, so no others need a bit.
    """

    below: int
    essential: int
    """Those that take the node down alone, because each node on some path down to them needs all its dependencies."""


class _Recipe(NamedTuple):
    """How to build a node's tree: from the nodes in `region`, in series with the tree of the node `base`."""

    region: Collection[str] | None = None
    """Empty for all that the node needs. None where its dependencies share nothing, so that their trees serve."""
    base: str | None = None


_FROM_DEPENDENCIES = _Recipe()
_FROM_SCRATCH = _Recipe(region=())


class Decomposition:
    """The module trees of a model's nodes, by node id. A tree depends on the graph below its node, and on no figure."""

    def __init__(self) -> None:
        self.trees: dict[str, Module] = {}
        self.parts: dict[str, Part] = {}
        self.size = 0
        """How many gates the trees hold, beyond those that they share."""
        self._sizes: dict[str, int] = {}

    def forget(self, node_ids: Iterable[str], parts: Iterable[str]) -> None:
        """Drop the trees of `node_ids`, and the leaves of `parts`. Include every node above a changed one."""
        for node_id in node_ids:
            self.trees.pop(node_id, None)
            self.size -= self._sizes.pop(node_id, 0)
        for part in parts:
            self.parts.pop(part, None)

    def extend(self, model: Model, parts: Container[str], node_ids: Iterable[str], control: Control) -> Iterator[str]:
        """Make the trees that `node_ids` lack and any that those are built on, yielding each node's id when done.

        `parts` are the nodes that can fail by themselves. Raises `Cancelled`, keeping the trees made so far.
        """
        wanted = {node_id for node_id in node_ids if node_id not in self.trees}
        if not wanted:
            return
        control.check()
        needed = model.below(wanted)
        order = [node_id for node_id in model.bottom_up if node_id in needed]
        recipes = self._recipes(model, order, control)
        # Top down, add the nodes on whose trees the wanted ones are built.
        for node_id in reversed(order):
            if node_id in wanted and node_id in recipes:
                if recipes[node_id] is _FROM_DEPENDENCIES:
                    wanted.update(model.nodes[node_id].depends_on)
                elif (base := recipes[node_id].base) is not None:
                    wanted.add(base)
        rank = {node_id: position for position, node_id in enumerate(order)}
        for node_id in order:
            if node_id in wanted and node_id in recipes:
                control.check()
                self.trees[node_id] = self._tree(model, parts, node_id, recipes[node_id], rank, control)
                yield node_id

    def _tree(
        self, model: Model, parts: Container[str], node_id: str, recipe: _Recipe, rank: dict[str, int], control: Control
    ) -> Module:
        node = model.nodes[node_id]
        series: list[Module] = []
        if recipe is _FROM_DEPENDENCIES:
            series += [self._part(node_id)] if node_id in parts else []
            inputs = tuple(self.trees[name] for name in node.depends_on)
            series += inputs if failures_of(node) == 1 else [Threshold(failures_of(node), inputs)]
        elif recipe.region and all(failures_of(model.nodes[name]) == 1 for name in recipe.region):
            # Nothing but OR gates, so any one part takes the region down.
            series += [self._part(name) for name in recipe.region if name in parts]
        else:
            tree = FaultTree()
            signals: dict[str, int] = {}
            for name in sorted(recipe.region or model.below([node_id]), key=rank.__getitem__):
                below = model.nodes[name]
                # A dependency outside the region is the base or essential to it, and so is taken as up.
                inputs_of = [signals.get(dependency, UP) for dependency in below.depends_on]
                if (failures := failures_of(below)) > 1:
                    inputs_of = [tree.gate(failures, inputs_of)]
                if name in parts:
                    inputs_of.append(tree.leaf(self._part(name)))
                signals[name] = tree.gate(1, inputs_of)
            if signals[node_id] != UP:
                series.append(module_tree_of(tree, signals[node_id], control))
                self._sizes[node_id] = sum(bool(module.inputs) for module in bottom_up(series[0]))
                self.size += self._sizes[node_id]
        if recipe.base is not None:
            series.append(self.trees[recipe.base])
        return series[0] if len(series) == 1 else Threshold(1, tuple(series))

    def _part(self, node_id: str) -> Part:
        return self.parts.get(node_id) or self.parts.setdefault(node_id, Part(node_id))

    def _recipes(self, model: Model, order: list[str], control: Control) -> dict[str, _Recipe]:
        """The cheapest sound way for each node of `order`, which runs bottom up, that has no tree yet."""
        dependants = dict.fromkeys(order, 0)
        for node_id in order:
            for name in model.nodes[node_id].depends_on:
                dependants[name] += 1
        bit_of: dict[str, int] = {}
        sharing: dict[str, _Sharing] = {}
        recipes = {}
        for node_id in order:
            control.check()
            node = model.nodes[node_id]
            in_series = failures_of(node) == 1
            below = essential = 0
            overlap = False
            for name in node.depends_on:
                theirs = sharing[name]
                overlap = overlap or below & theirs.below != 0
                below |= theirs.below
                if in_series:
                    essential |= theirs.essential
            if node_id not in self.trees:
                if overlap:
                    recipes[node_id] = (
                        _on_largest_dependency(model, node, sharing, bit_of) if in_series else _FROM_SCRATCH
                    )
                else:
                    recipes[node_id] = _FROM_DEPENDENCIES
            if dependants[node_id] > 1:
                bit = 1 << bit_of.setdefault(node_id, len(bit_of))
                below, essential = below | bit, essential | bit
            if dependants[node_id]:
                sharing[node_id] = _Sharing(below, essential)
            # The sets grow with the model, so each is dropped after its last use.
            for name in node.depends_on:
                dependants[name] -= 1
                if not dependants[name]:
                    del sharing[name]
        return recipes


def _on_largest_dependency(model: Model, node: Node, sharing: dict[str, _Sharing], bit_of: dict[str, int]) -> _Recipe:
    """Build on the dependency with most shared nodes, if all that the others share with it is essential to it.

    This is absorption: the node needs that base, so the others matter only while the base is up, and then all that is
    essential to the base is up too. It keeps long chains over shared parts linear.
    """
    base = max(node.depends_on, key=lambda name: sharing[name].below.bit_count())
    below, essential = sharing[base]
    region = [node.id]
    seen = {base}
    for name in region:
        for dependency in model.nodes[name].depends_on:
            if dependency not in seen:
                seen.add(dependency)
                if dependency not in bit_of or not below >> bit_of[dependency] & 1:
                    region.append(dependency)
                elif not essential >> bit_of[dependency] & 1:
                    return _FROM_SCRATCH
    return _Recipe(region, base)
