"""The questions that the decomposition can work on. Unlike the rest of the package, this loads no scipy."""

from a2thos_gui.model.graph import Basis
from a2thos_gui.optimisation.problem import ChoiceProblem, SearchRequest
from a2thos_gui.runtime.control import Control

_MOST_NODES_OF_A_SERVICE = 200


def decomposable(problem: ChoiceProblem, question: SearchRequest, control: Control) -> bool:
    """Whether it asks which levels keep guarantees at the least price, and the dual weights are exact for them all."""
    offers, trees = problem.offers, problem.trees
    if offers.bundles or offers.unsure or problem.loss_rates or question.rivals or question.feasibility_only:
        return False
    return all(
        requirement.basis is Basis.GUARANTEED
        and len(trees.variables_below(name, control)) <= _MOST_NODES_OF_A_SERVICE
        and all(it.exact for packed in trees.periods(name, control) for it in problem.modules(packed, control))
        for name, requirement in question.requirements.items()
    )
