"""Were the spares really independent? What happened, set between independence and the worst case."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.periods.hours import Hours
from a2thos_gui.replaying.clock import Clock
from a2thos_gui.replaying.intervals import EMPTY, Intervals, common, length
from a2thos_gui.replaying.result import CommonCause, PartRecord
from a2thos_gui.runtime.control import Control


def common_causes(
    model: Model,
    parts: Mapping[str, PartRecord],
    own: Mapping[str, Intervals],
    down: Mapping[str, Intervals],
    clock: Clock,
    span: Intervals,
    control: Control,
) -> dict[str, CommonCause | None]:
    """For each node in `down`, which says when it was down. `own` says when the parts were down by themselves.

    Every part gets the figure that it really had in the node's service hours, and no small print. The analysis with a
    common-cause share of 1 then gives the worst case, and the figure under independence beside it.
    """
    by_hours: dict[Hours, list[str]] = defaultdict(list)
    for node_id in down:
        by_hours[model.nodes[node_id].hours].append(node_id)
    found: dict[str, CommonCause | None] = dict.fromkeys(down)
    for hours, node_ids in by_hours.items():
        counted = common(clock.intervals(hours), span)
        if not (seconds := length(counted)):
            continue
        below = model.below(node_ids)
        nodes = {}
        for node in model.nodes.values():
            plain = nodes[node.id] = Node(
                node.id, node.gate, node.k, node.depends_on, left_out=node.id not in model.in_use
            )
            if node.id in parts and node.id in below:
                share = Fraction(length(common(own.get(node.id, EMPTY), counted)), seconds)
                nodes[node.id] = plain.replace(availability=1 - share)
        results = analyse(Model(nodes=nodes, common_cause=Fraction(1)), node_ids, control=control).nodes
        for node_id, result in results.items():
            control.check()
            if result.expected_unavailability is not None and result.independent_unavailability is not None:
                observed = length(common(down[node_id], counted)) / seconds
                count = sum(parts[part].outage_count for part in model.below([node_id]) if part in parts)
                found[node_id] = CommonCause(
                    observed, result.independent_unavailability, result.expected_unavailability, count
                )
    return found
