"""Works out any estimate, and caches the outcome. Safe to call from any thread."""

import threading
from collections import OrderedDict

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.parts import host_downtime, repairable_downtime
from a2thos_gui.estimates.practices import Forecast, adopted_practices
from a2thos_gui.estimates.recovery import YEAR_MINUTES, breakdown
from a2thos_gui.estimates.solution import SolvedEstimate, availability_from
from a2thos_gui.model.estimate import Estimate, History, Host, MarkovChain, PetriNet, Practices, Recovery, Repairable
from a2thos_gui.model.rules import MAX_NODES
from a2thos_gui.runtime.control import Control

_MOST_KEPT = 2 * MAX_NODES
_WAIT_SECONDS = 0.05

_changed = threading.Condition()
_outcomes: OrderedDict[Estimate, SolvedEstimate | str] = OrderedDict()
"""A solution, or the reason why there is none."""
_under_way: set[Estimate] = set()


def solve(estimate: Estimate, control: Control | None = None) -> SolvedEstimate:
    """The figure of an estimate that has passed its `check`.

    Raises `InputError` if it has no answer. A chain or net can take long, and raises `Cancelled` if `control` stops it.
    """
    outcome = _outcomes.get(estimate)
    if outcome is None:
        outcome = _work_out_once(estimate, control or Control())
    if isinstance(outcome, str):
        raise InputError(outcome)
    return outcome


def solved(estimate: Estimate) -> SolvedEstimate | None:
    """As `solve`, but it never takes long: None for a chain or net that has not been worked out yet."""
    if isinstance(estimate, MarkovChain | PetriNet) and estimate not in _outcomes:
        return None
    return solve(estimate)


def _work_out_once(estimate: Estimate, control: Control) -> SolvedEstimate | str:
    """Work it out, or wait for the thread that is doing so. If that one is cancelled, a waiting one takes over."""
    # Two engines that want the same large net share one solve, and so one lot of memory.
    with _changed:
        while estimate in _under_way:
            if isinstance(estimate, MarkovChain | PetriNet):
                control.check()
            _changed.wait(_WAIT_SECONDS)
        if estimate in _outcomes:
            return _outcomes[estimate]
        _under_way.add(estimate)
    outcome: SolvedEstimate | str | None = None
    try:
        outcome = _work_out(estimate, control)
    except InputError as error:
        outcome = str(error)
    finally:
        with _changed:
            if outcome is not None:
                _outcomes[estimate] = outcome
                if len(_outcomes) > _MOST_KEPT:
                    _outcomes.popitem(last=False)
            _under_way.remove(estimate)
            _changed.notify_all()
    return outcome


def _work_out(estimate: Estimate, control: Control) -> SolvedEstimate:
    match estimate:
        case Repairable():
            return SolvedEstimate(availability_from(repairable_downtime(estimate)))
        case History():
            return SolvedEstimate(min(period.availability for period in estimate.periods))
        case Host():
            return SolvedEstimate(availability_from(host_downtime(estimate)))
        case Recovery():
            return SolvedEstimate(availability_from(breakdown(estimate).minutes / YEAR_MINUTES))
        case Practices():
            return SolvedEstimate(Forecast(estimate).availability(adopted_practices(estimate)))
    control.check()
    # Imported here because numpy and scipy are slow to load, and most models need neither.
    from a2thos_gui.estimates.markov.chain import solve_chain
    from a2thos_gui.estimates.markov.net import solve_net

    return solve_chain(estimate, control) if isinstance(estimate, MarkovChain) else solve_net(estimate, control)
