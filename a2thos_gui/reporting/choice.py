"""The cheapest choice, in sentences."""

import math
from collections.abc import Mapping
from decimal import Decimal

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import Choice, left_out_by
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.result import Optimisation, Status
from a2thos_gui.reporting.choice_costs import costs_text, has_downtime_cost, more_or_less, rounded_forecast, shown_total
from a2thos_gui.reporting.services import by_urgency, guarantee_cell
from a2thos_gui.reporting.wording import targets_sentence
from a2thos_gui.text.figures import format_expected, format_percent
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.prices import format_price

FIGURE_NAMES = {Basis.GUARANTEED: "the guarantee", Basis.EXPECTED: "the expected figure"}


def anything_to_choose(model: Model) -> bool:
    return any(node.outsourced or node.optional for node in model.nodes.values())


def nothing_to_choose(model: Model) -> str:
    """Why there is nothing to optimise."""
    loss = ", so no choice can lower the expected loss" if has_downtime_cost(model) else ""
    return f"There is nothing to choose: no part is bought from a price list and none is optional{loss}."


def optimum_sentence(model: Model, found: Optimisation) -> str:
    """What an optimisation found, and how much of that is proven."""
    if found.status is Status.INFEASIBLE:
        return "No choice on offer meets every target; this is proven."
    meets = " that meets every target" if _has_target(model) else ""
    if found.cost is None:
        return f"The search stopped before it found a choice{meets}; one may still exist."
    costs = costs_text(model, found.cost, found.downtime_cost)
    if found.status is Status.OPTIMAL:
        proof = "this is proven to within 0.01%" if has_downtime_cost(model) else "it is proven that none costs less"
        return f"The cheapest choice{meets} costs {costs}; {proof}."
    sentence = f"The best choice found{meets} costs {costs}; a cheaper one may exist"
    if not found.lower_bound or found.gap is None:
        return f"{sentence}."
    bound = format_price(shown_bound(model, found.lower_bound), model.currency)
    return f"{sentence}, but none below {bound} (at most {math.ceil(round(found.gap * 1000, 9)) / 10:g}% less)."


def shown_bound(model: Model, bound: Decimal) -> Decimal:
    """A lower bound on a total, rounded down. One on prices alone keeps its digits."""
    if not has_downtime_cost(model):
        return bound
    return Decimal(math.floor(bound)) if bound >= 100 else Decimal(math.floor(bound * 100)) / 100


def against_today(model: Model, found: Optimisation, cost: Decimal | None, loss: Decimal | None) -> str:
    """How the optimum compares with today's prices and expected loss; empty where today's prices are not known."""
    if found.cost is None or cost is None:
        return ""
    if not has_downtime_cost(model):
        return f"That is {more_or_less(model, found.cost - cost)} today's contracts."
    if loss is None:
        return f"Its prices are {more_or_less(model, found.cost - cost)} today's."
    difference = shown_total(found.cost, found.downtime_cost) - shown_total(cost, loss)
    today = f"prices {format_price(cost)}, expected loss {format_price(rounded_forecast(loss))}"
    return f"That is {more_or_less(model, difference)} today's total ({today})."


def both_figures(result: NodeResult) -> str:
    """Such as "99.95% guaranteed and 99.97% expected"."""
    down = result.expected_unavailability
    return f"{guarantee_cell(result).text} guaranteed" + (
        "" if down is None else f" and {format_expected(down)} expected"
    )


def figures_sentence(results: Mapping[str, NodeResult]) -> str:
    """Both figures of the service that is nearest to its target, and what its verdict rests on."""
    if not results:
        return ""
    node_id = by_urgency(results)[0]
    result = results[node_id]
    if result.target is None:
        return f"{node_id} gets {both_figures(result)}."
    judged = f"its target of {format_percent(result.target)} is {'met' if result.met else 'not met'}"
    sentence = f"gets {both_figures(result)}; {judged} on {FIGURE_NAMES[result.basis]}."
    if sum(it.target is not None for it in results.values()) == 1:
        return f"{node_id} {sentence}"
    return f"{targets_sentence(results.values())} {node_id}, with the least margin, {sentence}"


def fall_sentence(today: Mapping[str, NodeResult], after: Mapping[str, NodeResult]) -> str:
    """A guarantee that no target holds up can fall far under the cheapest choice, and no verdict would show that."""
    falls = {
        node_id: today[node_id].guaranteed - result.guaranteed
        for node_id, result in after.items()
        if node_id in today
        and (result.target is None or result.basis is Basis.EXPECTED)
        and result.at_most < today[node_id].guaranteed
    }
    if not falls:
        return ""
    worst = max(falls, key=falls.__getitem__)
    others = f", and that of {counted(len(falls) - 1, 'other service')}" if len(falls) > 1 else ""
    before, then = (guarantee_cell(it[worst]).text for it in (today, after))
    return f"The change lowers the guarantee of {worst} from {before} to {then}{others}. No target rests on it."


def design_sentence(model: Model, choice: Choice) -> str:
    """Which optional nodes the choice takes in or leaves out that today's design does not; empty if none."""
    in_use = model.in_use_without(left_out_by(model, choice))
    out = [name for name in choice.left_out if name in model.in_use]
    taken = [name for name in model.nodes if name in model.left_out and name in in_use]
    steps = [f"{verb} {listed(names)}" for verb, names in (("takes in", taken), ("leaves out", out)) if names]
    return f"It {', and '.join(steps)}." if steps else ""


def choice_caveats(model: Model) -> list[str]:
    """What makes the optimum of this model say less than it seems to."""
    caveats = []
    if not _has_target(model) and not has_downtime_cost(model):
        caveats.append("No service has a target or a cost of an hour down, so nothing asks for more than the cheapest.")
    if optional := [node.id for node in model.nodes.values() if node.optional]:
        priced = model.above(node.id for node in model.nodes.values() if node.outsourced)
        if free := [name for name in optional if name not in priced]:
            counts = "it counts" if len(free) == 1 else "they count"
            caveats.append(f"There is no price list for {listed(free)}, so {counts} as free.")
    return caveats


def _has_target(model: Model) -> bool:
    return any(model.nodes[node_id].target is not None for node_id in model.services)
