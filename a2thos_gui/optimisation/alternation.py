"""Fair choices early, by alternating minimisation: the best choice for fixed dual weights, then its best weights."""

from collections.abc import Iterator
from dataclasses import replace

from a2thos_gui.optimisation.cp_sat.weights import FixedWeights
from a2thos_gui.optimisation.evaluation import Evaluation
from a2thos_gui.optimisation.problem import Candidate, ChoiceProblem, SearchRequest
from a2thos_gui.runtime.control import Control
from a2thos_gui.runtime.cp_sat import Settings, solve

_ROUNDS = 2
_SETTINGS = Settings(0.1)
_SETTINGS_WITH_LOSS = Settings(0.4, gap=0.005, impatient=True)
_EFFORT_TO_A_FIRST_CHOICE = 4.0
"""With several hundred nodes to buy, the linear programme alone takes more than the efforts above."""


def fixed_weight_choices(
    problem: ChoiceProblem, question: SearchRequest, evaluation: Evaluation, control: Control
) -> Iterator[Candidate]:
    """One from each round, starting with the weights of `evaluation`. They have not had the exact check."""
    # A choice that is too dear still gives better weights for the next round.
    uncapped = replace(question, budget=None, cutoff=None)
    settings = _SETTINGS_WITH_LOSS if problem.loss_rates else _SETTINGS
    for _ in range(_ROUNDS):
        form = FixedWeights(problem, uncapped, evaluation, control).form
        run = solve(form.cp, settings, control)
        if not run.solutions and not run.finished:
            run = solve(form.cp, settings._replace(effort=_EFFORT_TO_A_FIRST_CHOICE, first_only=True), control)
        if not run.solutions:
            return
        yield (candidate := problem.candidate(form.choice_in(run.solutions[-1]), control))
        if candidate.evaluation.states == evaluation.states:
            return
        evaluation = candidate.evaluation
