"""Gives each node of a model its tree of modules, built on the trees of its dependencies wherever that is right."""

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
    """Sets of the nodes that have several dependants, as bits. Two nodes overlap only if they share one of those."""

    below: int
    vital: int
    """Those that it cannot do without, by way of gates that need all their dependencies."""


class _Recipe(NamedTuple):
    """How to make a node's block: that of the nodes in `region`, in series with that of `base`."""

    region: Collection[str] | None = None
    """Empty for all that the node needs. None where its dependencies share nothing, so that their blocks serve."""
    base: str | None = None


_FROM_DEPENDENCIES = _Recipe()
_FROM_SCRATCH = _Recipe(region=())


class Decomposition:
    """Node id → block. A block depends on the shape of the graph below its node alone, and on no figure."""

    def __init__(self) -> None:
        self.blocks: dict[str, Module] = {}
        self.parts: dict[str, Part] = {}
        self.size = 0
        """How many gates the blocks hold, beyond those that they share."""
        self._sizes: dict[str, int] = {}

    def forget(self, node_ids: Iterable[str], parts: Iterable[str]) -> None:
        for node_id in node_ids:
            self.blocks.pop(node_id, None)
            self.size -= self._sizes.pop(node_id, 0)
        for part in parts:
            self.parts.pop(part, None)

    def extend(self, model: Model, parts: Container[str], node_ids: Iterable[str], control: Control) -> Iterator[str]:
        """Make the blocks that `node_ids` lack and any that those are built on, yielding each node's id when done.

        `parts` are the nodes that can fail by themselves. Raises `Cancelled`, keeping the blocks made so far.
        """
        wanted = {node_id for node_id in node_ids if node_id not in self.blocks}
        if not wanted:
            return
        control.check()
        needed = model.below(wanted)
        order = [node_id for node_id in model.bottom_up if node_id in needed]
        recipes = self._recipes(model, order, control)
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
                self.blocks[node_id] = self._block(model, parts, node_id, recipes[node_id], rank, control)
                yield node_id

    def _block(
        self, model: Model, parts: Container[str], node_id: str, recipe: _Recipe, rank: dict[str, int], control: Control
    ) -> Module:
        node = model.nodes[node_id]
        series: list[Module] = []
        if recipe is _FROM_DEPENDENCIES:
            series += [self._part(node_id)] if node_id in parts else []
            inputs = tuple(self.blocks[name] for name in node.depends_on)
            series += inputs if failures_of(node) == 1 else [Threshold(failures_of(node), inputs)]
        elif recipe.region and all(failures_of(model.nodes[name]) == 1 for name in recipe.region):
            series += [self._part(name) for name in recipe.region if name in parts]
        else:
            logic = FaultTree()
            signals: dict[str, int] = {}
            for name in sorted(recipe.region or model.below([node_id]), key=rank.__getitem__):
                below = model.nodes[name]
                inputs_of = [signals.get(dependency, UP) for dependency in below.depends_on]
                if (failures := failures_of(below)) > 1:
                    inputs_of = [logic.gate(failures, inputs_of)]
                if name in parts:
                    inputs_of.append(logic.leaf(self._part(name)))
                signals[name] = logic.gate(1, inputs_of)
            if signals[node_id] != UP:
                series.append(module_tree_of(logic, signals[node_id], control))
                self._sizes[node_id] = sum(bool(block.inputs) for block in bottom_up(series[0]))
                self.size += self._sizes[node_id]
        if recipe.base is not None:
            series.append(self.blocks[recipe.base])
        return series[0] if len(series) == 1 else Threshold(1, tuple(series))

    def _part(self, node_id: str) -> Part:
        return self.parts.get(node_id) or self.parts.setdefault(node_id, Part(node_id))

    def _recipes(self, model: Model, order: list[str], control: Control) -> dict[str, _Recipe]:
        users = dict.fromkeys(order, 0)
        for node_id in order:
            for name in model.nodes[node_id].depends_on:
                users[name] += 1
        bit_of: dict[str, int] = {}
        sharing: dict[str, _Sharing] = {}
        recipes = {}
        for node_id in order:
            control.check()
            node = model.nodes[node_id]
            in_series = failures_of(node) == 1
            below = vital = 0
            overlap = False
            for name in node.depends_on:
                theirs = sharing[name]
                overlap = overlap or below & theirs.below != 0
                below |= theirs.below
                if in_series:
                    vital |= theirs.vital
            if node_id not in self.blocks:
                if overlap:
                    recipes[node_id] = _on_largest(model, node, sharing, bit_of) if in_series else _FROM_SCRATCH
                else:
                    recipes[node_id] = _FROM_DEPENDENCIES
            if users[node_id] > 1:
                bit = 1 << bit_of.setdefault(node_id, len(bit_of))
                below, vital = below | bit, vital | bit
            if users[node_id]:
                sharing[node_id] = _Sharing(below, vital)
            # The sets grow with the model, so each is dropped after its last use.
            for name in node.depends_on:
                users[name] -= 1
                if not users[name]:
                    del sharing[name]
        return recipes


def _on_largest(model: Model, node: Node, sharing: dict[str, _Sharing], bit_of: dict[str, int]) -> _Recipe:
    """Build on the largest dependency, if all that the others share with it is vital to it.

    What is vital to it can be taken as up by the others. This keeps long chains over shared parts linear.
    """
    base = max(node.depends_on, key=lambda name: sharing[name].below.bit_count())
    below, vital = sharing[base]
    region = [node.id]
    seen = {base}
    for name in region:
        for dependency in model.nodes[name].depends_on:
            if dependency not in seen:
                seen.add(dependency)
                if dependency not in bit_of or not below >> bit_of[dependency] & 1:
                    region.append(dependency)
                elif not vital >> bit_of[dependency] & 1:
                    return _FROM_SCRATCH
    return _Recipe(region, base)
