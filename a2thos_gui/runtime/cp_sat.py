"""The one place where CP-SAT runs: it can be cancelled, and is guarded against false proofs.

In ortools 9.15, presolve "proves" wrong optima and false infeasibility once coefficients outgrow 32 bits. Its inclusion
rules, where that was seen, are always off, and all of it is off for a model with large numbers. Importing this module
loads ortools, so code that the window loads at start imports it only when it has something to solve.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ortools.sat.python import cp_model

from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.runtime.native import wait_for

_LARGEST_PRESOLVED = 2**30
_TINY_GAIN = 1e-6
_MOST_TINY_GAINS = 20


class Settings(NamedTuple):
    """What a caller may choose about a solve. The guard is not among it."""

    effort: float = math.inf
    """A limit in CP-SAT's deterministic seconds, which count work and so do not depend on the machine or its load."""
    parallel: bool = False
    """Add a thread of neighbourhood search. It finds good solutions much sooner, but no two runs are alike."""
    first_only: bool = False
    """Stop at the first solution."""
    use_lp: bool = True
    """Use the linear relaxation for bounds."""
    gap: float = 0.0
    """Finish once the bound is within this share of the best solution."""
    impatient: bool = False
    """Stop after a row of tiny gains. CP-SAT can walk a variable down its whole range, one solution for each unit."""
    lean: bool = False
    """Presolve harder and add no cutting planes, for a long proof by branching. It suits no single large knapsack."""
    follow_lp: bool = True
    """Branch towards the LP's solution. On a variable with a vast range, that can go on one unit at a time."""


class Run(cp_model.CpSolverSolutionCallback):
    """What one solve has found so far. The solver's thread fills it in."""

    def __init__(self, *, impatient: bool = False) -> None:
        super().__init__()
        self._impatient, self._objective, self._tiny_gains = impatient, math.inf, 0
        self.stalled = False
        """It was stopped for being `impatient`."""
        self.solutions: list[Sequence[int]] = []
        """The value of each variable by its index, for each solution. Each is better than the one before."""
        self.bound = 0
        """No solution has a lower objective."""
        self.effort = 0.0
        self.finished = False
        """Proven: the last solution is within the gap allowed or, if there is none, the model is infeasible."""

    def on_solution_callback(self) -> None:
        self.solutions.append(list(self.response_proto.solution))
        if self._impatient:
            before, self._objective = self._objective, self.objective_value
            self._tiny_gains = self._tiny_gains + 1 if self._objective >= before * (1 - _TINY_GAIN) else 0
            if self._tiny_gains >= _MOST_TINY_GAINS:
                self.stalled = True
                self.stop_search()

    def raise_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            self.bound = max(self.bound, math.floor(bound))


def solve(
    model: cp_model.CpModel, settings: Settings, control: Control, watch: Callable[[Run], None] = lambda _: None
) -> Run:
    """Solve until done, out of effort or stopped. A stop raises nothing: the run is then not `finished`.

    The model's objective, if it has one, is a whole number that is never negative and is to be minimised. `watch` is
    called on this thread now and then, and may end the solve by raising `Cancelled`.
    """
    run, solver = Run(impatient=settings.impatient), _solver(model, settings)
    solver.best_bound_callback = run.raise_bound
    with suppress(Cancelled):
        status = wait_for(lambda: solver.solve(model, run), control, solver.stop_search, lambda: watch(run))
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            # The callbacks need not have heard of the final bound and solution.
            run.raise_bound(solver.best_objective_bound)
            if (last := list(solver.response_proto.solution)) not in run.solutions[-1:]:
                run.solutions.append(last)
        run.effort, run.finished = solver.deterministic_time, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return run


def _largest_number(model: cp_model.CpModel) -> int:
    """The largest coefficient or bound of a linear constraint, or the most that the objective can be.

    Our other constraints are on Booleans and hold no numbers. A new kind that does has to be measured here too.
    """
    # Reading a field that a message lacks would create it, hence the `has_` calls.
    proto = model.proto
    rows = [constraint.linear for constraint in proto.constraints if constraint.has_linear()]
    numbers = {number for row in rows for number in (*row.coeffs, *row.domain)} - {cp_model.INT_MIN, cp_model.INT_MAX}
    if proto.has_objective():
        terms = zip(proto.objective.coeffs, proto.objective.vars, strict=True)
        numbers.add(sum(abs(factor) * max(proto.variables[index].domain) for factor, index in terms))
    return max(map(abs, numbers), default=0)


def _solver(model: cp_model.CpModel, settings: Settings) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.catch_sigint_signal = False
    parameters.presolve_inclusion_work_limit = 0
    parameters.cp_model_presolve = _largest_number(model) <= _LARGEST_PRESOLVED
    # The bounds come from the LP. It has to hold every clause from the start and be solved to the end at the root.
    parameters.linearization_level = 2 if settings.use_lp else 0
    parameters.add_lp_constraints_lazily = False
    parameters.root_lp_iterations = 100_000
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    # Further rounds add an implication for each pair of parts of which one is the better buy, and drown the LP.
    parameters.max_presolve_iterations = 1
    if settings.lean:
        parameters.cp_model_probing_level, parameters.max_presolve_iterations, parameters.cut_level = 2, 3, 0
    # A hint gives only the levels; the solver has to find their weights.
    parameters.hint_conflict_limit = 300
    parameters.exploit_all_lp_solution = parameters.exploit_integer_lp_solution = settings.follow_lp
    parameters.num_workers = 2 if settings.parallel else 1
    if settings.parallel:
        parameters.subsolvers.append("max_lp")
        parameters.num_full_subsolvers = 1
    parameters.max_deterministic_time = settings.effort
    parameters.relative_gap_limit = settings.gap
    parameters.stop_after_first_solution = settings.first_only
    return solver
