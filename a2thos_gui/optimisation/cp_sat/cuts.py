"""Cuts for constraint generation: from a module's worst case under one choice, what holds under every choice."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from ortools.sat.python.cp_model import IntVar

from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm
from a2thos_gui.optimisation.trees import LeafTable
from a2thos_gui.runtime.control import Control


def share_cut(form: Formulation, budgets: LeafTable, solution: DowntimeBounds, control: Control) -> list[LinearTerm]:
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
        terms += _least(form, budgets, {part: length / used[part] for part in parts})
    return terms


def _least(form: Formulation, budgets: LeafTable, shares: Mapping[str, Fraction]) -> list[LinearTerm]:
    """The least of each part's share times its downtime, as a staircase: a step counts once every part reaches it."""
    steps = budgets.steps
    stairs = {part: [share * step for step in steps[part]] for part, share in shares.items()}
    top = min(heights[-1] for heights in stairs.values())
    terms, below = [], Fraction(0)
    for height in sorted({top, *(height for heights in stairs.values() for height in heights if 0 < height < top)}):
        reached = (
            form.down_at_least(budgets, part, steps[part][bisect_left(it, height)]) for part, it in stairs.items()
        )
        terms.append((height - below, form.all_of(reached)))
        below = height
    return terms


def allowing(form: Formulation, budgets: LeafTable, solution: DowntimeBounds) -> list[IntVar]:
    """Literals that, if all true, give every leaf as much as this worst case uses. A clause on them rounds nothing."""
    steps = budgets.steps
    needed = {part: steps[part][bisect_left(steps[part], time)] for part, time in solution.usage().items()}
    return [form.down_at_least(budgets, part, step) for part, step in needed.items() if budgets.is_open(part)]
