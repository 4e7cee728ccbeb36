"""The best margin that a budget buys."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.analysis.engine import require_nodes
from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.evaluation import targets_of
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.optimisation.queries.max_min_margin import MarginOutcome, margin_of, max_min_margin, with_margin
from a2thos_gui.optimisation.result import BudgetAnswer, Status
from a2thos_gui.optimisation.search import search
from a2thos_gui.optimisation.verdicts import loss_in, results_under
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.text.numbers import exact
from a2thos_gui.text.prices import format_price

_SHARE_FOR_THE_MARGIN = 0.8


def best_for_budget(
    model: Model,
    budget: Decimal | int,
    node_id: str | None = None,
    *,
    time_limit: float | None = 60.0,
    control: Control | None = None,
) -> BudgetAnswer:
    """The choice within `budget` whose smallest margin over all targets is greatest, and the cheapest of those.

    The budget limits the prices, and each margin is on its node's own basis.
    With `node_id` it is that node's margin alone, and the other targets must be met. A margin may be negative. Raises
    `InputError` for an unknown node, or a budget that is negative or no number.
    """
    budget = Decimal(budget)
    if exact(budget) < 0:
        raise InputError(f"the budget {budget} is negative")
    if node_id is not None:
        require_nodes(model, [node_id])
    control = (control or Control()).limited(time_limit)
    asked = model.services if node_id is None else (node_id,)
    goals = {name: model.nodes[name].target or Fraction(0) for name in asked}
    base = SearchRequest({} if node_id is None else targets_of(model, but=node_id), budget)

    def answer(outcome: MarginOutcome) -> BudgetAnswer:
        status, best, margin = outcome
        if best is None:
            return BudgetAnswer(status, budget, node_id)
        return BudgetAnswer(status, budget, node_id, margin, best.cost, best.choice, best.picks, {}, loss_in(model, {}))

    def report(outcome: MarginOutcome) -> None:
        control.report(f"Widening the margin within {format_price(budget, model.currency)}", partial=answer(outcome))

    try:
        problem = ChoiceProblem(model, [*goals, *base.requirements], control)
    except Cancelled:
        return answer(MarginOutcome(Status.UNKNOWN))
    outcome = max_min_margin(problem, goals, base, control.share(_SHARE_FOR_THE_MARGIN), report)
    if (best := outcome.best) is None:
        return answer(outcome)
    cheapest = search(problem, with_margin(model, base, goals, outcome.margin), control, known=[best])
    status, margin = Status.FEASIBLE, outcome.margin
    if cheapest.best is not None:
        # A search that has just been stopped has worked out these figures already.
        with suppress(Cancelled):
            best, margin = cheapest.best, margin_of(goals, cheapest.best.evaluation, control)
            status = outcome.status if cheapest.status is Status.OPTIMAL else status
    nodes = results_under(problem, best, dict.fromkeys([*model.services, *asked]), control)
    return replace(answer(MarginOutcome(status, best, margin)), nodes=nodes, downtime_cost=loss_in(model, nodes))
