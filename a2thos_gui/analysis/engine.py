"""The guarantee and the expected figure of a model's nodes."""

import time
from collections.abc import Container, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial

from a2thos_gui.analysis.fault_tree.module_tree import Module, TooLarge
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.guarantee.causes import OutageCauses
from a2thos_gui.analysis.incremental import safe_guarantees
from a2thos_gui.analysis.reasons import MarkedParts, NodeReasons
from a2thos_gui.analysis.result import PERIOD, Analysis, NodeResult, too_close_to_call
from a2thos_gui.analysis.small_print import SmallPrintState
from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.periods.calendar import worst_periods
from a2thos_gui.periods.hours import ALWAYS, Hours
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.text.lists import listed

TOO_LARGE = "working it out would take more memory than is set aside for it"

_GUARANTEEING = "Working out the guarantees"
_EXPECTING = "Working out the expected figures"
_SECONDS_FOR_LARGE_BDDS = 30.0
"""In all, where the caller sets no time limit."""
_SECONDS_FOR_A_FIRST_TRY = 0.5
_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_BEFORE_A_PARTIAL = 1.0


def analyse(
    model: Model, nodes: Iterable[str] | None = None, *, expected: bool = True, control: Control | None = None
) -> Analysis:
    """The guarantee, and if `expected` the expected figure, of `nodes`; by default of the model's services.

    A target on the expected figure gets that figure even without `expected`.
    If `control` says stop, what is unfinished comes back as a safe figure that is not `exact`. Raises `InputError` for
    an unknown node. The method is that of Zambon, Etalle and Wieringa, "A²THOS" (2010), without listing cut sets.
    """
    return Analyser().analyse(model, nodes, expected=expected, control=control)


def require_nodes(model: Model, node_ids: Iterable[str]) -> None:
    """Raises `InputError`, with a suggestion, for an id that the model lacks."""
    for node_id in node_ids:
        if node_id not in model.nodes:
            raise InputError(f'there is no node "{node_id}"{suggestion(node_id, model.nodes)}')


def why_stopped(control: Control) -> str:
    return "the work was cancelled" if control.cancelled else "time ran out"


class Analyser:
    """`analyse` for a model that is being edited: it reuses what an edit leaves true. For one thread at a time."""

    def __init__(self) -> None:
        self._state = SmallPrintState()

    def analyse(
        self, model: Model, nodes: Iterable[str] | None = None, *, expected: bool = True, control: Control | None = None
    ) -> Analysis:
        """As the function `analyse`. Before each stage that may be slow it reports a partial `Analysis`."""
        control = control or Control()
        wanted = list(dict.fromkeys(model.services if nodes is None else nodes))
        require_nodes(model, wanted)
        self._state.update(model, own_figures(model, control))
        run = _AnalysisRun(self._state, wanted, control)
        on_expected = [
            it for it in wanted if model.nodes[it].target is not None and model.basis_of(it) is Basis.EXPECTED
        ]
        with suppress(Cancelled):
            run.find_guarantees()
            run.find_expected(set(wanted if expected else on_expected))
        results = run.results()
        return Analysis(results, run.notes(results, wanted if expected else on_expected))

    def module_tree(self, node_id: str, control: Control) -> Module:
        """Of the model that was last analysed. Raises `Cancelled`."""
        return self._state.module_tree(node_id, control)


class _AnalysisRun:
    """One call of `analyse`. Services and quick tries go first, so a hard node holds up no easy one."""

    def __init__(self, state: SmallPrintState, wanted: Sequence[str], control: Control) -> None:
        self._state = state
        self._model = model = state.model
        self._wanted = wanted
        self._control = control
        self._bounds: dict[str, DowntimeBounds] = {}
        self._too_large: set[str] = set()
        self._exact_expected: dict[str, Fraction | None] = {}
        self._safe: dict[Hours, Mapping[str, Fraction]] = {}
        self._missing = MarkedParts(model, {part for part, figure in state.figures.items() if figure.missing})
        self._long_run = MarkedParts(model, {part for part, figure in state.figures.items() if figure.long_run})
        self._services = [*filter(set(wanted).__contains__, model.services)]
        self._others = [*filter(set(wanted).difference(self._services).__contains__, model.bottom_up)]
        self._started = self._last_report = self._last_partial = time.monotonic()

    def find_guarantees(self) -> None:
        """Give every node a short try, and then finish those that are not exact. Raises `Cancelled`."""
        seconds_per_core = _SECONDS_FOR_A_FIRST_TRY if len(self._wanted) > 1 else None
        for node_id in self._state.decomposed(self._services, self._control):
            self._solve(node_id, seconds_per_core)
        with suppress(TooLarge):
            for node_id in self._state.decomposed(self._others, self._control, cap_memory=len(self._others) > 1):
                self._solve(node_id, seconds_per_core)
        self._too_large = set(self._others) - self._bounds.keys()
        self._state.drop_unfinished()
        for node_id in [node_id for node_id, bounds in self._bounds.items() if not bounds.exact]:
            self._solve(node_id, None)

    def find_expected(self, node_ids: Container[str]) -> None:
        """Try each of these nodes with small BDDs, and then the rest with large ones. Raises `Cancelled`."""
        left = [node_id for node_id in self._services + self._others if node_id in self._bounds and node_id in node_ids]
        for thorough in (False, True):
            self._state.drop_unfinished()
            left = [node_id for node_id in left if not self._settle_expected(node_id)]
            if not left:
                return
            self._control.check()
            if self._control.on_progress is not None:
                self._control.report(_EXPECTING, partial=Analysis(self.results()))
            unlimited = thorough and self._control.deadline is None
            control = self._control.limited(_SECONDS_FOR_LARGE_BDDS if unlimited else None)
            for done, node_id in enumerate(left):
                control.check()
                self._report_progress(_EXPECTING, done / len(left))
                # What needs a node that is too large is all but sure to be so itself.
                attempt = thorough and node_id not in self._too_large
                if self._state.expected(node_id, control, thorough=attempt) is None and attempt:
                    self._too_large |= self._model.above([node_id])
                self._settle_expected(node_id)

    def _settle_expected(self, node_id: str) -> bool:
        """Whether the node has its expected figure. One that sits on its target is worked out again, exactly."""
        expected, target = self._state.known_expected(node_id), self._model.nodes[node_id].target
        if expected is None:
            return False
        judged = (
            target is not None
            and node_id not in self._exact_expected
            and self._model.basis_of(node_id) is Basis.EXPECTED
        )
        if judged and target is not None and too_close_to_call(expected.unavailability, target):
            self._exact_expected[node_id] = self._state.exact_expected(node_id, self._control)
        return True

    def _solve(self, node_id: str, seconds_per_core: float | None) -> None:
        bounds = self._state.known_bounds(node_id)
        if bounds is None:
            self._control.check()
            self._report_progress(_GUARANTEEING, len(self._bounds) / len(self._wanted), slow=node_id in self._bounds)
            bounds = self._state.bounds_of(node_id, self._control, seconds_per_core)
        earlier = self._bounds.get(node_id)
        # A second try that was stopped early may be worse than the first.
        if earlier is None or bounds.upper <= earlier.upper:
            self._bounds[node_id] = bounds

    def _report_progress(self, message: str, fraction: float, *, slow: bool = False) -> None:
        if self._control.on_progress is None:
            return
        now = time.monotonic()
        # Each partial result costs a pass over the model, so they come at doubling intervals.
        if now - self._last_partial > max(self._last_partial - self._started, _SECONDS_BEFORE_A_PARTIAL) or (
            slow and self._last_partial == self._started
        ):
            self._control.report(message, fraction, Analysis(self.results()))
            self._last_partial = self._last_report = now
        elif now - self._last_report > _SECONDS_BETWEEN_REPORTS:
            self._control.report(message, fraction)
            self._last_report = now

    def results(self) -> dict[str, NodeResult]:
        """The results so far. A node that has no bounds yet gets a safe guarantee that is not exact."""
        return {node_id: self._result(node_id) for node_id in self._wanted}

    def _result(self, node_id: str) -> NodeResult:
        state, node = self._state, self._model.nodes[node_id]
        hours = node.hours if node.service_hours else ALWAYS
        bounds = self._bounds.get(node_id) or state.known_bounds(node_id)
        if bounds is None:
            guaranteed, exact, at_most = self._safe_guarantee(node_id, hours), False, PERIOD
        else:
            guaranteed, exact = PERIOD - bounds.upper, bounds.exact
            at_most = guaranteed if exact else PERIOD - bounds.lower
        dates = causes = None
        if node_id in state.with_small_print and (tree := state.known_tree(node_id)) is not None:
            dates = state.worst_period(node_id, bounds)
            some_period = dates or worst_periods(self._model.period, hours, frozenset())[0]
            causes = partial(OutageCauses, tree, state.contracts, some_period, hours)
        expected, independent = state.known_expected(node_id) or (None, None)
        return NodeResult(
            guaranteed,
            exact,
            node.target,
            expected,
            at_most,
            NodeReasons(node_id, bounds, self._missing, self._long_run, causes),
            basis=node.basis or self._model.basis,
            hours=hours,
            worst_period=dates,
            independent_unavailability=independent,
            exact_unavailability=self._exact_expected.get(node_id),
            left_out=node_id in state.figures and state.figures[node_id].left_out,
            rests_on_missing=node_id in self._missing.above_them,
            rests_on_long_run=node_id in self._long_run.above_them,
        )

    def _safe_guarantee(self, node_id: str, hours: Hours) -> Fraction:
        if hours not in self._safe:
            downtime, figures = self._state.downtime, self._state.figures
            if hours != ALWAYS:
                by_figure = {it: it.worst_downtime(self._model.period, hours) for it in set(figures.values())}
                downtime = {part: by_figure[figure] for part, figure in figures.items()}
            self._safe[hours] = safe_guarantees(self._model, downtime)
        return self._safe[hours][node_id]

    def notes(self, results: Mapping[str, NodeResult], expected: Iterable[str]) -> tuple[str, ...]:
        """A sentence for each kind of unfinished result, with its nodes and its cause."""
        cause = why_stopped(self._control)
        notes = []
        if loose := [node_id for node_id, result in results.items() if not result.exact]:
            why = cause if self._control.should_stop else TOO_LARGE
            names = listed(loose, quote=True)
            notes.append(f"The guarantee shown for {names} is safe, but the true one may be higher: {why}.")
        lacking = [node_id for node_id in expected if results[node_id].expected is None]
        if large := [node_id for node_id in lacking if node_id in self._too_large]:
            notes.append(f"There is no expected figure for {listed(large, quote=True)}: {TOO_LARGE}.")
        if late := [node_id for node_id in lacking if node_id not in self._too_large]:
            notes.append(f"There is no expected figure for {listed(late, quote=True)}: {cause}.")
        return tuple(notes)
