"""Ways to buy, side by side: today's contracts, all-cheapest, all-best, the optimum, and the scenarios.

Importing this module loads no solver; `compare` does.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import (
    Choice,
    Pick,
    allowed_bundles,
    allowed_levels,
    apply_choice,
    cost_of,
    picks_of,
    todays_choice,
)
from a2thos_gui.model.graph import Model, Scenario
from a2thos_gui.model.scenarios import apply_scenario
from a2thos_gui.optimisation.result import Optimisation, Status
from a2thos_gui.runtime.control import Control


class VariantKind(StrEnum):
    """What a variant is. The values name the four that every comparison has."""

    TODAY = "Today's contracts"
    CHEAPEST = "All cheapest"
    """The least that can be spent, the targets set aside."""
    BEST = "All best"
    OPTIMUM = "Optimum"
    SCENARIO = "Scenario"


@dataclass(frozen=True)
class Variant:
    """One way to buy, with its cost and guarantees."""

    name: str
    kind: VariantKind
    model: Model
    """As the scenario varies it, before the choice is applied."""
    choice: Choice | None = None
    """None where a search found none; `status` says whether that is proven."""
    picks: Mapping[str, Pick] = field(default_factory=dict)
    cost: Decimal | None = None
    """Of the choice, so without the `unpriced` nodes."""
    unpriced: tuple[str, ...] = ()
    """Outsourced nodes whose contract matches nothing on offer, so that its price is not known."""
    status: Status | None = None
    """Of the search that made the choice; None where there was nothing to search for."""
    lower_bound: Decimal | None = None
    nodes: Mapping[str, NodeResult] = field(default_factory=dict)
    """The guarantee of each of the comparison's services, against this variant's targets; empty without a choice."""

    @property
    def proven(self) -> bool:
        """False where the search stopped early, so that a cheaper choice may exist."""
        return self.status not in (Status.FEASIBLE, Status.UNKNOWN)

    @property
    def exact(self) -> bool:
        """False where an analysis stopped early, so that a guarantee may be higher."""
        return all(result.exact for result in self.nodes.values())

    @property
    def outcome(self) -> Model:
        """The model with the choice in force. Contracts as they stand stay as stated, in their own time frames."""
        standing = self.status is None and self.kind is not VariantKind.BEST
        return self.model if standing or self.choice is None else apply_choice(self.model, self.choice)

    def difference(self, reference: "Variant") -> Decimal | None:
        """How much more this costs than `reference`; None unless the whole of both costs is known."""
        if self.cost is None or reference.cost is None or self.unpriced or reference.unpriced:
            return None
        return self.cost - reference.cost

    def differing(self, reference: "Variant") -> tuple[str, ...]:
        """The nodes whose level, figure or target is not as in `reference`; none unless both have a choice."""
        if self.choice is None or reference.choice is None:
            return ()
        theirs = reference.model.nodes
        return tuple(
            node_id
            for node_id, node in self.model.nodes.items()
            if (node.outsourced or node is not theirs[node_id]) and self._terms(node_id) != reference._terms(node_id)
        )

    def _terms(self, node_id: str) -> tuple[object, Fraction | None]:
        node = self.model.nodes[node_id]
        return self.picks.get(node_id) or (node.availability, node.estimate), node.target


@dataclass(frozen=True)
class Comparison:
    services: tuple[str, ...]
    """The model's services, then any others that a scenario gives a target."""
    variants: tuple[Variant, ...]
    """Today's contracts, all-cheapest, all-best, the optimum, then the scenarios."""

    @property
    def today(self) -> Variant:
        return self.variants[0]

    @property
    def optimum(self) -> Variant:
        return self.variants[3]


def compare(
    model: Model,
    scenarios: Iterable[Scenario] | None = None,
    *,
    optimum: Optimisation | None = None,
    earlier: Comparison | None = None,
    time_limit: float | None = 60.0,
    control: Control | None = None,
) -> Comparison:
    """Compare the four standing variants and `scenarios`, by default all of the model's.

    `optimum` is the model's own optimisation, where it is at hand. The variants of an `earlier` comparison are
    kept if nothing that they rest on has changed. `time_limit` holds for each search. Stopping raises nothing: what
    is left unproven says so. Each progress report carries the comparison so far.
    """
    from a2thos_gui.analysis.engine import Analyser

    control, analyser = control or Control(), Analyser()
    plain = model.replace(scenarios=(), layout={})
    # Each variant starts as a question with no choice. A scenario that is to be optimised has the status UNKNOWN.
    questions = [Variant(kind.value, kind, plain) for kind in VariantKind if kind is not VariantKind.SCENARIO]
    for scenario in model.scenarios if scenarios is None else scenarios:
        status = Status.UNKNOWN if scenario.optimise else None
        questions.append(Variant(scenario.name, VariantKind.SCENARIO, apply_scenario(plain, scenario), status=status))
    promised = (node.id for it in questions[4:] for node in it.model.nodes.values() if node.target is not None)
    services = tuple(dict.fromkeys([*model.services, *promised]))

    variants = [replace(it, status=Status.UNKNOWN) for it in questions]
    for number, question in enumerate(questions):
        control.report(question.name, number / len(questions), Comparison(services, tuple(variants)))
        given = optimum if question.kind is VariantKind.OPTIMUM else None
        kept = _reusable(question, services, earlier)
        if kept is not None and given is not None and (given.choice, given.status) != (kept.choice, kept.status):
            kept = None
        if kept is None:
            kept = _chosen(question, given, variants[1].choice, control.quiet().limited(time_limit))
            if kept.choice is not None:
                limited = control.quiet().limited(time_limit)
                analysis = analyser.analyse(kept.outcome, services, expected=False, control=limited)
                kept = replace(kept, nodes=analysis.nodes)
        variants[number] = kept
    return Comparison(services, tuple(variants))


def _reusable(question: Variant, services: tuple[str, ...], earlier: Comparison | None) -> Variant | None:
    """The earlier comparison's answer to the same question, if it has one that was not cut short."""
    if earlier is None or earlier.services != services:
        return None
    for variant in earlier.variants:
        settled = variant.status is not Status.UNKNOWN and variant.exact
        same_method = question.kind is not VariantKind.SCENARIO or bool(question.status) == bool(variant.status)
        if settled and same_method and variant.kind is question.kind and variant.model == question.model:
            return replace(variant, name=question.name)
    return None


def _chosen(question: Variant, found: Optimisation | None, cheapest: Choice | None, control: Control) -> Variant:
    """The variant with its choice. `found` spares the search, and `cheapest` is the all-cheapest choice."""
    from a2thos_gui.optimisation.queries.cheapest import optimise

    model = question.model
    if question.kind is VariantKind.BEST:
        choice = _all_best(model, cheapest or Choice())
        return _priced(question, choice, status=Status.UNKNOWN if choice is None else None)
    if question.kind is VariantKind.CHEAPEST:
        if not any(node.outsourced for node in model.nodes.values()):
            return _priced(question, Choice(), Status.OPTIMAL)
        model = model.with_nodes(node.replace(target=None) for node in model.nodes.values() if node.target is not None)
    elif question.kind is not VariantKind.OPTIMUM and question.status is None:
        return _priced(question, todays_choice(model))
    found = found or optimise(model, time_limit=None, control=control)
    return _priced(question, found.choice, found.status, found.lower_bound)


def _priced(
    question: Variant, choice: Choice | None, status: Status | None = None, lower_bound: Decimal | None = None
) -> Variant:
    model, variant = question.model, replace(question, status=status, lower_bound=lower_bound)
    if choice is None:
        return variant
    picks = picks_of(model, choice)
    unpriced = tuple(node.id for node in model.nodes.values() if node.outsourced and node.id not in picks)
    return replace(variant, choice=choice, picks=picks, cost=cost_of(model, choice), unpriced=unpriced)


def _all_best(model: Model, valid: Choice) -> Choice | None:
    """Each node at the highest level that it may take, then each bundle that is better or cheaper and nowhere worse.

    `valid` shows which bundles can supply the nodes that may take no level. None if some node is left without.
    """
    best = {
        node.id: max(levels, key=lambda level: (level.availability, -level.unit_price()))
        for node in model.nodes.values()
        if (levels := allowed_levels(model, node))
    }
    taken = [it for it in model.bundles if it.name in valid.bundles and not it.availability.keys() <= best.keys()]
    covered = {node_id for bundle in taken for node_id in bundle.availability}
    if any(node.outsourced and node.id not in best and node.id not in covered for node in model.nodes.values()):
        return None

    def choice_with(names: Iterable[str], bundled: set[str]) -> Choice:
        return Choice({node_id: it.name for node_id, it in best.items() if node_id not in bundled}, tuple(names))

    choice = choice_with((bundle.name for bundle in taken), covered)
    offers = [bundle for bundle in allowed_bundles(model) if covered.isdisjoint(bundle.availability)]
    gains = {it.name: [new - best[name].availability for name, new in it.availability.items()] for it in offers}
    for bundle in sorted(offers, key=lambda it: (-sum(gains[it.name]), it.price)):
        if min(gains[bundle.name]) >= 0 and covered.isdisjoint(bundle.availability):
            bundled = choice_with((*choice.bundles, bundle.name), covered | bundle.availability.keys())
            if any(gains[bundle.name]) or cost_of(model, bundled) < cost_of(model, choice):
                choice, covered = bundled, covered | bundle.availability.keys()
    return choice
