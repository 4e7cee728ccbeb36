"""Exact pricing for column generation: a cut set that is lighter than a limit, or the proof that there is none.

It is the last resort after the heuristics, and its "none" is what makes a guarantee exact.
"""

from collections.abc import Sequence

from ortools.sat.python import cp_model

from a2thos_gui.analysis.fault_tree.module_tree import Circuit
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve

_MOST_BITS = 40
_EFFORT_WITHOUT_RELAXATION = 0.1


def light_sets(circuit: Circuit, weights: Sequence[int], limit: int, control: Control) -> list[list[int]]:
    """A set that weighs less than `limit` and is a cut once the weightless inputs join it, if any exists.

    The circuit becomes clauses in which a gate may be down only if enough of its inputs are, and the weights become one
    knapsack constraint. Every light cut set is a solution, so no solution proves that there is none. Each solution is
    weighed again exactly, and ruled out if it passed only by rounding. Raises `Cancelled`.
    """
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
    # Plain search is several times quicker on most circuits. A few, such as wide quorums, need the linear relaxation.
    settings = Settings(_EFFORT_WITHOUT_RELAXATION, use_lp=False)
    while True:
        control.check()
        run = solve(problem, settings, control)
        if run.solutions:
            # The inputs are the first variables.
            chosen = [index for index, weight in enumerate(weights) if weight and run.solutions[-1][index]]
            if sum(weights[index] for index in chosen) < limit:
                return [chosen]
            problem.add_bool_or([~down[index] for index in chosen])
        elif run.finished:
            return []
        else:
            settings = Settings()
