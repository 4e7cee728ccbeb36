import re
import threading
from itertools import combinations
from pathlib import Path

import pytest
from ortools.sat.python import cp_model

import a2thos_gui
from a2thos_gui.runtime import cp_sat
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve


def test_no_other_module_creates_a_solver():
    package = Path(a2thos_gui.__file__).parent
    solvers = re.compile(r"\b(CpSolver|SolveWrapper|pywraplp|model_builder|mathopt)\b")
    users = [path for path in package.rglob("*.py") if solvers.search(path.read_text(encoding="utf-8"))]
    assert users == [Path(cp_sat.__file__)]


@pytest.mark.parametrize(
    ("write", "presolved"),
    [
        (lambda model, x, y: model.add(2**30 * x + y <= 2**30), True),
        (lambda model, x, y: model.add(2**31 * x + y >= 5), False),
        (lambda model, x, y: model.add(y - 2**31 * x <= 5), False),
        (lambda model, x, y: model.add(x + 2**29 * y <= 2**31), False),
        (lambda model, x, y: model.minimize(x + 2**20 * y), True),
        (lambda model, x, y: model.minimize(x + 2**29 * y), False),
    ],
)
def test_presolve_is_off_wherever_a_large_number_stands(write, presolved):
    model = cp_model.CpModel()
    x, y = model.new_bool_var(""), model.new_int_var(0, 9, "")
    model.add_bool_or([x])
    write(model, x, y)
    before = str(model.proto)
    parameters = cp_sat._solver(model, Settings()).parameters
    assert (parameters.cp_model_presolve, parameters.presolve_inclusion_work_limit) == (presolved, 0)
    assert str(model.proto) == before


def golomb_ruler(count=14):
    """Far too hard to prove optimal in a test."""
    model = cp_model.CpModel()
    marks = [model.new_int_var(0, 400, "") for _ in range(count)]
    model.add_all_different(high - low for low, high in combinations(marks, 2))
    for low, high in combinations(marks, 2):
        model.add(low < high)
    model.minimize(marks[-1])
    return model


def test_a_run_that_is_out_of_effort_is_not_finished():
    assert not solve(golomb_ruler(), Settings(effort=0.01), Control()).finished


def test_cancel_stops_the_solver_and_keeps_its_solutions():
    control = Control()
    run = solve(golomb_ruler(), Settings(use_lp=False), control, lambda run: run.solutions and control.cancel())
    assert run.solutions and not run.finished
    for thread in threading.enumerate():
        if thread.name == "a2thos solver stop":
            thread.join(30)
            assert not thread.is_alive()


def test_an_invalid_model_is_an_error_and_not_infeasible():
    model = cp_model.CpModel()
    model.new_int_var(1, 0, "")
    with pytest.raises(RuntimeError, match="refused"):
        solve(model, Settings(), Control())
