"""The safe floor of a user class: the mean, over its visits, of the guarantee of all that a visit needs.

There are too many unions of paths to analyse each. But a union needs a list of things at once: parts, and redundant
groups. Needs that share no part add their worst downtimes, so each block of entangled needs is averaged by itself.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import networkx as nx
import numpy as np

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Node, model_of
from a2thos_gui.runtime.control import Control
from a2thos_gui.usage.profile import Profile
from a2thos_gui.usage.routes import NumberedPath, nodes_on

MOST_UNIONS = 128
_FLOAT_DIGITS = 10

Block = dict[int, list[str]]
"""A set of routes → the needs that exactly those routes have."""


def class_floor(
    model: Model, figures: Mapping[str, OwnFigure], profile: Profile, routes: Sequence[NumberedPath], control: Control
) -> Fraction:
    """`routes` leaves out those that promise nothing: a visit that takes one counts as lost."""
    split, needs = _split(model, figures, routes)
    blocks = [(block, _unions(block, len(routes))) for block in _blocks(split, needs, len(routes))]
    unions = [
        Node(
            f"union {number} {union}",
            depends_on=tuple(n for i, it in enumerate(block.values()) if union >> i & 1 for n in it),
        )
        for number, (block, found) in enumerate(blocks)
        for union in found
        if union
    ]
    results = analyse(split.with_nodes(unions), [node.id for node in unions], expected=False, control=control).nodes

    allowed = [
        (1 << len(routes)) - 1,
        *(_routes_within(b, union, len(routes)) for b, found in blocks for union in found),
    ]
    within = iter(_share_taking_only(allowed, profile, routes, control))
    floor = next(within)
    for number, (_, found) in enumerate(blocks):
        # From "needs at most this union" to "needs exactly this union"; smaller unions come first.
        exactly: dict[int, Fraction | float] = {}
        for union in found:
            exactly[union] = next(within) - sum(share for inner, share in exactly.items() if inner | union == union)
            if union:
                floor -= exactly[union] * (1 - results[f"union {number} {union}"].guaranteed)
    if not profile.exact:
        # Far more than the floats can have been rounded by.
        floor = Fraction(math.floor(floor * 10**_FLOAT_DIGITS - 0.5), 10**_FLOAT_DIGITS)
    return max(Fraction(0), Fraction(floor))


def _split(
    model: Model, figures: Mapping[str, OwnFigure], routes: Sequence[NumberedPath]
) -> tuple[Model, dict[str, int]]:
    """The graph with each node's own failure apart from its gate; and for each need, the routes that have it."""
    below = model.below(nodes_on(routes))
    users: dict[str, int] = defaultdict(int)
    for position, route in enumerate(routes):
        for node_id in route.nodes:
            users[node_id] |= 1 << position
    nodes, needs = [], {}
    for node in (model.nodes[node_id] for node_id in reversed(model.bottom_up) if node_id in below):
        pieces = []
        if node.id in figures:
            pieces.append(Node(f"own {node.id}", availability=1 - figures[node.id].downtime))
            needs[pieces[-1].id] = users[node.id]
        if node.depends_on:
            inputs = tuple(f"node {name}" for name in node.depends_on)
            pieces.append(Node(f"gate {node.id}", node.gate, node.k, inputs))
            if node.needed < len(inputs):
                needs[pieces[-1].id] = users[node.id]
            else:
                for name in node.depends_on:
                    users[name] |= users[node.id]
        nodes += [*pieces, Node(f"node {node.id}", depends_on=tuple(piece.id for piece in pieces))]
    return model_of(nodes), {need: its_users for need, its_users in needs.items() if its_users}


def _blocks(split: Model, needs: dict[str, int], route_count: int) -> Iterator[Block]:
    """The needs in blocks with few unions. Cutting entangled needs apart counts a part twice, which is safe."""
    everything = _block_of(list(needs), needs)
    if len(_unions(everything, route_count)) <= MOST_UNIONS:
        yield everything
        return
    graph = nx.from_dict_of_lists({name: split.nodes[name].depends_on for name in sorted(split.below(needs))})
    simple: Block = defaultdict(list)
    for component in nx.connected_components(graph):
        entangled = _block_of(sorted(component & needs.keys()), needs)
        if len(entangled) == 1:
            users, names = entangled.popitem()
            simple[users] += names
            continue
        block: Block = {}
        for users in sorted(entangled, key=int.bit_count, reverse=True):
            if len(_unions(block | {users: []}, route_count)) > MOST_UNIONS:
                yield block
                block = {}
            block[users] = entangled[users]
        yield block
    yield from ({users: names} for users, names in simple.items())


def _block_of(names: list[str], needs: dict[str, int]) -> Block:
    block: Block = defaultdict(list)
    for name in names:
        block[needs[name]].append(name)
    return dict(block)


def _unions(block: Block, route_count: int) -> list[int]:
    """The sets of the block's entries that some routes need together, in rising order; cut short past the limit."""
    found = {0}
    for route in range(route_count):
        needed = sum(1 << entry for entry, users in enumerate(block) if users >> route & 1)
        found |= {union | needed for union in found}
        if len(found) > MOST_UNIONS:
            break
    return sorted(found)


def _routes_within(block: Block, union: int, route_count: int) -> int:
    allowed = (1 << route_count) - 1
    for entry, users in enumerate(block):
        if not union >> entry & 1:
            allowed &= ~users
    return allowed


def _share_taking_only(
    allowed: list[int], profile: Profile, routes: Sequence[NumberedPath], control: Control
) -> list[Fraction | float]:
    chances = np.zeros((len(allowed), len(profile.functions)), dtype=profile.probabilities.dtype)
    for position, route in enumerate(routes):
        rows = [row for row, these in enumerate(allowed) if these >> position & 1]
        chances[rows, route.function] += route.probability if profile.exact else float(route.probability)
    return list(profile.success(chances, control))
