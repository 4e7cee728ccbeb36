"""The guarantee and the expected figure of a model's nodes."""

import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction

from a2thos_gui.analysis.fault_tree.module_tree import TooLarge
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.incremental import IncrementalState, safe_guarantees
from a2thos_gui.analysis.reasons import Marked, NodeReasons
from a2thos_gui.analysis.result import PERIOD, Analysis, NodeResult
from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Cancelled, Control

TOO_LARGE = "working it out would take more memory than is set aside for it"

_GUARANTEEING = "Working out the guarantees"
_EXPECTING = "Working out the expected figures"
_SECONDS_FOR_LARGE_DIAGRAMS = 30.0
"""In all, where the caller sets no time limit."""
_SECONDS_FOR_A_FIRST_TRY = 0.5
_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_BEFORE_A_PARTIAL = 1.0
_MOST_NAMES_IN_A_NOTE = 3


def analyse(
    model: Model, nodes: Iterable[str] | None = None, *, expected: bool = True, control: Control | None = None
) -> Analysis:
    """The guarantee, and if `expected` the expected figure, of `nodes`; by default of the model's services.

    If `control` says stop, what is unfinished comes back as a safe figure that is not `exact`. Raises `InputError` for
    an unknown node. The method is that of Zambon, Etalle and Wieringa, "A²THOS" (2010), without listing cut sets.
    """
    return Analyser().analyse(model, nodes, expected=expected, control=control)


def require_nodes(model: Model, node_ids: Iterable[str]) -> None:
    for node_id in node_ids:
        if node_id not in model.nodes:
            raise InputError(f'there is no node "{node_id}"{suggestion(node_id, model.nodes)}')


def why_stopped(control: Control) -> str:
    return "the work was cancelled" if control.cancelled else "time ran out"


class Analyser:
    """`analyse`, keeping whatever an edit leaves true. For one thread at a time."""

    def __init__(self) -> None:
        self._work = IncrementalState()

    def analyse(
        self, model: Model, nodes: Iterable[str] | None = None, *, expected: bool = True, control: Control | None = None
    ) -> Analysis:
        """As the function `analyse`. Before each stage that may be slow it reports a partial `Analysis`."""
        control = control or Control()
        wanted = list(dict.fromkeys(model.services if nodes is None else nodes))
        require_nodes(model, wanted)
        self._work.follow(model, own_figures(model, control))
        run = _Run(self._work, wanted, control)
        with suppress(Cancelled):
            run.guarantee()
            if expected:
                run.expect()
        return run.analysis(run.notes(expected))


class _Run:
    """One call: the order of its work, so that a hard node holds up no easy one, and its results."""

    def __init__(self, work: IncrementalState, wanted: Sequence[str], control: Control) -> None:
        self._work = work
        self._model = model = work.model
        self._wanted = wanted
        self._control = control
        self._solutions: dict[str, DowntimeBounds] = {}
        self._too_large: set[str] = set()
        self._missing = Marked(model, {part for part, figure in work.figures.items() if figure.missing})
        self._long_run = Marked(model, {part for part, figure in work.figures.items() if figure.long_run})
        self._services = [*filter(set(wanted).__contains__, model.services)]
        self._others = [*filter(set(wanted).difference(self._services).__contains__, model.bottom_up)]
        self._started = self._last_word = self._last_partial = time.monotonic()

    def guarantee(self) -> None:
        patience = _SECONDS_FOR_A_FIRST_TRY if len(self._wanted) > 1 else None
        for node_id in self._work.decomposed(self._services, self._control):
            self._solve(node_id, patience)
        with suppress(TooLarge):
            for node_id in self._work.decomposed(self._others, self._control, thrifty=len(self._others) > 1):
                self._solve(node_id, patience)
        self._too_large = set(self._others) - self._solutions.keys()
        self._work.drop_unfinished()
        for node_id in [node_id for node_id, solution in self._solutions.items() if not solution.exact]:
            self._solve(node_id, None)

    def expect(self) -> None:
        left = [node_id for node_id in self._services + self._others if node_id in self._solutions]
        for thorough in (False, True):
            self._work.drop_unfinished()
            left = [node_id for node_id in left if self._work.known_unavailability(node_id) is None]
            if not left:
                return
            self._control.check()
            if self._control.on_progress is not None:
                self._control.report(_EXPECTING, partial=self.analysis())
            unlimited = thorough and self._control.deadline is None
            control = self._control.limited(_SECONDS_FOR_LARGE_DIAGRAMS if unlimited else None)
            for done, node_id in enumerate(left):
                control.check()
                self._tell(_EXPECTING, done / len(left))
                # What needs a node that is too large is all but sure to be so itself.
                attempt = thorough and node_id not in self._too_large
                if self._work.unavailability(node_id, control, thorough=attempt) is None and attempt:
                    self._too_large |= self._model.above([node_id])

    def _solve(self, node_id: str, patience: float | None) -> None:
        solution = self._work.known_solution(node_id)
        if solution is None:
            self._control.check()
            self._tell(_GUARANTEEING, len(self._solutions) / len(self._wanted), slow=node_id in self._solutions)
            solution = self._work.solution(node_id, self._control, patience)
        earlier = self._solutions.get(node_id)
        if earlier is None or solution.upper <= earlier.upper:
            self._solutions[node_id] = solution

    def _tell(self, message: str, fraction: float, *, slow: bool = False) -> None:
        if self._control.on_progress is None:
            return
        now = time.monotonic()
        # Each partial result costs a pass over the model, so they come at doubling intervals.
        if now - self._last_partial > max(self._last_partial - self._started, _SECONDS_BEFORE_A_PARTIAL) or (
            slow and self._last_partial == self._started
        ):
            self._control.report(message, fraction, self.analysis())
            self._last_partial = self._last_word = now
        elif now - self._last_word > _SECONDS_BETWEEN_REPORTS:
            self._control.report(message, fraction)
            self._last_word = now

    def analysis(self, notes: tuple[str, ...] = ()) -> Analysis:
        work, results = self._work, {}
        safe: Mapping[str, Fraction] = {}
        for node_id in self._wanted:
            solution = self._solutions.get(node_id) or work.known_solution(node_id)
            if solution is None:
                safe = safe or safe_guarantees(self._model, work.downtime)
                guaranteed, exact, at_most = safe[node_id], False, PERIOD
            else:
                guaranteed, exact = PERIOD - solution.upper, solution.exact
                at_most = guaranteed if exact else PERIOD - solution.lower
            results[node_id] = NodeResult(
                guaranteed,
                exact,
                self._model.nodes[node_id].target,
                work.known_unavailability(node_id),
                at_most,
                NodeReasons(node_id, solution, self._missing, self._long_run),
            )
        return Analysis(results, notes)

    def notes(self, expected: bool) -> tuple[str, ...]:
        cause = why_stopped(self._control)
        work, notes = self._work, []
        solutions = {node_id: self._solutions.get(node_id) or work.known_solution(node_id) for node_id in self._wanted}
        if loose := [node_id for node_id, solution in solutions.items() if solution is None or not solution.exact]:
            why = cause if self._control.should_stop else TOO_LARGE
            notes.append(f"The guarantee shown for {_names(loose)} is safe, but the true one may be higher: {why}.")
        lacking = [node_id for node_id in self._wanted if expected and work.known_unavailability(node_id) is None]
        if large := [node_id for node_id in lacking if node_id in self._too_large]:
            notes.append(f"There is no expected figure for {_names(large)}: {TOO_LARGE}.")
        if late := [node_id for node_id in lacking if node_id not in self._too_large]:
            notes.append(f"There is no expected figure for {_names(late)}: {cause}.")
        return tuple(notes)


def _names(node_ids: Sequence[str]) -> str:
    names = [f'"{node_id}"' for node_id in node_ids[:_MOST_NAMES_IN_A_NOTE]]
    if len(node_ids) > len(names):
        names.append(f"{len(node_ids) - len(names):,} more")
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
