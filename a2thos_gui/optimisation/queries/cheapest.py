"""The cheapest choice of levels and bundles that meets every target."""

from dataclasses import replace
from decimal import ROUND_FLOOR, Context

from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.problem import ChoiceProblem, Question, targets_of
from a2thos_gui.optimisation.result import Optimisation, Status
from a2thos_gui.optimisation.search import Outcome, search
from a2thos_gui.optimisation.verdicts import results_under
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.text.prices import format_price


def optimise(model: Model, *, time_limit: float | None = 60.0, control: Control | None = None) -> Optimisation:
    """The cheapest choice under which every guarantee meets its target, pins and exclusions respected.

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
        partial = _optimisation(outcome)
        control.report(_progress_text(partial, model.currency), partial=partial)

    control.report("Looking for a choice that meets every target")
    try:
        problem = ChoiceProblem(model, targets_of(model), control)
    except Cancelled:
        return Optimisation(Status.UNKNOWN)
    question = Question(targets_of(model), repeatable=True)
    outcome = search(problem, question, control, report=report)
    nodes = results_under(problem, outcome.best, model.services, control) if outcome.best else {}
    return replace(_optimisation(outcome), nodes=nodes)


def _optimisation(outcome: Outcome) -> Optimisation:
    status, best, bound = outcome
    lower_bound = None if bound is None else Context(rounding=ROUND_FLOOR).divide(*bound.as_integer_ratio())
    if best is None:
        return Optimisation(status, lower_bound=lower_bound)
    # A bound that equals the price is given with all of the price's digits.
    return Optimisation(status, best.cost, best.cost if best.cost == bound else lower_bound, best.choice, best.picks)


def _progress_text(partial: Optimisation, currency: str) -> str:
    found = "No valid choice yet" if partial.cost is None else f"Best so far {format_price(partial.cost, currency)}"
    return f"{found}; none costs under {format_price(partial.lower_bound, currency)}" if partial.lower_bound else found
