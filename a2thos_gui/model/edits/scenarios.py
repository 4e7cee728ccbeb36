"""Edits to scenarios. Each returns a new model."""

from a2thos_gui.errors import InputError
from a2thos_gui.model.choice import Choice, all_picks, picks_of, todays_choice
from a2thos_gui.model.edits.references import fresh_name, without_stale_offers
from a2thos_gui.model.graph import Model, Scenario
from a2thos_gui.model.scenarios import apply_scenario


def free_scenario_name(model: Model, wanted: str) -> str:
    taken = {scenario.name for scenario in model.scenarios}
    # Counting on from a name that ends in a price or a figure would change what it says.
    return fresh_name(f"{wanted} copy", taken) if wanted in taken else wanted


def with_scenario(model: Model, scenario: Scenario, replacing: str | None = None) -> Model:
    """Add a scenario, or put it in the place of the one called `replacing`."""
    if any(other.name == scenario.name != replacing for other in model.scenarios):
        raise InputError(f'another scenario is already called "{scenario.name}"')
    if replacing is None:
        return model.replace(scenarios=(*model.scenarios, scenario))
    return model.replace(scenarios=tuple(scenario if it.name == replacing else it for it in model.scenarios))


def without_scenario(model: Model, name: str) -> Model:
    return model.replace(scenarios=tuple(scenario for scenario in model.scenarios if scenario.name != name))


def scenario_of_choice(model: Model, name: str, choice: Choice) -> Scenario:
    """A scenario that holds the choice as it is, whatever becomes of the targets."""
    picks = picks_of(model, choice)
    left_out = {node.id: node.id in choice.left_out for node in model.nodes.values() if node.optional}
    choices = {node_id: pick.name for node_id, pick in all_picks(model, choice).items()}
    scenario = Scenario(name, optimise=False, choices=choices, left_out=left_out)
    varied = apply_scenario(model, scenario)
    held = picks_of(varied, todays_choice(varied))
    if mistaken := next((pick.name for node_id, pick in picks.items() if held.get(node_id) != pick), None):
        raise InputError(f'a bundle and a level are both called "{mistaken}"; rename one to save this choice')
    return scenario


def adopt_scenario(model: Model, scenario: Scenario) -> Model:
    """Make the scenario's changes the model's own. Its choices become contracts, and leave no new pins behind."""
    varied = apply_scenario(model, scenario)
    newly_pinned = (node_id for node_id, name in scenario.choices.items() if model.nodes[node_id].pinned != name)
    varied = varied.with_nodes(varied.nodes[node_id].replace(pinned=None) for node_id in newly_pinned)
    held = (node_id for node_id in scenario.left_out if node_id not in scenario.optional)
    varied = varied.with_nodes(varied.nodes[name].replace(optional=model.nodes[name].optional) for name in held)
    return without_stale_offers(varied.replace(scenarios=without_scenario(model, scenario.name).scenarios))
