from a2thos_gui.optimisation import alternation
from a2thos_gui.optimisation.evaluation import targets_of
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings
from tests.optimisation.large_models import large_model


def test_a_solve_that_ends_with_no_choice_goes_on_to_its_first(monkeypatch):
    monkeypatch.setattr(alternation, "_SETTINGS", Settings(1e-9))
    model, control = large_model("sourced", 250, 1), Control()
    problem, question = ChoiceProblem(model, targets_of(model), control), SearchRequest(targets_of(model))
    found = list(alternation.fixed_weight_choices(problem, question, problem.best_offers, control))
    assert found and all(question.admits(it, control) for it in found)
    assert found[-1].cost < min(it.cost for it in problem.obvious if question.admits(it, control))
