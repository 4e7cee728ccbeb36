"""The last resort in the search for a light cut: CP-SAT, whose whole numbers make its "none" a proof."""

from collections.abc import Sequence
from math import inf

from ortools.sat.python import cp_model

from a2thos_gui.analysis.fault_tree.module_tree import Circuit
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.native import wait_for

_MOST_BITS = 40
_EFFORT_WITHOUT_RELAXATION = 0.1


def light_sets(circuit: Circuit, weights: Sequence[int], limit: int, control: Control) -> list[list[int]]:
    """A set that weighs less than `limit` and is a cut once the weightless inputs join it, if any exists."""
    problem = cp_model.CpModel()
    down = [problem.new_bool_var("") for _ in range(circuit.width + len(circuit.gates))]
    for gate, (failures, signals) in enumerate(circuit.gates, circuit.width):
        inputs = [down[signal] for signal in signals]
        if failures == 1:
            problem.add_bool_or(inputs).only_enforce_if(down[gate])
        elif failures == len(inputs):
            problem.add_bool_and(inputs).only_enforce_if(down[gate])
        else:
            problem.add(cp_model.LinearExpr.sum(inputs) >= failures * down[gate])
    problem.add_bool_and([down[-1]])
    # Weights too long for the solver are rounded down, which lets more sets in and keeps none out.
    shift = max(0, limit.bit_length() - _MOST_BITS)
    rounded = [min(weight, limit) >> shift for weight in weights]
    problem.add(cp_model.LinearExpr.weighted_sum(down[: circuit.width], rounded) <= (limit - 1) >> shift)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    # Plain search is several times quicker on most circuits. A few, such as wide quorums, need the linear relaxation.
    solver.parameters.linearization_level = 0
    solver.parameters.max_deterministic_time = _EFFORT_WITHOUT_RELAXATION
    solver.parameters.catch_sigint_signal = False
    while (status := wait_for(lambda: solver.solve(problem), control, solver.stop_search)) != cp_model.INFEASIBLE:
        if status == cp_model.UNKNOWN and not solver.parameters.linearization_level:
            solver.parameters.linearization_level = 2
            solver.parameters.max_deterministic_time = inf
            continue
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise RuntimeError(f"the search for a light cut ended as {solver.status_name(status)}")
        chosen = [index for index, weight in enumerate(weights) if weight and solver.boolean_value(down[index])]
        if sum(weights[index] for index in chosen) < limit:
            return [chosen]
        problem.add_bool_or([~down[index] for index in chosen])
    return []
