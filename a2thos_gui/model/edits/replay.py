"""Edits that an outage log leads to. Each returns a new model, and none touches a contract."""

from collections.abc import Mapping
from fractions import Fraction

from a2thos_gui.model.edits.scenarios import free_scenario_name, with_scenario
from a2thos_gui.model.graph import Model, Scenario
from a2thos_gui.text.spelling import keyword, tidy


def with_log_names(model: Model, matches: Mapping[str, str | None]) -> Model:
    """Make each name in a log mean that node, and no other that it was matched to; with None, no node."""
    taken = {keyword(name) for name in matches}
    names = {node.id: [it for it in node.log_names if keyword(it) not in taken] for node in model.nodes.values()}
    for name, node_id in matches.items():
        if node_id is not None and keyword(name) not in map(keyword, names[node_id]):
            names[node_id].append(tidy(name))
    changed = (node for node in model.nodes.values() if set(node.log_names) != set(names[node.id]))
    return model.with_nodes(node.replace(log_names=tuple(names[node.id])) for node in changed)


def with_measurements(model: Model, figures: Mapping[str, Fraction], common_cause: Fraction | None) -> Model:
    """Set measured figures beside the contracts and, unless it is None, the common-cause share."""
    measured = model.with_nodes(model.nodes[part].replace(measured=figure) for part, figure in figures.items())
    return measured if common_cause is None else measured.replace(common_cause=common_cause)


def with_measured_scenario(
    model: Model, figures: Mapping[str, Fraction], common_cause: Fraction | None, note: str
) -> Model:
    """As `with_measurements`, but in a new scenario that keeps today's contracts."""
    name = free_scenario_name(model, "As measured")
    return with_scenario(model, Scenario(name, note, False, measured=dict(figures), common_cause=common_cause))
