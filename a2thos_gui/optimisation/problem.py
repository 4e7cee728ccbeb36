"""What a search works on: a model's offers and objective, the question asked, and the exact judgement of a choice."""

from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.analysis.fault_tree.module_tree import Module, Threshold
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.analysis.loss import loss_when_always_down
from a2thos_gui.model.choice import Choice, Pick, cost_of, picks_of
from a2thos_gui.model.graph import Basis, Model
from a2thos_gui.optimisation.appraisal import expected_loss
from a2thos_gui.optimisation.dual_weights import DualWeights
from a2thos_gui.optimisation.evaluation import Evaluation, Requirement, Requirements
from a2thos_gui.optimisation.offers import Offers
from a2thos_gui.optimisation.trees import BEST, WORST, ChoiceTrees, LeafTable, Packed
from a2thos_gui.runtime.control import Control

_NARROW = Fraction(1, 6)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A choice with its exact objective. It may or may not meet the requirements."""

    choice: Choice
    picks: Mapping[str, Pick]
    in_use: Set[str]
    cost: Decimal
    """The price alone."""
    loss: Decimal
    """The expected loss, where the problem counts it."""
    evaluation: Evaluation

    @property
    def objective(self) -> Fraction:
        return Fraction(self.cost) + Fraction(self.loss)


class Purchase(NamedTuple):
    """So many nodes take one of these offers."""

    offers: Sequence[tuple[str, Pick]]
    quantity: int


class Rival(NamedTuple):
    """A choice beside which an answer has to be worth listing.

    It is if it has a lower price, or meets one of `gains`, or has a higher price but lacks one of the `purchases`.
    """

    cost: Decimal
    gains: Sequence[tuple[str, Requirement]]
    purchases: Sequence[Purchase]

    def outdoes(self, candidate: Candidate, control: Control) -> bool:
        picks, reaches = candidate.picks, candidate.evaluation.reaches
        upgrade = all(sum(picks.get(name) == pick for name, pick in it.offers) >= it.quantity for it in self.purchases)
        no_different = candidate.cost == self.cost or (candidate.cost > self.cost and upgrade)
        return no_different and not any(reaches(name, it, control) for name, it in self.gains)


@dataclass(frozen=True)
class SearchRequest:
    """What one search is asked: the choice of least objective within these constraints."""

    requirements: Requirements
    budget: Decimal | None = None
    """The highest price allowed."""
    cutoff: Fraction | None = None
    """The highest objective allowed."""
    rivals: Sequence[Rival] = ()
    feasibility_only: bool = False
    """Any choice within the constraints will do."""
    repeatable: bool = False
    """A proven answer is to be the same choice on every run, even if that takes longer."""

    def admits(self, candidate: Candidate, control: Control) -> bool:
        """Whether the candidate keeps every constraint, in exact arithmetic."""
        return (
            (self.cutoff is None or candidate.objective <= self.cutoff)
            and (self.budget is None or candidate.cost <= self.budget)
            and candidate.evaluation.meets(self.requirements, control)
            and not any(rival.outdoes(candidate, control) for rival in self.rivals)
        )


class ChoiceProblem:
    """What all searches on one model share. Raises `Cancelled`, also if a figure that it needs cannot be reached."""

    def __init__(self, model: Model, nodes: Iterable[str], control: Control, *, with_loss: bool = False) -> None:
        """`nodes` are those whose figure will be asked for. The objective is the price, or `with_loss` the total."""
        control = control.quiet()
        self.model = model
        losing = (name for name in model.services if with_loss and model.nodes[name].downtime_cost)
        self.loss_rates = {name: loss_when_always_down(model, name) for name in losing}
        """Service → what the objective gains for each unit of its expected unavailability."""
        judged = dict.fromkeys(nodes)
        self.asked = asked = dict.fromkeys([*judged, *self.loss_rates])
        self.offers = offers = Offers(model, control, asked)
        self.trees = ChoiceTrees(offers, asked, control)
        self._dual_weights: dict[tuple[Module, LeafTable], DualWeights] = {}
        self._modules: dict[Packed, list[DualWeights]] = {}
        self.best_offers = Evaluation(self.trees, dict.fromkeys(offers.variables, BEST))
        """No choice does better. With bundles or terms there may be none that does as well."""
        self.worst_offers = Evaluation(self.trees, dict.fromkeys(offers.variables, WORST))
        self._require_figures(judged, control)
        obvious = (offers.best_levels(), offers.cheapest_levels(), offers.todays() if offers.decided else None)
        self.obvious = [self.candidate(choice, control) for choice in obvious if choice is not None]
        """Choices that need no search: the highest levels, the cheapest, and today's design."""

    def _require_figures(self, nodes: Collection[str], control: Control) -> None:
        """What is too large under one choice is so under all. Finding that now spares every search the attempt."""
        for name in self.asked:
            if name in self.loss_rates or self.model.basis_of(name) is Basis.EXPECTED:
                self.best_offers.independent(name, self.trees.window_slots(name, control)[0].chances, control)
            if name in nodes and self.model.basis_of(name) is Basis.GUARANTEED:
                self.trees.periods(name, control)

    def candidate(self, choice: Choice, control: Control) -> Candidate:
        picks, in_use = picks_of(self.model, choice), self.offers.in_use_under(choice)
        evaluation = Evaluation(self.trees, self.offers.states_of(picks, in_use))
        down = {name: evaluation.unavailability(name, control) for name in self.loss_rates}
        loss = expected_loss(self.model, down) if down else None
        return Candidate(choice, picks, in_use, cost_of(self.model, choice), loss or Decimal(0), evaluation)

    def tight(self, requirements: Requirements, candidate: Candidate, control: Control) -> Requirements:
        """The guarantees that the candidate meets narrowly, for how much a choice can move them."""

        def narrow(name: str, required: Fraction) -> bool:
            best, worst = (it.guarantee(name, control) for it in (self.best_offers, self.worst_offers))
            return candidate.evaluation.guarantee(name, control) - required <= _NARROW * (best - worst)

        return {name: it for name, it in requirements.items() if narrow(name, it.figure)}

    def modules(self, packed: Packed, control: Control) -> list[DualWeights]:
        """The modules whose downtimes add up to the whole tree's, in the order of `in_series`."""
        if packed not in self._modules:
            solutions = in_series(self.worst_offers.worst_case(packed, control))
            for solution in solutions:
                control.check()
                if (solution.module, packed.budgets) not in self._dual_weights:
                    self._dual_weights[solution.module, packed.budgets] = DualWeights(solution, packed.budgets)
            self._modules[packed] = [self._dual_weights[solution.module, packed.budgets] for solution in solutions]
        return self._modules[packed]


def in_series(solution: DowntimeBounds) -> list[DowntimeBounds]:
    """The solutions of the smallest modules whose downtimes simply add up to this one's."""
    found, stack = [], [solution]
    while stack:
        each = stack.pop()
        if isinstance(each.module, Threshold) and each.module.failures == 1:
            stack += each.inputs
        else:
            found.append(each)
    return found
