"""The floor of a user class: the mean, over its visits, of the guarantee of all the nodes that a visit needs.

There are too many combinations of paths to analyse each. But every path comes down to a list of needs that must all be
up: single parts, and gates that have a spare. Needs that share no part add their worst downtimes, and the mean of a sum
is the sum of the means. So the needs are put in groups, and each group is averaged by itself, over its unions: the sets
of its needs that some combination of paths has.

Invariant: the floor is never too high. If two groups do share a part, adding their downtimes only overstates the loss.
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
from a2thos_gui.usage.paths import NumberedPath, nodes_on
from a2thos_gui.usage.profile import OperationalProfile

MOST_UNIONS = 128
_FLOAT_DIGITS = 10

NeedGroup = dict[int, list[str]]
"""A bit set of paths → the needs that exactly those paths have. A union is a bit set of these entries."""


def class_floor(
    model: Model,
    figures: Mapping[str, OwnFigure],
    profile: OperationalProfile,
    paths: Sequence[NumberedPath],
    control: Control,
) -> Fraction:
    """The share of visits that succeed at worst. Raises `Cancelled`.

    `paths` leaves out those whose guarantee is 0: a visit that takes one counts as lost.
    """
    floor, _ = _mean_over_unions(model, figures, profile, paths, control, expected=False)
    if not profile.exact:
        # Far more than the floats can have been rounded by.
        floor = Fraction(math.floor(floor * 10**_FLOAT_DIGITS - 0.5), 10**_FLOAT_DIGITS)
    return max(Fraction(0), Fraction(floor))


def expected_over_unions(
    model: Model,
    figures: Mapping[str, OwnFigure],
    profile: OperationalProfile,
    paths: Sequence[NumberedPath],
    control: Control,
) -> tuple[float, bool]:
    """The expected share of visits that succeed, where parts do not fail independently; and whether it is exact.

    If it is not, it is too low. Raises `Cancelled`.
    """
    mean, exact = _mean_over_unions(model, figures, profile, paths, control, expected=True)
    return max(0.0, float(mean)), exact


def _mean_over_unions(
    model: Model,
    figures: Mapping[str, OwnFigure],
    profile: OperationalProfile,
    paths: Sequence[NumberedPath],
    control: Control,
    *,
    expected: bool,
) -> tuple[Fraction | float, bool]:
    """The mean of the guarantee or the expected figure, and whether nothing had to be counted twice for it."""
    split, needs = _split(model, figures, paths)
    groups = [(group, _unions(group, len(paths))) for group in _groups(split, needs, len(paths))]
    tops, allowed = [], [(1 << len(paths)) - 1]
    for number, (group, found) in enumerate(groups):
        for union in found:
            allowed.append(_paths_within(group, union, len(paths)))
            if union:
                names = (name for bit, entry in enumerate(group.values()) if union >> bit & 1 for name in entry)
                tops.append(Node(f"union {number} {union}", depends_on=tuple(names)))
    results = analyse(split.with_nodes(tops), [top.id for top in tops], expected=expected, control=control).nodes
    downtime = {
        name: result.expected_unavailability if expected else 1 - result.guaranteed for name, result in results.items()
    }

    # Start from the visits that keep to `paths`, and take off each union's share of visits times its downtime.
    within = iter(_share_taking_only(allowed, profile, paths, control))
    floor = next(within)
    for number, (_, found) in enumerate(groups):
        # Möbius inversion, from "needs at most this union" to "needs exactly this union". Subsets come first.
        exactly: dict[int, Fraction | float] = {}
        for union in found:
            exactly[union] = next(within) - sum(share for inner, share in exactly.items() if inner | union == union)
            if union:
                floor -= exactly[union] * (1 if (down := downtime[f"union {number} {union}"]) is None else down)
    return floor, len(groups) == 1 and None not in downtime.values()


def _split(
    model: Model, figures: Mapping[str, OwnFigure], paths: Sequence[NumberedPath]
) -> tuple[Model, dict[str, int]]:
    """The graph with each node's own failure apart from its gate; and for each need, the bit set of paths that have it.

    Top down, a gate that needs all its inputs hands its paths on to them, and any other gate is a need itself.
    """
    below = model.below(nodes_on(paths))
    needed_by: dict[str, int] = defaultdict(int)
    for position, path in enumerate(paths):
        for node_id in path.nodes:
            needed_by[node_id] |= 1 << position
    nodes, needs = [], {}
    for node in (model.nodes[node_id] for node_id in reversed(model.bottom_up) if node_id in below):
        pieces = []
        if node.id in figures:
            figure = figures[node.id]
            pieces.append(
                Node(
                    f"own {node.id}",
                    availability=figure.availability,
                    per=figure.frame,
                    terms=figure.terms,
                    measured=figure.measured,
                )
            )
            needs[pieces[-1].id] = needed_by[node.id]
        if node.depends_on:
            inputs = tuple(f"node {name}" for name in node.depends_on)
            pieces.append(Node(f"gate {node.id}", node.gate, node.k, inputs))
            if node.needed < len(inputs):
                needs[pieces[-1].id] = needed_by[node.id]
            else:
                for name in node.depends_on:
                    needed_by[name] |= needed_by[node.id]
        nodes += [*pieces, Node(f"node {node.id}", depends_on=tuple(piece.id for piece in pieces))]
    # Of a joint SLA's parts, those that no path needs are simply never down.
    joint_slas = tuple(it.replace(parts=tuple(f"own {part}" for part in it.parts)) for it in model.joint_slas_in_force)
    unneeded = (part for it in model.joint_slas_in_force for part in it.parts if part not in below)
    nodes += [Node(f"own {part}", availability=Fraction(1)) for part in unneeded]
    split = model_of(nodes, period=model.period, joint_slas=joint_slas, common_cause=model.common_cause)
    return split, {need: its_paths for need, its_paths in needs.items() if its_paths}


def _groups(split: Model, needs: dict[str, int], path_count: int) -> Iterator[NeedGroup]:
    """The needs in groups of at most `MOST_UNIONS` unions.

    If one group is too large, it is split into connected components, which loses nothing. A component that is still too
    large is cut up, which counts some parts twice and is safe.
    """
    everything = _group_of(list(needs), needs)
    if len(_unions(everything, path_count)) <= MOST_UNIONS:
        yield everything
        return
    graph = nx.from_dict_of_lists({name: split.nodes[name].depends_on for name in sorted(split.below(needs))})
    separate: NeedGroup = defaultdict(list)
    for component in nx.connected_components(graph):
        connected = _group_of(sorted(component & needs.keys()), needs)
        if len(connected) == 1:
            needed_by, names = connected.popitem()
            separate[needed_by] += names
            continue
        group: NeedGroup = {}
        for needed_by in sorted(connected, key=int.bit_count, reverse=True):
            if len(_unions(group | {needed_by: []}, path_count)) > MOST_UNIONS:
                yield group
                group = {}
            group[needed_by] = connected[needed_by]
        yield group
    yield from ({needed_by: names} for needed_by, names in separate.items())


def _group_of(names: list[str], needs: dict[str, int]) -> NeedGroup:
    group: NeedGroup = defaultdict(list)
    for name in names:
        group[needs[name]].append(name)
    return dict(group)


def _unions(group: NeedGroup, path_count: int) -> list[int]:
    """The sets of the group's entries that some paths need together, in rising order; cut short past the limit."""
    found = {0}
    for path in range(path_count):
        needed = sum(1 << entry for entry, needed_by in enumerate(group) if needed_by >> path & 1)
        found |= {union | needed for union in found}
        if len(found) > MOST_UNIONS:
            break
    return sorted(found)


def _paths_within(group: NeedGroup, union: int, path_count: int) -> int:
    """The bit set of the paths that need nothing of the group outside `union`."""
    allowed = (1 << path_count) - 1
    for entry, needed_by in enumerate(group):
        if not union >> entry & 1:
            allowed &= ~needed_by
    return allowed


def _share_taking_only(
    allowed: list[int], profile: OperationalProfile, paths: Sequence[NumberedPath], control: Control
) -> list[Fraction | float]:
    """For each bit set in `allowed`, the share of visits that take no other path."""
    chances = np.zeros((len(allowed), len(profile.functions)), dtype=profile.probabilities.dtype)
    for position, path in enumerate(paths):
        rows = [row for row, these in enumerate(allowed) if these >> position & 1]
        chances[rows, path.function] += path.probability if profile.exact else float(path.probability)
    return list(profile.success(chances, control))
