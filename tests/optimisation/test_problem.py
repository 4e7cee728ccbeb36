from dataclasses import replace
from fractions import Fraction

import pytest

from a2thos_gui.analysis.guarantee.solver import DowntimeSolver
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
from a2thos_gui.optimisation.result import Status
from tests.support import known_model


@pytest.mark.parametrize("ask", [optimise, out_of_reach])
def test_a_guarantee_that_is_only_bounded_proves_nothing(ask, monkeypatch):
    """Taken as exact, the safe bound of an analysis that stopped early would "prove" the targets out of reach."""
    solve = DowntimeSolver.solve_tree

    def cut_short(*arguments):
        bounds = solve(*arguments)
        return replace(bounds, upper=bounds.upper + Fraction(1, 10))

    monkeypatch.setattr(DowntimeSolver, "solve_tree", cut_short)
    assert ask(known_model("running-example")).status is Status.UNKNOWN
