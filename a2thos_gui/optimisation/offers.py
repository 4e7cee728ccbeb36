"""What there is to decide in a model, once pins and exclusions are applied.

A choice puts each *variable* in a *state*, and each state has a figure. The variables are the outsourced nodes, whose
states are their offers, and whatever can be there or not: an optional node, or a joint SLA that can lapse. A variable
that is not there is in the state `ABSENT`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Set
from fractions import Fraction
from itertools import permutations
from typing import TypeAlias

from a2thos_gui.analysis.guarantee.budgets import LeafKind, leaf_id
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.catalogue import Level
from a2thos_gui.model.choice import (
    Choice,
    Pick,
    all_picks,
    allowed_bundles,
    allowed_levels,
    discount_group,
    left_out_by,
    offered_figure,
    todays_choice,
)
from a2thos_gui.model.figures import LEFT_OUT, MISSING, OwnFigure
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Control

ABSENT = -1
"""The state of a variable that is not in use. The others count from 0."""
States: TypeAlias = Mapping[str, int]

_FLAWLESS = OwnFigure(Fraction(1), Fraction(0))


class Offers:
    """The variables of a model and the figures of its parts. `asked` are the nodes whose results will be wanted.

    Raises `Cancelled`.
    """

    def __init__(self, model: Model, control: Control, asked: Iterable[str] = ()) -> None:
        self.model = model
        self.fullest = fullest = model.with_nodes(
            node.replace(left_out=False) for node in model.nodes.values() if node.optional and node.left_out
        )
        """The model with every optional node in."""
        own = own_figures(fullest, control)
        # An estimate that was stopped reads as missing, which would "prove" targets out of reach.
        control.check()
        usable = [node for node in model.nodes.values() if node.id in fullest.in_use]
        self.missing = {it.id for it in usable if it.unfinished or (it.id in own and own[it.id].missing)}
        """The nodes that count as always down, for want of a figure or of inputs."""
        self.bundles = allowed_bundles(model)
        self._levels = {node.id: allowed_levels(model, node) for node in usable if node.outsourced}
        self.missing -= {name for name in self._levels if not model.nodes[name].unfinished}

        optional = [node.id for node in usable if node.optional]
        dispensable = fullest.in_use - model.in_use_without(fullest.left_out.union(optional))
        priced = model.above(dispensable & self._levels.keys())
        self.decided = [name for name in optional if name in priced]
        """The optional nodes that the search decides on."""
        self.free = [name for name in optional if name not in priced]
        """The other optional nodes. They cost nothing and never lower a figure, so the search keeps them in."""
        self.unsure = set(fullest.in_use - model.in_use_without(fullest.left_out.union(self.decided)))
        """The nodes and joint SLAs that the search can take out of use."""

        self.picks = self._picks()
        """Outsourced node → what it may take → its state then. Levels come before bundles."""
        self.figures = {name: [figure, figure] for name, figure in own.items()}
        """Part or joint SLA's leaf → its figure in each state, `ABSENT` last."""
        for name, picks in self.picks.items():
            control.check()
            offered = [offered_figure(model, model.nodes[name], pick) for pick in picks] or [MISSING]
            # Out of use, it lies below a node that is left out. Its figure then counts for nothing, so any will do.
            self.figures[name] = [*offered, max(offered, key=lambda figure: figure.downtime)]
        switched = dict.fromkeys([*optional, *(name for name in asked if name in dispensable)])
        for name in switched:
            self.figures.setdefault(name, [_FLAWLESS, _FLAWLESS])[ABSENT] = LEFT_OUT
        self.joint_slas = {leaf_id(LeafKind.JOINT, joint.name): joint for joint in fullest.joint_slas_in_force}
        for leaf, joint in self.joint_slas.items():
            self.figures[leaf] = [OwnFigure(joint.availability, Fraction(1), frame=joint.per), LEFT_OUT]
            if not self.unsure.isdisjoint(joint.parts):
                self.unsure.add(leaf)
        self.variables = dict.fromkeys([*self.picks, *switched, *self.joint_slas])

    def _picks(self) -> dict[str, dict[Pick, int]]:
        listed = {name: [Pick(it.name, it.availability) for it in levels] for name, levels in self._levels.items()}
        for bundle in self.bundles:
            for name, figure in bundle.availability.items():
                if name in listed:
                    listed[name].append(Pick(bundle.name, figure, bundled=True))
        return {name: {pick: state for state, pick in enumerate(picks)} for name, picks in listed.items()}

    def discount_groups(self) -> list[dict[Level, list[tuple[str, Pick]]]]:
        """The offers of levels, grouped as they count together for a quantity discount.

        A node's own option is a level with one tier, which counts together with no other.
        """
        model = self.model
        groups: dict[object, dict[Level, list[tuple[str, Pick]]]] = defaultdict(lambda: defaultdict(list))
        for node in sorted((model.nodes[name] for name in self.picks), key=lambda it: it.catalogue is not None):
            group = node.id if node.catalogue is None else discount_group(model, node.catalogue)
            for level in self._levels[node.id]:
                groups[group, level.name][level].append((node.id, Pick(level.name, level.availability)))
        return list(groups.values())

    def open_states(self, owner: str) -> list[int]:
        """The states that the search can put a part or a joint SLA in."""
        can_go = owner in self.unsure and owner in self.variables
        return [*range(len(self.figures[owner]) - 1), *([ABSENT] if can_go else [])]

    def is_open(self, owner: str) -> bool:
        """Whether the search has a say in its state."""
        return owner in self.picks or (owner in self.unsure and owner in self.variables)

    def states_of(self, picks: Mapping[str, Pick], in_use: Set[str]) -> States:
        states = {name: 0 if name in in_use else ABSENT for name in self.variables}
        states |= {leaf: 0 if all(it in in_use for it in j.parts) else ABSENT for leaf, j in self.joint_slas.items()}
        return states | {name: self.picks[name][pick] for name, pick in picks.items()}

    def in_use_under(self, choice: Choice) -> Set[str]:
        return self.model.in_use_without(left_out_by(self.model, choice))

    def left_out_for(self, unused: Set[str]) -> tuple[str, ...]:
        """The optional nodes to leave out so that exactly these usable nodes are not in use.

        One that nothing reaches anyway stays as it is today.
        """
        model, usable = self.model, self.fullest.in_use

        def left_out(name: str) -> bool:
            above = model.dependants[name]
            reached = any(it in usable and it not in unused for it in above)
            if reached or not above or model.nodes[name].declared_service:
                return name in unused
            return model.nodes[name].left_out

        return tuple(node.id for node in model.nodes.values() if node.optional and left_out(node.id))

    def todays(self) -> Choice | None:
        """Today's contracts, if they are a choice that the pins and exclusions allow."""
        choice = todays_choice(self.model)
        picks = all_picks(self.model, choice)
        allowed = {it.name for it in self.bundles}.issuperset(choice.bundles)
        complete = all(picks.get(name) in it for name, it in self.picks.items() if name in self.model.in_use)
        return choice if allowed and complete else None

    def best_levels(self, bundles: tuple[str, ...] = ()) -> Choice | None:
        """These bundles, and every other node in and at its highest level; None where one has no level to take."""
        return self._first_by(lambda level: (-level.availability, level.unit_price()), bundles)

    def cheapest_levels(self) -> Choice | None:
        """Every node in and at its lowest list price; None where some node has no level to take."""
        return self._first_by(lambda level: (level.unit_price(), -level.availability), ())

    def _first_by(self, rank: Callable[[Level], tuple[object, ...]], bundles: tuple[str, ...]) -> Choice | None:
        bundled = all_picks(self.model, Choice(bundles=bundles))
        free = {name: levels for name, levels in self._levels.items() if name not in bundled}
        if not all(free.values()):
            return None
        return Choice({name: min(it, key=rank).name for name, it in free.items()}, bundles, self.left_out_for(set()))

    def upgrades(self, choice: Choice) -> list[tuple[str, str]]:
        """The ways to move one node of the choice to a level that is no lower, by rising list price."""
        changes = sorted(
            (level.unit_price() - current.unit_price(), node_id, level.name)
            for node_id, name in choice.levels.items()
            for current, level in permutations(self._levels[node_id], 2)
            if current.name == name and level.availability >= current.availability
        )
        return [(node_id, name) for _, node_id, name in changes]


def band_starts(levels: Iterable[Level], most: int) -> list[int]:
    """The quantities, up to `most`, from which one of these levels has another unit price. The first is 1."""
    return sorted({tier.quantity for level in levels for tier in level.prices if tier.quantity <= most})


def at_least_as_good(one: OwnFigure, other: OwnFigure) -> bool:
    """Whether one offer to a node serves every service at least as well as another, terms and all."""
    ours, theirs = one.terms, other.terms
    # Wider covered hours are not always better: the allowance grows with them, and may all fall in office hours.
    as_strict = ours is theirs or (
        ours.covered == theirs.covered
        and not ours.windows & ~theirs.windows
        and ours.allowance <= theirs.allowance
        and ours.aligned >= theirs.aligned
    )
    as_measured = one.measured is other.measured is None or one.mean >= other.mean
    return as_strict and as_measured and one.frame is other.frame and one.availability >= other.availability
