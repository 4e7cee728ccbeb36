"""Why targets are out of reach."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.evaluation import Requirements, targets_of
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.optimisation.queries.max_min_margin import max_min_margin
from a2thos_gui.optimisation.queries.obstacles import obstacles_to
from a2thos_gui.optimisation.result import Infeasibility, Obstacle, Shortfall, Status
from a2thos_gui.optimisation.search import search
from a2thos_gui.optimisation.verdicts import loss_in, results_under
from a2thos_gui.runtime.control import Cancelled, Control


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
            if shortfall := _shortfall(problem, node_id, requirements[node_id].figure, control, len(missed) - done):
                reach = replace(reach, shortfalls=(*reach.shortfalls, shortfall))
        reachable = {name: requirement for name, requirement in requirements.items() if name not in missed}
        reach = replace(reach, conflict=_conflict(problem, reachable, control))
    return reach


def _possible(problem: ChoiceProblem, requirements: Requirements, control: Control) -> bool:
    """Whether some choice meets the requirements. Raises `Cancelled` rather than guess."""
    status = search(problem, SearchRequest(requirements, feasibility_only=True), control).status
    if status is Status.UNKNOWN:
        raise Cancelled
    return status is not Status.INFEASIBLE


def _unsupplied(problem: ChoiceProblem) -> tuple[str, ...]:
    """The nodes with nothing to take or, if there are none, those that can only take bundles, which then overlap."""
    offers = {name: picks for name, picks in problem.offers.picks.items() if name not in problem.offers.unsure}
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
    status, best, figure = max_min_margin(problem, {node_id: Fraction(0)}, SearchRequest({}), control.share(1 / to_do))
    if best is None:
        return None
    model, basis = problem.model, problem.model.basis_of(node_id)
    obstacles: tuple[Obstacle, ...] = ()
    with suppress(Cancelled):
        # A part that could simply be bought better is not what stands in the way.
        highest = problem.candidate(problem.offers.best_levels(best.choice.bundles) or best.choice, control)
        if (reached := highest.evaluation.figure(node_id, basis, control)) >= figure:
            best, figure = highest, reached
        obstacles = obstacles_to(problem, node_id, best, control.share(1 / to_do))
    losing = [name for name in model.services if model.nodes[name].downtime_cost]
    results = results_under(problem, best, [node_id, *losing], control)
    proven, loss = status is Status.OPTIMAL, loss_in(model, results)
    return Shortfall(node_id, target, figure, proven, best.choice, obstacles, basis, results[node_id], best.cost, loss)
