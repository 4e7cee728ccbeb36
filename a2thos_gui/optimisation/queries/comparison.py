"""Ways to buy, side by side: today's contracts, all-cheapest, all-best, the optimum, and the scenarios.

Importing this module loads no solver; `compare` does.
"""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.model.choice import Choice, Pick, apply_choice, cost_of, left_out_by, picks_of, todays_choice
from a2thos_gui.model.graph import Model, Scenario
from a2thos_gui.model.scenarios import apply_scenario
from a2thos_gui.optimisation.queries.comparison_extremes import all_best, leanest_design
from a2thos_gui.optimisation.result import Optimisation, Status, WithTotalCost
from a2thos_gui.runtime.control import Control


class VariantKind(StrEnum):
    """What a variant is. The values name the four that every comparison has."""

    TODAY = "Today's contracts"
    CHEAPEST = "All cheapest"
    """The lowest prices, with no optional node that the services can run without. Targets and losses are set aside."""
    BEST = "All best"
    OPTIMUM = "Optimum"
    SCENARIO = "Scenario"


@dataclass(frozen=True)
class Variant(WithTotalCost):
    """One way to buy, with its costs and figures."""

    name: str
    kind: VariantKind
    model: Model
    """As the scenario varies it, before the choice is applied."""
    choice: Choice | None = None
    """None where a search found none; `status` says whether that is proven."""
    picks: Mapping[str, Pick] = field(default_factory=dict)
    cost: Decimal | None = None
    """The prices of the choice, so without the `unpriced` nodes."""
    unpriced: tuple[str, ...] = ()
    """Outsourced nodes whose contract matches nothing on offer, so that its price is not known."""
    status: Status | None = None
    """Of the search that made the choice; None where there was nothing to search for."""
    lower_bound: Decimal | None = None
    nodes: Mapping[str, NodeResult] = field(default_factory=dict)
    """The figures of each of the comparison's services, against this variant's targets; empty without a choice."""
    downtime_cost: Decimal | None = None
    """The expected loss in one period; None without a choice, or if an expected figure was not reached."""

    @cached_property
    def in_use(self) -> Set[str]:
        return self.model.in_use_without(left_out_by(self.model, self.choice or Choice()))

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
        """How much higher the total is than that of `reference`; None unless the whole of both is known."""
        if self.total_cost is None or reference.total_cost is None or self.unpriced or reference.unpriced:
            return None
        return self.total_cost - reference.total_cost

    def differing(self, reference: "Variant") -> tuple[str, ...]:
        """The nodes whose presence, level, figure, terms or promise is not as in `reference`.

        There are none unless both have a choice. A node that only goes with one that is left out is not named.
        """
        if self.choice is None or reference.choice is None:
            return ()
        theirs = reference.model.nodes
        toggled = left_out_by(self.model, self.choice) ^ left_out_by(reference.model, reference.choice)
        joint_slas = set(self.model.joint_slas).symmetric_difference(reference.model.joint_slas)
        in_other_joint_slas = {part for joint in joint_slas for part in joint.parts}

        def differs(node_id: str) -> bool:
            if node_id not in self.in_use or node_id not in reference.in_use:
                return node_id in toggled and (node_id in self.in_use or node_id in reference.in_use)
            node = self.model.nodes[node_id]
            may_differ = node.outsourced or node is not theirs[node_id]
            return node_id in in_other_joint_slas or (may_differ and self._facts(node_id) != reference._facts(node_id))

        return tuple(filter(differs, self.model.nodes))

    def _facts(self, node_id: str) -> tuple[object, ...]:
        node = self.model.nodes[node_id]
        figure = self.picks.get(node_id) or (node.availability, node.estimate)
        return figure, node.terms, node.measured, node.target, node.basis, node.service_hours, node.downtime_cost


@dataclass(frozen=True)
class Comparison:
    services: tuple[str, ...]
    """The model's services, then any others that a scenario gives a target or a cost of downtime."""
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
    from a2thos_gui.optimisation.appraisal import expected_loss

    control, analyser = control or Control(), Analyser()
    plain = model.replace(scenarios=(), layout={})
    # Each variant starts as a question with no choice. A scenario that is to be optimised has the status UNKNOWN.
    questions = [Variant(kind.value, kind, plain) for kind in VariantKind if kind is not VariantKind.SCENARIO]
    for scenario in model.scenarios if scenarios is None else scenarios:
        status = Status.UNKNOWN if scenario.optimise else None
        questions.append(Variant(scenario.name, VariantKind.SCENARIO, apply_scenario(plain, scenario), status=status))
    promised = (node.id for it in questions[4:] for node in it.model.nodes.values() if node.declared_service)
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
                results = analyser.analyse(kept.outcome, services, control=limited).nodes
                down = {node_id: result.expected_unavailability for node_id, result in results.items()}
                kept = replace(kept, nodes=results, downtime_cost=expected_loss(kept.model, down))
        variants[number] = kept
    return Comparison(services, tuple(variants))


def _reusable(question: Variant, services: tuple[str, ...], earlier: Comparison | None) -> Variant | None:
    """The earlier comparison's answer to the same question, if it has one that was not cut short."""
    if earlier is None or earlier.services != services:
        return None
    for variant in earlier.variants:
        settled = variant.status is not Status.UNKNOWN and variant.exact
        settled = settled and all(result.expected is not None for result in variant.nodes.values())
        same_method = question.kind is not VariantKind.SCENARIO or bool(question.status) == bool(variant.status)
        if settled and same_method and variant.kind is question.kind and variant.model == question.model:
            return replace(variant, name=question.name)
    return None


def _chosen(question: Variant, found: Optimisation | None, cheapest: Choice | None, control: Control) -> Variant:
    """The variant with its choice. `found` spares the search, and `cheapest` is the all-cheapest choice."""
    from a2thos_gui.optimisation.queries.cheapest import optimise

    model = question.model
    if question.kind is VariantKind.BEST:
        choice = all_best(model, cheapest or Choice())
        return _priced(question, choice, status=Status.UNKNOWN if choice is None else None)
    if question.kind is VariantKind.CHEAPEST:
        lean, left_out = leanest_design(model, control)
        if not any(node.outsourced for node in model.nodes.values()):
            return _priced(question, Choice(left_out=left_out), Status.OPTIMAL)
        found = optimise(lean, time_limit=None, control=control)
        choice = found.choice and found.choice.replace(left_out=left_out)
        return _priced(question, choice, found.status, found.lower_bound)
    if question.kind is not VariantKind.OPTIMUM and question.status is None:
        return _priced(question, todays_choice(model))
    found = found or optimise(model, time_limit=None, control=control)
    return _priced(question, found.choice, found.status, found.lower_bound)


def _priced(
    question: Variant, choice: Choice | None, status: Status | None = None, lower_bound: Decimal | None = None
) -> Variant:
    model, variant = question.model, replace(question, status=status, lower_bound=lower_bound)
    if choice is None:
        return variant
    variant = replace(variant, choice=choice, picks=picks_of(model, choice), cost=cost_of(model, choice))
    bought = (node.id for node in model.nodes.values() if node.outsourced and node.id in variant.in_use)
    return replace(variant, unpriced=tuple(node_id for node_id in bought if node_id not in variant.picks))
