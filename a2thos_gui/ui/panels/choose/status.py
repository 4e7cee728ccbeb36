"""Where each search stands, in a sentence or two."""

from collections.abc import Mapping
from decimal import Decimal

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.engine_query import EngineQuery
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.queries.comparison import Comparison, Variant
from a2thos_gui.optimisation.result import Alternatives, BudgetAnswer, Infeasibility, Optimisation, Status
from a2thos_gui.reporting import choice as wording
from a2thos_gui.reporting.choice_costs import costs_text, has_downtime_cost, more_or_less, per_period
from a2thos_gui.reporting.comparison import shown_difference
from a2thos_gui.reporting.downtime import judged_base, margin_cell, margin_minutes
from a2thos_gui.reporting.infeasibility import infeasibility_answer
from a2thos_gui.reporting.services import by_urgency
from a2thos_gui.reporting.wording import targets_sentence
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.prices import format_price

SEARCH_AGAIN_TIP = "The search stopped early. Its time limit is set in the Choices tab."


def optimum_status(
    model: Model,
    query: EngineQuery[Optimisation],
    cost: Decimal | None,
    loss: Decimal | None,
    today: Mapping[str, NodeResult],
) -> str:
    """`cost`, `loss` and `today` are today's prices, expected loss and results, where they are known."""
    if query.running:
        so_far = query.partial
        if so_far is None or so_far.cost is None:
            return "Searching for a choice that meets every target…"
        least = so_far.lower_bound and wording.shown_bound(model, so_far.lower_bound)
        bound = f"; none can cost less than {format_price(least, model.currency)}" if least else ""
        costs = costs_text(model, so_far.cost, so_far.downtime_cost)
        return f"Searching… The best so far costs {costs}{bound}. Cancel keeps it."
    if query.outdated:
        return "The model has changed since it was optimised. Press Optimise for the cheapest choice as it is now."
    if (found := query.answer) is None:
        goal = ", counting what downtime costs" if has_downtime_cost(model) else ""
        return query.error or f"Press Optimise to find the cheapest choice that meets every target{goal}."
    sentences = [
        wording.optimum_sentence(model, found),
        "More time may settle it." if found.status in (Status.FEASIBLE, Status.UNKNOWN) else "",
        *wording.choice_caveats(model),
        wording.fall_sentence(today, found.nodes),
        wording.against_today(model, found, cost, loss),
        wording.figures_sentence(found.nodes),
    ]
    return " ".join(filter(None, sentences))


def infeasibility_status(model: Model, query: EngineQuery[Infeasibility]) -> str:
    proven = wording.optimum_sentence(model, Optimisation(Status.INFEASIBLE))
    if query.running:
        return f"{proven} Finding out why…"
    reasons = infeasibility_answer(model, query.answer) if query.answer else []
    return " ".join([proven, *(reasons or [query.error or "The search for the reason stopped early."])])


def alternatives_status(query: EngineQuery[Alternatives]) -> str:
    if query.running:
        return f"Listing the next-cheapest choices… {len(query.partial.entries) if query.partial else 0} so far."
    if (found := query.answer) is None:
        return query.error
    count, how = len(found.entries), "Click one to see it on the canvas."
    if not found.proven:
        return f"The search stopped early with {counted(count, 'choice')}, so cheaper ones may be missing. {how}"
    skipped = "a mirror image, or an upgrade that gains nothing"
    if count == 1 != query.question:
        return f"Any other choice that meets every target is {skipped}."
    if count != query.question:
        return f"Apart from these {count}, any choice that meets every target is {skipped}. {how}"
    return f"These are the {count} cheapest choices that meet every target; none is {skipped}. {how}"


def budget_status(model: Model, query: EngineQuery[BudgetAnswer]) -> str:
    if query.running:
        return "Finding the best that the budget buys…"
    if (found := query.answer) is None:
        return query.error
    budget, held = per_period(model, found.budget), " and keeps the other targets" if found.node_id else ""
    if found.status is Status.INFEASIBLE:
        return f"No choice costs {budget} or less{held}; this is proven."
    if found.cost is None or not found.nodes:
        return f"The search stopped before it found a choice that costs {budget} or less{held}."
    name = found.node_id or by_urgency(found.nodes)[0]
    result = found.nodes[name]
    best = "The best that" if found.status is Status.OPTIMAL else "The search stopped early; the best found that"
    whose = name if found.node_id else f"{name}, the worst off,"
    costs = costs_text(model, found.cost, found.downtime_cost)
    sentence = f"{best} {budget} buys is a choice for {costs}: {whose} gets {wording.both_figures(result)}"
    if (margin := margin_minutes(result, model.period)) is not None:
        within = judged_base(result, model.period).name
        sentence += f", a margin of {margin_cell(margin).text} in {within} on {wording.FIGURE_NAMES[result.basis]}"
    return f"{sentence}, which misses its target." if result.met is False else f"{sentence}."


def variant_status(variant: Variant, comparison: Comparison, *, noted: bool = False) -> str:
    """A variant's cost against the optimum and today's contracts, and whether it keeps the promises.

    With `noted`, the reader has been told already of any search that stopped early.
    """
    model = variant.model
    name = f"“{variant.name}”"
    if variant.cost is None:
        return f"{name}: {wording.optimum_sentence(model, Optimisation(variant.status or Status.UNKNOWN))}"
    sentence = f"{name} costs {costs_text(model, variant.cost, variant.downtime_cost)}"
    if variant.unpriced:
        sentence += f" without {listed(variant.unpriced)}, for which no price is listed"
    optimum = "the optimum" if comparison.optimum.proven else "the best choice found"
    others = {optimum: comparison.optimum, "today's contracts": comparison.today}
    differences = {words: shown_difference(variant, other) for words, other in others.items() if other is not variant}
    if known := [f"{more_or_less(model, it)} {words}" for words, it in differences.items() if it is not None]:
        sentence += f": {', and '.join(known)}"
    proof = "" if variant.proven or noted else " The search stopped early, so a cheaper choice may exist."
    return f"{sentence}. {targets_sentence(variant.nodes.values())}{proof}"
