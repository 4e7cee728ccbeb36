"""Cuts for constraint generation: from a module's worst case under one choice, what holds under every choice."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm
from a2thos_gui.runtime.control import Control


def share_cut(form: Formulation, solution: DowntimeBounds, control: Control) -> list[LinearTerm]:
    """A lower bound on the module's worst downtime under any choice, which is tight under the solution's own.

    Each part shares out its downtime among the outages as it does in this worst case. Whatever the levels, an outage
    can then last for the least share that one of its parts gives it. Those lengths overdraw no part, so they are a
    feasible solution of the guarantee's LP, and their sum is at most its maximum.
    """
    outages = solution.outages()
    used: dict[str, Fraction] = defaultdict(Fraction)
    for parts, length in outages:
        for part in parts:
            used[part] += length
    terms = []
    for parts, length in outages:
        control.check()
        terms += _least(form, {part: length / used[part] for part in parts})
    return terms


def _least(form: Formulation, shares: Mapping[str, Fraction]) -> list[LinearTerm]:
    """The least of each part's share times its downtime, as a staircase: a step counts once every part reaches it."""
    steps = form.offers.steps
    stairs = {part: [share * step for step in steps[part]] for part, share in shares.items()}
    top = min(heights[-1] for heights in stairs.values())
    terms, below = [], Fraction(0)
    for height in sorted({top, *(height for heights in stairs.values() for height in heights if 0 < height < top)}):
        reached = (form.down_at_least(part, steps[part][bisect_left(it, height)]) for part, it in stairs.items())
        terms.append((height - below, form.all_of(reached)))
        below = height
    return terms


def forbid_worst_case(form: Formulation, solution: DowntimeBounds) -> None:
    """Require some part to have less downtime than this worst case uses. It is a clause, so nothing is rounded."""
    steps = form.offers.steps
    needed = {part: steps[part][bisect_left(steps[part], time)] for part, time in solution.usage().items()}
    form.cp.add_bool_or([~form.down_at_least(part, step) for part, step in needed.items() if part in form.takes])
