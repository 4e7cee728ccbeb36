"""What each spare costs and what it adds, and which paid parts could go at no loss to any target.

A spare is a node that every service can run without. Each is weighed alone, by analysing the services with and without
it. Two spares may each add nothing only because the other is there, so the surplus is built greedily, the dearest
first, and each step is checked together with all the earlier ones. The surplus is therefore safe to drop as a whole,
but it need not be the largest saving: that is the optimiser's question, once the nodes are optional.

Importing this module loads no solver; `weigh_spares` does.
"""

import math
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from a2thos_gui.analysis.loss import loss_when_always_down
from a2thos_gui.analysis.result import NodeResult, Reasons
from a2thos_gui.model.choice import Choice, apply_choice, cost_of, todays_choice
from a2thos_gui.model.graph import Basis, Model, Node
from a2thos_gui.optimisation.queries.spares_graph import model_under, reached_among
from a2thos_gui.runtime.control import Cancelled, Control

_SHARE_FOR_SINGLES = 0.7
"""Of the time limit. The rest is kept for checking the surplus as a whole."""
_SECONDS_FOR_ONE = 5.0


class Worth(StrEnum):
    """Why a spare is, or is not, worth having. The values are those of the JSON."""

    NEEDED = "needed"
    """A target that is met would be missed without it."""
    PAYS = "pays"
    """It avoids more expected loss than it costs."""
    HELPS = "helps"
    """It raises the judged figure of a service that misses its target, or that has none."""
    MARGIN = "margin"
    """It raises a judged figure, but the targets are met without it."""
    IDLE = "idle"
    """It raises no figure that a target is judged on, and avoids no more loss than it costs."""
    UNNEEDED = "unneeded"
    """No service depends on it."""
    LEFT_OUT = "left_out"
    """It is not there. Its effect is what taking it in would do."""
    UNKNOWN = "unknown"
    """A figure is missing, or was not reached."""


@dataclass(frozen=True)
class Effect:
    """The difference that some nodes make."""

    nodes: tuple[str, ...]
    """Those nodes and all that only they need, in the model's order."""
    cost: Decimal
    """What the prices of one period fall by without them, discounts included."""
    unpriced: tuple[str, ...]
    """Those among them whose contract matches nothing on offer, so that `cost` lacks its price."""
    with_them: Mapping[str, NodeResult]
    """Only the services that they can affect."""
    without_them: Mapping[str, NodeResult]
    loss_avoided: Decimal | None
    """The expected loss in one period that they prevent; None if an expected figure was not reached."""


class Spare(NamedTuple):
    node_id: str
    worth: Worth
    effect: Effect


@dataclass(frozen=True)
class Spares:
    entries: tuple[Spare, ...] = ()
    """The dearest first."""
    surplus: tuple[str, ...] = ()
    """Paid spares that can all go together with no fall in any figure that a target is judged on."""
    saving: Effect | None = None
    """Of the whole surplus."""
    complete: bool = False
    """If not, the work was stopped, and there may be more spares and a larger surplus."""


def weigh_spares(
    model: Model, choice: Choice | None = None, *, time_limit: float | None = 20.0, control: Control | None = None
) -> Spares:
    """Weigh each spare under `choice`, by default today's contracts. Stopping raises nothing."""
    control = (control or Control()).limited(time_limit)
    entries: list[Spare] = []
    surplus: list[str] = []
    saving, complete = None, False
    with suppress(Cancelled):
        scales = _Scales(model, choice)
        singles, candidates = control.share(_SHARE_FOR_SINGLES), scales.candidates()
        with suppress(Cancelled):
            for done, node_id in enumerate(candidates):
                control.report("Weighing the spares", done / len(candidates))
                if (spare := scales.weigh(node_id, singles)) is not None:
                    entries.append(spare)
            complete = True
        entries.sort(key=lambda spare: (-spare.effect.cost, -len(spare.effect.nodes)))
        surplus, saving, finished = _surplus(scales, entries, control)
        complete = complete and finished
    return Spares(tuple(entries), tuple(surplus), saving, complete)


class _Design(NamedTuple):
    """The model with some nodes left out."""

    left_out: frozenset[str]
    in_use: Set[str]
    cost: Decimal


class _Scales:
    """Prices and figures of one choice, with any nodes left out or taken in."""

    def __init__(self, model: Model, choice: Choice | None) -> None:
        from a2thos_gui.analysis.engine import Analyser

        self._analyser = Analyser()
        self.model = model = model if choice is None else apply_choice(model, choice)
        choice = todays_choice(model) if choice is None else choice
        self._bundles = [bundle for bundle in model.bundles if bundle.name in choice.bundles]
        self._bundled = {node_id for bundle in self._bundles for node_id in bundle.availability}
        self._levels = {**self._levels_on_standby(), **choice.levels}
        self.chosen = self.design(model.left_out)
        self.needed = reached_among(model, model.services, self.chosen.in_use)
        self._down = model.down_with(())
        self._results: dict[str, NodeResult] = {}

    def _levels_on_standby(self) -> dict[str, str]:
        """For each node that is not in use, the level that it would come back with."""
        model = self.model
        if not model.left_out:
            return {}
        whole = model.with_nodes(model.nodes[name].replace(left_out=False) for name in model.left_out)
        return {
            name: level
            for name, level in todays_choice(whole).levels.items()
            if name not in model.in_use and name not in self._bundled
        }

    def design(self, left_out: frozenset[str]) -> _Design:
        in_use = self.model.in_use_without(left_out)
        levels = {name: level for name, level in self._levels.items() if name in in_use}
        # A bundle is paid in full for as long as one of its nodes is in use.
        bundles = tuple(it.name for it in self._bundles if any(name in in_use for name in it.availability))
        return _Design(left_out, in_use, cost_of(self.model, Choice(levels, bundles)))

    def paid(self, node_id: str) -> bool:
        return node_id in self._levels or node_id in self._bundled

    def candidates(self) -> list[str]:
        """The nodes that may be spares, in the order to weigh them in if time runs out: the likeliest waste first."""
        model, in_use, services = self.model, self.chosen.in_use, set(self.model.services)
        backed_up = {
            name
            for node in model.nodes.values()
            if node.id in self.needed and node.needed < len(node.depends_on)
            for name in node.depends_on
        }

        def candidate(node: Node) -> bool:
            if node.id not in in_use:
                return node.left_out and (node.optional or node.id in backed_up)
            if node.id not in self.needed:
                return not model.dependants[node.id]
            return node.id in backed_up or node.optional

        priced = model.above(filter(self.paid, model.nodes))
        found = (name for name in reversed(model.bottom_up) if name not in services and candidate(model.nodes[name]))
        return sorted(found, key=lambda name: (name not in priced, name in self.needed))

    def weigh(self, node_id: str, control: Control) -> Spare | None:
        """None for a node that is no spare after all. Raises `Cancelled`."""
        control.check()
        other = self.design(self.chosen.left_out ^ {node_id})
        if node_id in self.chosen.left_out:
            effect = self.effect(other, self.chosen, control)
            return Spare(node_id, Worth.LEFT_OUT, effect) if effect and effect.nodes else None
        if (effect := self.effect(self.chosen, other, control)) is None:
            return None
        if node_id not in self.needed and not effect.with_them:
            paid = any(self.model.nodes[it].outsourced for it in self.model.below([node_id]) - self.needed)
            return Spare(node_id, Worth.UNNEEDED, effect) if paid else None
        return Spare(node_id, self.worth(effect), effect)

    def effect(self, fuller: _Design, leaner: _Design, control: Control) -> Effect | None:
        """What `fuller` has over `leaner`; None if a service that runs now cannot in `leaner`. Raises `Cancelled`."""
        gone = fuller.in_use - leaner.in_use
        # A joint SLA lapses with any of its parts, which also harms a service that needs only the others.
        lapsed = (part for it in self.model.joint_slas if not gone.isdisjoint(it.parts) for part in it.parts)
        above = reached_among(self.model, [*gone, *lapsed], fuller.in_use, upwards=True)
        services = [name for name in self.model.services if name in above]
        if (without := self._figures(leaner, services, control)) is None:
            return None
        with_them = self._figures(fuller, services, control) or {}
        return self.effect_of(fuller, leaner, with_them, without)

    def effect_of(
        self, fuller: _Design, leaner: _Design, with_them: Mapping[str, NodeResult], without: Mapping[str, NodeResult]
    ) -> Effect:
        gone = fuller.in_use - leaner.in_use
        nodes = tuple(filter(gone.__contains__, self.model.nodes))
        unpriced = tuple(name for name in nodes if self.model.nodes[name].outsourced and not self.paid(name))
        loss = _loss_avoided(self.model, with_them, without)
        return Effect(nodes, fuller.cost - leaner.cost, unpriced, with_them, without, loss)

    def worth(self, effect: Effect) -> Worth:
        pairs = [(name, it, effect.without_them[name]) for name, it in effect.with_them.items()]
        # A service that has only a cost of downtime is judged by its loss.
        judged = [
            (it, less) for name, it, less in pairs if it.target is not None or not self.model.nodes[name].downtime_cost
        ]
        if not all(_settled(it) and _settled(less) for it, less in judged) or effect.loss_avoided is None:
            return Worth.UNKNOWN
        if any(it.met and not less.met for it, less in judged):
            return Worth.NEEDED
        if any(it.rests_on_missing for _, it, _ in pairs):
            return Worth.UNKNOWN
        if effect.loss_avoided > max(effect.cost, Decimal(0)):
            return Worth.UNKNOWN if effect.unpriced else Worth.PAYS
        raised = [it for it, less in judged if raises(it, less, it.basis)]
        return Worth.IDLE if not raised else Worth.MARGIN if all(it.met for it in raised) else Worth.HELPS

    def _figures(self, design: _Design, services: list[str], control: Control) -> dict[str, NodeResult] | None:
        known = self._results if design is self.chosen else {}
        if lacking := [name for name in services if name not in known]:
            part = model_under(self.model, lacking, design.in_use)
            if not part.down_with(()).intersection(lacking) <= self._down:
                return None
            results = self._analyser.analyse(part, lacking, control=control.quiet().limited(_SECONDS_FOR_ONE)).nodes
            control.check()
            # The reasons would keep every variant's fault tree alive.
            known |= {name: replace(result, reasons=Reasons()) for name, result in results.items()}
        return {name: known[name] for name in services}


def _surplus(scales: _Scales, spares: Iterable[Spare], control: Control) -> tuple[list[str], Effect | None, bool]:
    """The spares that can go together, their effect, and whether all were tried.

    Invariant: without all of `taken`, every judged figure is as under the choice, and the total is no higher.
    """
    taken: list[str] = []
    design, finished = scales.chosen, False
    with_them: dict[str, NodeResult] = {}
    without: dict[str, NodeResult] = {}
    free_of_charge = []
    with suppress(Cancelled):
        for node_id, worth, _ in spares:
            if worth not in (Worth.IDLE, Worth.UNNEEDED) or node_id not in design.in_use:
                continue
            control.check()
            # One that saves nothing by itself may share a paid part with the next.
            if not any(map(scales.paid, reached_among(scales.model, [node_id], design.in_use))):
                continue
            leaner = scales.design(design.left_out | {node_id})
            step = scales.effect(design, leaner, control) if leaner.cost <= design.cost else None
            if step is not None and scales.worth(step) is Worth.IDLE:
                taken.append(node_id)
                free_of_charge += [] if step.cost else [node_id]
                design, with_them, without = leaner, {**step.with_them, **with_them}, {**without, **step.without_them}
        for node_id in free_of_charge:
            fuller = scales.design(design.left_out - {node_id})
            if fuller.cost <= design.cost and (step := scales.effect(fuller, design, control)) is not None:
                taken.remove(node_id)
                design, without = fuller, {**without, **step.with_them}
        finished = True
    if design.cost >= scales.chosen.cost:
        return [], None, finished
    return taken, scales.effect_of(scales.chosen, design, with_them, without), finished


def raises(result: NodeResult, other: NodeResult, basis: Basis) -> bool:
    """Whether `result` has the higher figure on this basis, by more than the noise of floating point."""
    if basis is Basis.GUARANTEED:
        return result.guaranteed > other.guaranteed
    ours, theirs = result.expected_unavailability, other.expected_unavailability
    return ours is not None and theirs is not None and ours < theirs and not math.isclose(ours, theirs, rel_tol=1e-11)


def _settled(result: NodeResult) -> bool:
    return result.exact if result.basis is Basis.GUARANTEED else result.judged is not None


def _loss_avoided(model: Model, fuller: Mapping[str, NodeResult], leaner: Mapping[str, NodeResult]) -> Decimal | None:
    loss = 0.0
    for name in (name for name in fuller if model.nodes[name].downtime_cost):
        low, high = fuller[name].expected_unavailability, leaner[name].expected_unavailability
        if low is None or high is None:
            return None
        loss += float(loss_when_always_down(model, name)) * (high - low)
    return Decimal(f"{max(loss, 0.0):.2f}")
