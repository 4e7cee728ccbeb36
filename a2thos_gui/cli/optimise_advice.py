"""All that `a2thos optimise` works out and says. It loads the solver, so the command imports it only when it runs."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.cli.cautions import show_cautions
from a2thos_gui.cli.inputs import print_warnings
from a2thos_gui.cli.terminal import Terminal
from a2thos_gui.model.choice import cost_of, picks_of, todays_choice
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.appraisal import expected_loss
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
from a2thos_gui.optimisation.queries.spares import Spares, weigh_spares
from a2thos_gui.optimisation.result import Infeasibility, Optimisation, Status
from a2thos_gui.reporting import choice as wording
from a2thos_gui.reporting import json_output
from a2thos_gui.reporting.changes import changes_table
from a2thos_gui.reporting.choice_costs import has_downtime_cost
from a2thos_gui.reporting.infeasibility import infeasibility_answer, infeasibility_sentences
from a2thos_gui.reporting.order_list import order_table
from a2thos_gui.reporting.services import services_table, without_idle_targets
from a2thos_gui.reporting.spares import spares_json, spares_sentences, spares_table
from a2thos_gui.reporting.wording import caveats
from a2thos_gui.runtime.control import Control

_LEAST_SECONDS_FOR_REASONS = 1.0
_MOST_SECONDS_FOR_SPARES = 5.0
"""Unless the details are asked for."""
_MOST_SPARES = 10


class Advice(NamedTuple):
    optimisation: Optimisation
    infeasibility: Infeasibility | None = None
    spares: Spares | None = None
    today: Mapping[str, NodeResult] = {}
    """Only where some service has a cost of downtime, or a guarantee that no target holds up."""


def advise(model: Model, time_limit: float, control: Control, *, details: bool) -> Advice:
    """The optimum, and then its reasons in the time that is left."""
    clock = control.limited(time_limit)
    found = optimise(model, time_limit=time_limit, control=control)
    seconds = max(clock.seconds_left or 0, _LEAST_SECONDS_FOR_REASONS)
    if found.status is Status.INFEASIBLE:
        return Advice(found, out_of_reach(model, time_limit=seconds, control=control))
    if found.choice is None or not wording.anything_to_choose(model):
        return Advice(found)
    control = control.limited(seconds if details else min(seconds, _MOST_SECONDS_FOR_SPARES))
    unheld = any(it.target is None or it.basis is Basis.EXPECTED for it in found.nodes.values())
    today = analyse(model, control=control.share(0.5)).nodes if unheld or has_downtime_cost(model) else {}
    return Advice(found, None, weigh_spares(model, found.choice, time_limit=None, control=control), today)


def print_advice_json(model: Model, advice: Advice, *, details: bool) -> None:
    document = json_output.optimisation_json(advice.optimisation, advice.infeasibility)
    if advice.spares is not None:
        document["spares"] = spares_json(advice.spares)
    print_warnings([*_reasons(model, advice.infeasibility, details), *json_output.omissions(document)])
    show_cautions(model)
    print(json_output.dumps(document | json_output.cautions_json(model)))


def show_advice(model: Model, advice: Advice, *, details: bool) -> None:
    terminal, found = Terminal(), advice.optimisation
    if not wording.anything_to_choose(model):
        terminal.say(wording.nothing_to_choose(model))
    if (choice := found.choice) is None:
        terminal.say(wording.optimum_sentence(model, found), *_reasons(model, advice.infeasibility, details))
        if not details and advice.infeasibility is not None and advice.infeasibility.shortfalls:
            terminal.say("--details lists the parts in the way of each target.")
        show_cautions(model, terminal)
        return
    if wording.anything_to_choose(model):
        loss = expected_loss(model, {name: result.expected_unavailability for name, result in advice.today.items()})
        terminal.say(
            wording.optimum_sentence(model, found),
            wording.against_today(model, found, _todays_prices(model), loss),
            wording.design_sentence(model, choice),
            wording.figures_sentence(found.nodes),
            wording.fall_sentence(advice.today, found.nodes),
            *wording.choice_caveats(model),
        )
        if advice.spares is not None:
            _show_spares(terminal, model, advice.spares, found.cost, details)
        changes = changes_table(model, choice)
        terminal.say("What changes:" if changes.rows else "These are today's contracts: nothing needs to change.")
        terminal.table(changes)
        if (order := order_table(model, choice)).rows:
            terminal.say("What to order:")
            terminal.table(order, ("For", "Availability"))
    terminal.table(without_idle_targets(services_table(model, found.nodes)), ("Can promise", "Down at most", "Margin"))
    terminal.say(*caveats(found.nodes))
    show_cautions(model, terminal)


def _show_spares(terminal: Terminal, model: Model, spares: Spares, cost: Decimal | None, details: bool) -> None:
    if spares.complete and not spares.entries:
        return
    fixed = [name for name in spares.surplus if not model.nodes[name].optional]
    offer = f'Mark {"it" if len(fixed) == 1 else "them"} "optional", and the optimiser decides.' if fixed else ""
    terminal.say(*spares_sentences(model, spares, cost), offer)
    table = spares_table(model, spares, every_service=details)
    terminal.table(table if details else replace(table, rows=table.rows[:_MOST_SPARES]), ("Service",))
    if not details and len(table.rows) > _MOST_SPARES:
        terminal.say(f"These are the dearest {_MOST_SPARES} of {len(table.rows):,} spares; --details lists them all.")


def _todays_prices(model: Model) -> Decimal | None:
    picks = picks_of(model, today := todays_choice(model))
    priced = all(name in picks for name in model.in_use if model.nodes[name].outsourced)
    return cost_of(model, today) if priced else None


def _reasons(model: Model, infeasibility: Infeasibility | None, details: bool) -> list[str]:
    if infeasibility is None:
        return []
    return (
        infeasibility_sentences(infeasibility, model.period) if details else infeasibility_answer(model, infeasibility)
    )
