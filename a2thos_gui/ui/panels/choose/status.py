"""Where each search stands, in a sentence or two."""

from decimal import Decimal

from a2thos_gui.controller.contracts import TodaysContracts
from a2thos_gui.controller.engine_query import EngineQuery
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.queries.comparison import Comparison, Variant
from a2thos_gui.optimisation.result import Alternatives, BudgetAnswer, Infeasibility, Optimisation, Status
from a2thos_gui.report.infeasibility import infeasibility_sentences
from a2thos_gui.report.services import margin_minutes
from a2thos_gui.report.table import minutes_cell
from a2thos_gui.report.wording import status_sentence, targets_sentence
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.prices import format_price

SEARCH_AGAIN_TIP = "The search stopped early. Its time limit is set in the Choices tab."


def optimum_status(model: Model, query: EngineQuery[Optimisation], today: TodaysContracts | None) -> str:
    if query.running:
        so_far = query.partial
        if so_far is None or so_far.cost is None:
            return "Searching for a choice that meets every target…"
        least = so_far.lower_bound
        bound = f"; none can cost less than {format_price(least, model.currency)}" if least else ""
        return f"Searching… The best so far costs {format_price(so_far.cost, model.currency)}{bound}. Cancel keeps it."
    if query.outdated:
        return "The model has changed since it was optimised. Press Optimise for the cheapest choice as it is now."
    if (found := query.answer) is None:
        return query.error or "Press Optimise to find the cheapest levels that meet every target."
    sentences = [status_sentence(found, model.currency)]
    if all(node.target is None for node in model.nodes.values()):
        sentences.append("No target is set, so nothing asks for more than the cheapest levels.")
    elif found.cost is not None and today is not None and today.cost is not None:
        sentences.append(f"That is {_against(found.cost - today.cost, model)} today's contracts.")
    if found.status in (Status.FEASIBLE, Status.UNKNOWN):
        sentences.append("More time may settle it.")
    return " ".join(sentences)


def infeasibility_status(model: Model, query: EngineQuery[Infeasibility]) -> str:
    proven = status_sentence(Optimisation(Status.INFEASIBLE))
    if query.running:
        return f"{proven} Finding out why…"
    reasons = infeasibility_sentences(query.answer, model.period) if query.answer else []
    return " ".join([proven, *(reasons or [query.error or "The search for the reason stopped early."])])


def alternatives_status(query: EngineQuery[Alternatives]) -> str:
    if query.running:
        return f"Listing the next-cheapest choices… {len(query.partial.entries) if query.partial else 0} so far."
    if (found := query.answer) is None:
        return query.error
    count, how = len(found.entries), "Click one to see it on the canvas."
    if not found.proven:
        return f"The search stopped early with {counted(count, 'choice')}, so cheaper ones may be missing. {how}"
    if count != query.question:
        return "No other choice meets every target." if count == 1 else f"Only these {count} meet every target. {how}"
    return f"These are the {count} cheapest choices that meet every target. {how}"


def budget_status(model: Model, query: EngineQuery[BudgetAnswer]) -> str:
    if query.running:
        return "Finding the best that the budget buys…"
    if (found := query.answer) is None:
        return query.error
    budget, held = format_price(found.budget, model.currency), " and keeps the other targets" if found.node_id else ""
    if found.status is Status.INFEASIBLE:
        return f"No choice costs {budget} or less{held}; this is proven."
    if found.cost is None or not found.nodes:
        return f"The search stopped before it found a choice that costs {budget} or less{held}."
    name = found.node_id or min(found.nodes, key=lambda it: found.nodes[it].guaranteed - (found.nodes[it].target or 0))
    result = found.nodes[name]
    best = "The best that" if found.status is Status.OPTIMAL else "The search stopped early; the best found that"
    whose = name if found.node_id else f"{name}, the worst off,"
    sentence = f"{best} {budget} buys costs {format_price(found.cost, model.currency)}: "
    sentence += f"{whose} is guaranteed {format_percent(result.guaranteed)}"
    if (margin := margin_minutes(result, model.period)) is not None:
        sentence += f", a margin of {minutes_cell(margin).text} a {model.period}"
    return f"{sentence}, which misses its target." if result.met is False else f"{sentence}."


def variant_status(variant: Variant, comparison: Comparison) -> str:
    """A variant's cost against the optimum and today's contracts, and whether it keeps the promises."""
    model = variant.model
    name = f"“{variant.name}”"
    if variant.cost is None:
        return f"{name}: {status_sentence(Optimisation(variant.status or Status.UNKNOWN))}"
    sentence = f"{name} costs {format_price(variant.cost, model.currency)}"
    if variant.unpriced:
        sentence += f" without {listed(variant.unpriced)}, for which no price is listed"
    optimum = "the optimum" if comparison.optimum.proven else "the best choice found"
    others = {optimum: comparison.optimum, "today's contracts": comparison.today}
    differences = {words: variant.difference(other) for words, other in others.items() if other is not variant}
    if known := [f"{_against(it, model)} {words}" for words, it in differences.items() if it is not None]:
        sentence += f": {', and '.join(known)}"
    proof = "" if variant.proven else " The search stopped early, so a cheaper choice may exist."
    return f"{sentence}. {targets_sentence(variant.nodes.values())}{proof}"


def _against(difference: Decimal, model: Model) -> str:
    if not difference:
        return "the same as"
    return f"{format_price(abs(difference), model.currency)} {'more' if difference > 0 else 'less'} than"
