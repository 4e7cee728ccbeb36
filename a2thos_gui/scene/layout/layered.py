"""Automatic layout: services at the top, what they need below."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import partial
from statistics import fmean

from a2thos_gui.model.graph import Model, Point
from a2thos_gui.model.groups import GroupTree, restricted
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.scene.card_sizes import wanted_sizes
from a2thos_gui.scene.geometry import COLUMN_PITCH, NODE_HEIGHT, NODE_WIDTH, ROW_PITCH, Occupancy, Size, bounds, shifted
from a2thos_gui.scene.layout import graphviz
from a2thos_gui.scene.layout.aspect_ratio import to_screen_shape
from a2thos_gui.scene.layout.nested import in_frames
from a2thos_gui.scene.layout.rows import depths, in_rows

_MOST_FITTED_IN = 30
_DEEPEST_FOR_DOT = 200
_MOST_WORK_IN_PROCESS = 500
_MOST_WORK_FOR_DOT = 12_000
_SECONDS_FOR_DOT = 10


def arrange(model: Model, control: Control | None = None) -> dict[str, Point]:
    """A centre for every node, whatever the model's own layout says. Raises `Cancelled`.

    Graphviz's `dot` does the work. A graph that is too large or too deep for it is put in plain rows. Groups
    stay together.
    """
    if not model.nodes:
        return {}
    control = (control or Control()).limited(_SECONDS_FOR_DOT)
    sizes = wanted_sizes(model.nodes)
    if model.groups or any(width > COLUMN_PITCH for width, _ in sizes.values()):
        return in_frames(model, sizes, partial(_by_dot, control=control))
    centres = _by_dot(model, (), control)
    return in_rows(model) if centres is None else to_screen_shape(dict(zip(model.nodes, centres, strict=True)))


def _by_dot(model: Model, sizes: Sequence[Size], control: Control) -> list[Point] | None:
    """The nodes' centres, or None if the graph is too much for `dot`. Raises `Cancelled`."""
    depth = depths(model)
    # dot adds a dummy node wherever an edge crosses a layer, and its time grows with their number.
    work = len(depth) + sum(depth[name] - depth[node.id] for node in model.nodes.values() for name in node.depends_on)
    centres = None
    if work <= _MOST_WORK_IN_PROCESS:
        # A server with no X libraries cannot load Graphviz, and still has to draw its reports.
        with suppress(ImportError):
            centres = graphviz.lay_out(graphviz.source_of(model, sizes))
    elif work <= _MOST_WORK_FOR_DOT and max(depth.values()) <= _DEEPEST_FOR_DOT and not control.should_stop:
        centres = graphviz.lay_out_in_subprocess(graphviz.source_of(model, sizes), control)
    if control.cancelled:
        raise Cancelled
    return centres


def complete(model: Model, control: Control | None = None) -> dict[str, Point]:
    """The model's own layout, and a place for each node that it lacks. Raises `Cancelled`."""
    missing = model.nodes.keys() - model.layout.keys()
    if fits_in(len(missing), len(model.layout)):
        return {**model.layout, **beside_neighbours(model, model.layout)}
    return {**model.layout, **to_the_right(arrange(part_of(model, missing), control), model.layout)}


def fits_in(missing: int, placed: int) -> bool:
    """Whether so few nodes lack a place that they are best put among the others, which is also quick."""
    return missing <= min(_MOST_FITTED_IN, 2 * placed)


def beside_neighbours(model: Model, placed: Mapping[str, Point]) -> dict[str, Point]:
    """A free place for each node outside `placed`: under what needs it, or else over what it needs, in its group."""
    missing = [node_id for node_id in reversed(model.bottom_up) if node_id not in placed]
    if not missing:
        return {}
    known, occupied, box = dict(placed), Occupancy(placed.values()), bounds(placed.values() or [(0, 0)])
    tree = GroupTree(model.groups)
    for node_id in missing:
        inside = tree.members(tree.group_of[node_id]) if node_id in tree.group_of else ()
        mates = {name: known[name] for name in inside if name in known}
        near = mates or known
        above = [near[name] for name in model.dependants[node_id] if name in near]
        below = [near[name] for name in model.nodes[node_id].depends_on if name in near]
        if above:
            wanted = fmean(x for x, _ in above), max(y for _, y in above) + ROW_PITCH
        elif below:
            wanted = fmean(x for x, _ in below), min(y for _, y in below) - ROW_PITCH
        elif mates:
            wanted = max(mates.values())
        else:
            wanted = box.right + COLUMN_PITCH - NODE_WIDTH / 2, box.top + NODE_HEIGHT / 2
        known[node_id] = occupied.take(wanted)
    return {node_id: known[node_id] for node_id in missing}


def to_the_right(block: Mapping[str, Point], placed: Mapping[str, Point]) -> dict[str, Point]:
    """The block, moved clear of the placed nodes."""
    if not placed or not block:
        return dict(block)
    taken, own = bounds(placed.values()), bounds(block.values())
    by = taken.right + COLUMN_PITCH / 2 - own.left, taken.top - own.top
    return {node_id: shifted(centre, by) for node_id, centre in block.items()}


def part_of(model: Model, node_ids: Collection[str]) -> Model:
    """These nodes with their groups and the edges between them, for arranging by themselves."""
    if len(node_ids) == len(model.nodes):
        return model
    return Model(groups=restricted(model.groups, node_ids)).with_nodes(
        node.replace(depends_on=tuple(name for name in node.depends_on if name in node_ids))
        for node in model.nodes.values()
        if node.id in node_ids
    )
