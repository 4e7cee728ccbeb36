"""The cheapest choice and those that come next."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import islice

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.errors import InputError
from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.evaluation import Requirement, targets_of
from a2thos_gui.optimisation.offers import Offers, at_least_as_good
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Purchase, Rival, SearchRequest
from a2thos_gui.optimisation.result import Alternative, Alternatives, Status
from a2thos_gui.optimisation.search import search
from a2thos_gui.optimisation.verdicts import results_under
from a2thos_gui.runtime.control import Cancelled, Control

_MOST_NEIGHBOURS = 30


def next_cheapest(
    model: Model, count: int, *, time_limit: float | None = 60.0, control: Control | None = None
) -> Alternatives:
    """The `count` cheapest choices that meet every target and are worth listing, or all of them if there are fewer.

    A choice is skipped if it gains nothing on an earlier one, and either has the same price (a mirror image) or buys
    all that the other does, or better, at a higher price (an upgrade). To gain is to give some service a better figure:
    the one that it is judged on or, where its downtime has a cost, the expected one. Raises `InputError` for a count
    below 1.
    """
    if count < 1:
        raise InputError(f"the number of choices to list is {count}; the least is 1")
    control = (control or Control()).limited(time_limit)
    found: dict[Candidate, Alternative] = {}
    entries: tuple[Alternative, ...] = ()
    proven, analyser = True, Analyser()
    with suppress(Cancelled):
        problem = ChoiceProblem(model, model.services, control, with_loss=True)
        rivals: list[Rival] = []
        while len(found) < count:
            control.check()
            rivals += [_rival(problem, it, control) for it in islice(found, len(rivals), None)]
            # While there is a proof to be had it is worth most of the time. Without one, each place gets its share.
            share = 1 / min(count - len(found), 2 if proven else count)
            question = SearchRequest(targets_of(model), rivals=tuple(rivals), repeatable=proven)
            status, best, _ = search(
                problem, question, control.share(share), known=_neighbours(problem, found, control)
            )
            if status is Status.INFEASIBLE:
                return Alternatives(entries, proven)
            proven = proven and status is Status.OPTIMAL
            if best is not None:
                nodes = results_under(problem, best, model.services, control, analyser)
                found[best] = Alternative(best.cost, best.choice, best.picks, nodes, best.loss)
                entries = tuple(found[it] for it in sorted(found, key=lambda it: it.objective))
                control.report(f"Found {len(found)} of {count}", len(found) / count, Alternatives(entries))
        return Alternatives(entries, proven)
    return Alternatives(entries)


def _rival(problem: ChoiceProblem, candidate: Candidate, control: Control) -> Rival:
    """What a later choice has to improve on. A figure that is the best there can be offers no way to."""
    model = problem.model
    judged = [name for name in model.services if model.nodes[name].target is not None or name not in problem.loss_rates]
    figures = [*((name, model.basis_of(name)) for name in judged), *((it, Basis.EXPECTED) for it in problem.loss_rates)]
    gains = [
        (name, Requirement(candidate.evaluation.figure(name, basis, control), True, basis))
        for name, basis in dict.fromkeys(figures)
    ]
    possible = [(name, it) for name, it in gains if problem.best_offers.reaches(name, it, control)]
    return Rival(candidate.cost, possible, _purchases(problem.offers, candidate))


def _purchases(offers: Offers, candidate: Candidate) -> list[Purchase]:
    """For each figure that the choice buys, how many it buys that are as good. Nodes with like price lists count as one
    kind, so that an upgrade of a mirror image is seen for what it is.
    """
    kinds: dict[object, list[str]] = defaultdict(list)
    for name in offers.picks:
        levels = levels_of(offers.model, offers.model.nodes[name])
        kinds[tuple((it.availability, it.prices) for it in levels)].append(name)
    purchases = []
    for names in kinds.values():
        figures = {(it, pick): offers.figures[it][state] for it in names for pick, state in offers.picks[it].items()}
        taken = [figures[it, candidate.picks[it]] for it in names if it in candidate.picks]
        for figure in dict.fromkeys(taken):
            as_good = [offer for offer, it in figures.items() if at_least_as_good(it, figure)]
            purchases.append(Purchase(as_good, sum(at_least_as_good(it, figure) for it in taken)))
    return purchases


def _neighbours(problem: ChoiceProblem, found: Collection[Candidate], control: Control) -> Iterator[Candidate]:
    """The best choice with one node raised, for the cheapest few raises. These are likely to meet the targets too."""
    if found:
        best = min(found, key=lambda candidate: candidate.objective).choice
        for node_id, level in problem.offers.upgrades(best)[: len(found) + _MOST_NEIGHBOURS]:
            yield problem.candidate(best.replace(levels={**best.levels, node_id: level}), control)
