"""The cheapest choice and those that come next."""

from collections.abc import Collection
from contextlib import suppress

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Question, targets_of
from a2thos_gui.optimisation.result import Alternative, Alternatives, Status
from a2thos_gui.optimisation.search import search
from a2thos_gui.optimisation.verdicts import results_under
from a2thos_gui.runtime.control import Cancelled, Control


def next_cheapest(
    model: Model, count: int, *, time_limit: float | None = 60.0, control: Control | None = None
) -> Alternatives:
    """The `count` cheapest choices that meet every target, or all of them if there are fewer.

    Each search excludes the choices that the earlier ones found. Raises `InputError` for a count below 1.
    """
    if count < 1:
        raise InputError(f"the number of choices to list is {count}; the least is 1")
    control = (control or Control()).limited(time_limit)
    found: dict[Candidate, Alternative] = {}
    entries: tuple[Alternative, ...] = ()
    proven, analyser = True, Analyser()
    with suppress(Cancelled):
        problem = ChoiceProblem(model, targets_of(model), control)
        while len(found) < count:
            control.check()
            # While there is a proof to be had it is worth most of the time. Without one, each place gets its share.
            share = 1 / min(count - len(found), 2 if proven else count)
            question = Question(targets_of(model), excluded=tuple(found), repeatable=proven)
            status, best, _ = search(problem, question, control.share(share), known=_neighbours(problem, found))
            if status is Status.INFEASIBLE:
                return Alternatives(entries, proven=True)
            proven = proven and status is Status.OPTIMAL
            if best is not None:
                nodes = results_under(problem, best, model.services, control, analyser)
                found[best] = Alternative(best.cost, best.choice, best.picks, nodes)
                entries = tuple(found[it] for it in sorted(found, key=lambda it: it.objective))
                control.report(f"Found {len(found)} of {count}", len(found) / count, Alternatives(entries))
        return Alternatives(entries, proven)
    return Alternatives(entries)


def _neighbours(problem: ChoiceProblem, found: Collection[Candidate]) -> list[Candidate]:
    """The best choice with one node raised, for the cheapest few raises. These meet the targets as well."""
    if not found:
        return []
    best = min(found, key=lambda candidate: candidate.objective)
    return [problem.candidate(choice) for choice in problem.offers.upgrades(best.choice, len(found) + 1)]
