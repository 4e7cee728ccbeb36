"""The cheapest choice and those that come next."""

from contextlib import suppress

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, targets_of
from a2thos_gui.optimisation.result import Alternative, Alternatives, Status
from a2thos_gui.optimisation.search import Question, search, share_of
from a2thos_gui.optimisation.verdicts import results_under
from a2thos_gui.runtime.control import Cancelled, Control


def next_cheapest(
    model: Model, count: int, *, time_limit: float | None = 60.0, control: Control | None = None
) -> Alternatives:
    """The `count` cheapest choices that meet every target, or all of them if there are fewer.

    Raises `InputError` for a count below 1.
    """
    if count < 1:
        raise InputError(f"the number of choices to list is {count}; the least is 1")
    control = (control or Control()).limited(time_limit)
    found: list[Candidate] = []
    entries: list[Alternative] = []
    proven, analyser = True, Analyser()
    with suppress(Cancelled):
        problem = ChoiceProblem(model, targets_of(model), control.quiet())
        while len(found) < count:
            control.check()
            # While there is a proof to be had it is worth most of the time. Without one, each place gets its share.
            share = 1 / min(count - len(found), 2 if proven else count)
            question = Question(targets_of(model), besides=tuple(found), repeatable=proven)
            status, best, _ = search(problem, question, share_of(control, share), known=_neighbours(problem, found))
            if status is Status.INFEASIBLE:
                return Alternatives(tuple(entries), proven=True)
            proven = proven and status is Status.OPTIMAL
            if best is not None:
                found.append(best)
                nodes = results_under(problem, best, model.services, control, analyser)
                entries.append(Alternative(best.cost, best.choice, best.picks, nodes))
                entries.sort(key=lambda entry: entry.cost)
                control.report(f"Found {len(found)} of {count}", len(found) / count, Alternatives(tuple(entries)))
        return Alternatives(tuple(entries), proven)
    return Alternatives(tuple(entries))


def _neighbours(problem: ChoiceProblem, found: list[Candidate]) -> list[Candidate]:
    """The best choice with one node raised, for the cheapest few raises. These meet the targets as well."""
    if not found:
        return []
    best = min(found, key=lambda candidate: candidate.cost)
    return [problem.candidate(choice) for choice in problem.market.raised(best.choice, len(found) + 1)]
