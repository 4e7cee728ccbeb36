"""Runs CP-SAT on a thread of its own, so that the caller can watch its solutions and stop it."""

import math
import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ortools.sat.python import cp_model

from a2thos_gui.runtime.control import Control

_POLL_SECONDS = 0.02
_POLLS_FOR_A_STOP = 15
_LARGEST_PRESOLVED = 2**30


class Settings(NamedTuple):
    effort: float | None = None
    """In CP-SAT's deterministic seconds, which count work and so do not depend on the machine or its load."""
    parallel: bool = False
    """Add a thread of neighbourhood search. It finds cheap choices much sooner, but no two runs are alike."""
    first_only: bool = False


class Run:
    """One solve of a model whose objective, if it has one, is a whole number to be minimised."""

    def __init__(self, model: cp_model.CpModel, largest: int, settings: Settings) -> None:
        self.solutions: list[Sequence[int]] = []
        """Each is better than the one before."""
        self.bound = 0
        self.effort = 0.0
        self.finished = False
        """The last solution is optimal, or there is none."""
        self._model = model
        self._solver = _solver(settings, largest)
        self._status = cp_model.UNKNOWN
        self._error: Exception | None = None

    def wait(self, control: Control, watch: Callable[["Run"], None] | None = None) -> "Run":
        """Solve until done or stopped, calling `watch` on this thread now and then."""
        control.check()
        thread = threading.Thread(target=self._solve, name="a2thos CP-SAT", daemon=True)
        thread.start()
        try:
            thread.join(_POLL_SECONDS)
            while thread.is_alive() and not control.should_stop:
                if watch is not None:
                    watch(self)
                thread.join(_POLL_SECONDS)
        finally:
            interrupted = thread.is_alive()
            self._stop(thread)
        if self._error is not None:
            raise self._error
        if self._status == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refused the model: {self._model.validate()}")
        self.finished = not interrupted and self._status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        return self

    def _solve(self) -> None:
        self._solver.best_bound_callback = self._raise_bound
        try:
            status = self._solver.solve(self._model, _Collector(self.solutions))
            if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                self._raise_bound(self._solver.best_objective_bound)
                if (last := list(self._solver.response_proto.solution)) not in self.solutions[-1:]:
                    self.solutions.append(last)
            self._status, self.effort = status, self._solver.deterministic_time
        except Exception as error:
            self._error = error
        finally:
            self._solver.best_bound_callback = None

    def _raise_bound(self, bound: float) -> None:
        if math.isfinite(bound):
            self.bound = max(self.bound, math.floor(bound))

    def _stop(self, thread: threading.Thread) -> None:
        # A request that comes before the solve has begun is lost, so it is repeated. Some steps of CP-SAT heed none
        # for a while; those are left to end by themselves.
        def insist() -> None:
            while thread.is_alive():
                self._solver.stop_search()
                thread.join(_POLL_SECONDS)

        if thread.is_alive():
            threading.Thread(target=insist, name="a2thos CP-SAT stop").start()
            thread.join(_POLLS_FOR_A_STOP * _POLL_SECONDS)


class _Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, solutions: list[Sequence[int]]) -> None:
        super().__init__()
        self._solutions = solutions

    def on_solution_callback(self) -> None:
        self._solutions.append(list(self.response_proto.solution))


def _solver(settings: Settings, largest: int) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.catch_sigint_signal = False
    # In ortools 9.15 the inclusion rules of presolve "prove" wrong optima once coefficients outgrow 32 bits. They are
    # never used, and no other rule is trusted with such numbers either.
    parameters.presolve_inclusion_work_limit = 0
    parameters.cp_model_presolve = largest <= _LARGEST_PRESOLVED
    # The bounds come from the LP. It has to hold every clause from the start and be solved to the end at the root.
    parameters.linearization_level = 2
    parameters.add_lp_constraints_lazily = False
    parameters.root_lp_iterations = 100_000
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    # Further rounds add an implication for each pair of parts of which one is the better buy, and drown the LP.
    parameters.max_presolve_iterations = 1
    # A hint gives only the levels; the solver has to find their weights.
    parameters.hint_conflict_limit = 300
    parameters.num_workers = 2 if settings.parallel else 1
    if settings.parallel:
        parameters.subsolvers.append("max_lp")
        parameters.num_full_subsolvers = 1
    if settings.effort is not None:
        parameters.max_deterministic_time = settings.effort
    parameters.stop_after_first_solution = settings.first_only
    return solver
