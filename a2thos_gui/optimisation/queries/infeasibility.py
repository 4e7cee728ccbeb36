"""Why targets are out of reach."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, Evaluation, Question, Requirements, targets_of
from a2thos_gui.optimisation.queries.max_min_margin import max_min_margin
from a2thos_gui.optimisation.result import Hindrance, Infeasibility, Obstacle, Shortfall, Status
from a2thos_gui.optimisation.search import search
from a2thos_gui.runtime.control import Cancelled, Control

MOST_OBSTACLES = 20


def out_of_reach(model: Model, *, time_limit: float | None = 60.0, control: Control | None = None) -> Infeasibility:
    """The targets that no choice meets, the best that each can get and the parts in its way; and, of the other
    targets, a minimal set that no one choice meets together.
    """
    control = (control or Control()).limited(time_limit)
    reach = Infeasibility(Status.UNKNOWN)
    with suppress(Cancelled):
        requirements = targets_of(model)
        problem = ChoiceProblem(model, requirements, control)
        if _possible(problem, requirements, control):
            return Infeasibility(Status.FEASIBLE)
        reach = Infeasibility(Status.INFEASIBLE)
        if not _possible(problem, {}, control):
            return replace(reach, unsupplied=_unsupplied(problem))
        missed = [name for name, it in requirements.items() if not _possible(problem, {name: it}, control)]
        for done, node_id in enumerate(missed):
            control.report(f"Finding the best that {node_id} can get", done / len(missed), reach)
            if shortfall := _shortfall(problem, node_id, requirements[node_id].guarantee, control, len(missed) - done):
                reach = replace(reach, shortfalls=(*reach.shortfalls, shortfall))
        reachable = {name: requirement for name, requirement in requirements.items() if name not in missed}
        reach = replace(reach, conflict=_conflict(problem, reachable, control))
    return reach


def _possible(problem: ChoiceProblem, requirements: Requirements, control: Control) -> bool:
    """Whether some choice meets the requirements. Raises `Cancelled` rather than guess."""
    status = search(problem, Question(requirements, feasibility_only=True), control).status
    if status is Status.UNKNOWN:
        raise Cancelled
    return status is not Status.INFEASIBLE


def _unsupplied(problem: ChoiceProblem) -> tuple[str, ...]:
    """The nodes with nothing to take or, if there are none, those that can only take bundles, which then overlap."""
    offers = problem.offers.downtimes
    empty = tuple(node_id for node_id, picks in offers.items() if not picks)
    return empty or tuple(node_id for node_id, picks in offers.items() if all(pick.bundled for pick in picks))


def _conflict(problem: ChoiceProblem, requirements: Requirements, control: Control) -> tuple[str, ...]:
    """An irreducible infeasible subset of the requirements, or none if they can all be met.

    The deletion filter (Chinneck and Dravnieks, 1991): drop each in turn, for good if the rest are still infeasible.
    """
    if _possible(problem, requirements, control):
        return ()
    needed = dict(requirements)
    for node_id in reversed(needed):
        others = {name: requirement for name, requirement in needed.items() if name != node_id}
        if not _possible(problem, others, control):
            needed = others
    return tuple(needed)


def _shortfall(
    problem: ChoiceProblem, node_id: str, target: Fraction, control: Control, to_do: int
) -> Shortfall | None:
    """The best that one node can get, in its share of the time for the `to_do` nodes that are left."""
    status, best, guarantee = max_min_margin(problem, {node_id: Fraction(0)}, Question({}), control.share(1 / to_do))
    if best is None:
        return None
    # A part that could simply be bought better is not what stands in the way.
    best = problem.candidate(problem.offers.best_levels(best.choice.bundles) or best.choice)
    obstacles: tuple[Obstacle, ...] = ()
    with suppress(Cancelled):
        obstacles = _obstacles(problem, node_id, best, control.share(1 / to_do))
    return Shortfall(node_id, target, guarantee, status is Status.OPTIMAL, best.choice, obstacles)


def _obstacles(problem: ChoiceProblem, node_id: str, best: Candidate, control: Control) -> tuple[Obstacle, ...]:
    """The parts that are down longest in the worst case. No part's repair can gain more than its time there."""
    usage = best.evaluation.worst_case(node_id, control).usage()
    obstacles = []
    for part, time in sorted(usage.items(), key=lambda it: (-it[1], it[0]))[:MOST_OBSTACLES]:
        flawless = Evaluation(problem.solver, {**best.evaluation.downtimes, part: Fraction(0)})
        gain = flawless.guarantee(node_id, control) - best.evaluation.guarantee(node_id, control)
        obstacles.append(Obstacle(part, time, gain, _hindrance(problem, part, best)))
    return tuple(sorted(obstacles, key=lambda obstacle: -obstacle.gain))


def _hindrance(problem: ChoiceProblem, part: str, best: Candidate) -> Hindrance:
    model, offers = problem.model, problem.offers
    if part in offers.missing:
        return Hindrance.MISSING
    if part not in offers.downtimes:
        return Hindrance.FIXED
    allowed = max(pick.availability for pick in offers.downtimes[part])
    listed = [level.availability for level in levels_of(model, model.nodes[part])]
    listed += [bundle.availability[part] for bundle in model.bundles if part in bundle.availability]
    if max(listed) > allowed:
        return Hindrance.RESTRICTED
    return Hindrance.BUNDLED if allowed > best.picks[part].availability else Hindrance.BEST_LEVEL
