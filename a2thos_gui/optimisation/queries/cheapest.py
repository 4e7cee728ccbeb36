"""The cheapest choice of levels, bundles and optional nodes that meets every target."""

from dataclasses import replace
from decimal import ROUND_FLOOR, Context

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.choice import left_out_by
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.evaluation import targets_of
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.optimisation.result import Optimisation, Status, total_of
from a2thos_gui.optimisation.search import Outcome, search
from a2thos_gui.optimisation.verdicts import results_under
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.text.prices import format_price


def optimise(model: Model, *, time_limit: float | None = 60.0, control: Control | None = None) -> Optimisation:
    """The cheapest choice under which every service meets its target, pins and exclusions respected.

    Where downtime has a cost, it is the one with the least total of prices and expected loss.
    Each better choice or bound is reported as a partial `Optimisation`. When time runs out, or on Cancel, the best so
    far is returned. Raises `InputError` for an estimate that has no answer. The problem is that of Zambon, Etalle and
    Wieringa, "A²THOS" (2010).

    >>> from a2thos_gui.formats import model_file
    >>> options = '[{"name": "a", "availability": 0.99, "price": 1}, {"name": "b", "availability": 1, "price": 5}]'
    >>> node = f'{{"id": "db", "target": 0.999, "options": {options}}}'
    >>> result = optimise(model_file.loads(f'{{"format": "a2thos", "version": 1, "nodes": [{node}]}}'))
    >>> result.status.value, result.choices["db"].name
    ('optimal', 'b')
    """
    control = (control or Control()).limited(time_limit)

    def report(outcome: Outcome) -> None:
        partial = _optimisation(model, outcome)
        control.report(_progress_text(partial, model.currency), partial=partial)

    control.report("Looking for a choice that meets every target")
    try:
        problem = ChoiceProblem(model, targets_of(model), control, with_loss=True)
    except Cancelled:
        return Optimisation(Status.UNKNOWN)
    question = SearchRequest(targets_of(model), repeatable=True)
    outcome = search(problem, question, control, report=report)
    nodes = results_under(problem, outcome.best, model.services, control) if outcome.best else {}
    if any(result.verdict is Verdict.MISSED for result in nodes.values()):
        raise RuntimeError("the optimiser and the analysis disagree on whether a choice meets its targets")
    return replace(_optimisation(model, outcome), nodes=nodes)


def _optimisation(model: Model, outcome: Outcome) -> Optimisation:
    status, best, bound = outcome
    lower_bound = None if bound is None else Context(rounding=ROUND_FLOOR).divide(*bound.as_integer_ratio())
    if best is None:
        return Optimisation(status, lower_bound=lower_bound)
    # A bound that equals the total is given with all of the total's digits.
    lower_bound = total_of(best.cost, best.loss) if best.objective == bound else lower_bound
    left_out = tuple(filter(left_out_by(model, best.choice).__contains__, model.nodes))
    return Optimisation(status, best.cost, lower_bound, best.choice, best.picks, {}, left_out, best.loss)


def _progress_text(partial: Optimisation, currency: str) -> str:
    total, bound = partial.total_cost, partial.lower_bound
    if partial.downtime_cost and total is not None and bound is not None:
        total, bound = total.to_integral_value(), bound.to_integral_value(ROUND_FLOOR)
    found = "No valid choice yet" if total is None else f"Best so far {format_price(total, currency)}"
    return f"{found}; none costs under {format_price(bound, currency)}" if bound else found
