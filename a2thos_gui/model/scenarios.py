"""The model as a scenario varies it."""

from a2thos_gui.model.choice import Pick, signed
from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import SCENARIO_NODE_FIELDS, Model, Node, Scenario


def offers_of(model: Model, node: Node) -> dict[str, Pick]:
    """Name → each level and bundle that the node could take."""
    offers = {level.name: Pick(level.name, level.availability) for level in levels_of(model, node)}
    for bundle in model.bundles:
        if node.id in bundle.availability:
            offers.setdefault(bundle.name, Pick(bundle.name, bundle.availability[node.id], bundled=True))
    return offers


def without_stale_pins(model: Model, node: Node) -> Node:
    """The node less any pin or exclusion of something that is no longer on offer."""
    if node.pinned is None and not node.excluded:
        return node
    offers = offers_of(model, node)
    pinned = node.pinned if node.pinned in offers else None
    excluded = tuple(name for name in node.excluded if name in offers and name != pinned)
    return (
        node if (pinned, excluded) == (node.pinned, node.excluded) else node.replace(pinned=pinned, excluded=excluded)
    )


def with_scenario_offers(model: Model, scenario: Scenario) -> Model:
    """The model with the scenario's catalogues and option tables, and nothing else of it."""
    varied = model.replace(catalogues={**model.catalogues, **scenario.catalogues}, scenarios=())
    return varied.with_nodes(
        model.nodes[node_id].replace(options=options, catalogue=None) for node_id, options in scenario.options.items()
    )


def only_chooses(model: Model, scenario: Scenario) -> bool:
    """Whether the scenario changes nothing but what a choice could: levels, and which optional nodes are there."""
    bare = Scenario(
        scenario.name, scenario.note, scenario.optimise, choices=scenario.choices, left_out=scenario.left_out
    )
    return scenario == bare and all(model.nodes[node_id].optional for node_id in scenario.left_out)


def apply_scenario(model: Model, scenario: Scenario) -> Model:
    """The variant as a model of its own, which has no scenarios."""
    varied = with_scenario_offers(model, scenario)
    nodes = dict(varied.nodes)
    for node_id, availability in scenario.availability.items():
        node = nodes[node_id]
        estimate = node.estimate if node.outsourced else None
        nodes[node_id] = node.replace(availability=availability, estimate=estimate, contract=None)
    for node_id, target in scenario.targets.items():
        nodes[node_id] = nodes[node_id].replace(target=target)
    for node_id in scenario.left_out:
        nodes[node_id] = nodes[node_id].replace(optional=False)
    for name in SCENARIO_NODE_FIELDS:
        for node_id, value in getattr(scenario, name).items():
            nodes[node_id] = nodes[node_id].replace(**{name: value})
    if scenario.joint_slas is not None:
        varied = varied.replace(joint_slas=scenario.joint_slas)
    if scenario.common_cause is not None:
        varied = varied.replace(common_cause=scenario.common_cause)
    for node_id, name in scenario.choices.items():
        node = nodes[node_id]
        nodes[node_id] = signed(varied, node, offers_of(varied, node)[name]).replace(pinned=name)
    return varied.replace(nodes={node_id: without_stale_pins(varied, node) for node_id, node in nodes.items()})
