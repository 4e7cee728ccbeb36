"""What makes a model sound. Whatever passes `check` can be analysed, saved and opened again."""

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction

from msgspec import UNSET

from a2thos_gui.errors import InputError, node_place, suggestion
from a2thos_gui.model.catalogue import Catalogue, Option
from a2thos_gui.model.graph import SCENARIO_NODE_TABLES, Gate, Model, Node, Scenario
from a2thos_gui.model.scenarios import offers_of, with_scenario_offers
from a2thos_gui.model.terms import JointSla, Terms
from a2thos_gui.model.usage import BEGIN, END, EXIT, START, Function, Move
from a2thos_gui.text.hours import hours_of
from a2thos_gui.text.numbers import exact

MAX_NODES = 100_000
MAX_PRICE = 10**15
MAX_PRICE_DECIMALS = 20
MAX_COORDINATE = 1e9
MAX_ALLOWANCE_HOURS = 366 * 24
MAX_STEPS = 60
"""In one interaction diagram."""


def check(model: Model, sound: Model | None = None) -> None:
    """Raise `InputError` at the first broken rule.

    `sound` is a model that has passed already; the nodes that `model` shares with it are not examined again.
    """
    check_node_count(len(model.nodes))
    for name, catalogue in model.catalogues.items():
        _check_catalogue(name, catalogue)
    _check_bundles(model)
    if (
        sound is None
        or model.nodes is not sound.nodes
        or model.catalogues is not sound.catalogues
        or (model.bundles is not sound.bundles)
    ):
        _check_graph(model, {} if sound is None else sound.nodes)
    _check_joint_slas(model, model.joint_slas)
    _check_share(model.common_cause)
    _check_groups(model)
    _unique((scenario.name for scenario in model.scenarios), "scenario")
    for scenario in model.scenarios:
        with _at(f'scenario "{scenario.name}"'):
            _check_scenario(model, scenario)
    _check_usage(model)
    if sound is None or model.layout is not sound.layout or model.nodes is not sound.nodes:
        _check_layout(model)


def check_node_count(count: int) -> None:
    if count > MAX_NODES:
        raise InputError(f"{count:,} nodes are more than the limit of {MAX_NODES:,}")


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.place = ", ".join(part for part in (place, error.place) if part)
        raise


def _check_graph(model: Model, passed: Mapping[str, Node]) -> None:
    rewired = False
    for node_id, node in model.nodes.items():
        try:
            before = passed.get(node_id)
            if before is not node:
                _check_node(node_id, node)
                rewired = rewired or before is None or before.depends_on != node.depends_on
            _check_references(model, node)
        except InputError as error:
            error.place = ", ".join(part for part in (node_place(node_id), error.place) if part)
            raise
    if rewired:
        _ = model.bottom_up


def _check_node(node_id: str, node: Node) -> None:
    _check_name(node.id, "id")
    if node_id != node.id:
        raise InputError(f'it is filed under another id than its own, "{node.id}"')
    _unique(node.depends_on, "dependency")
    if node.gate is Gate.K_OF_N:
        if node.k is None:
            raise InputError('a k_of_n gate needs "k", the number of dependencies that must be up')
        if not 1 <= node.k <= MAX_NODES:
            raise InputError(f"k is {node.k}, but must be from 1 to the number of dependencies")
    elif node.k is not None:
        raise InputError(f'"k" belongs to the gate "k_of_n", but the gate is "{node.gate}"')
    if isinstance(node.availability, Fraction):
        _check_figure(node.availability, "availability")
    if node.measured is not None:
        _check_figure(node.measured, "measured")
    if node.target is not None:
        _check_figure(node.target, "target")
    if node.catalogue is not None and node.options:
        raise InputError('it has both a "catalogue" and "options"; keep one')
    _check_options(node.options)
    _check_terms(node.terms)
    _check_hours(node.service_hours, "service_hours")
    _check_downtime_cost(node.downtime_cost)
    if node.estimate is not None:
        if node.availability is not UNSET and not node.outsourced:
            raise InputError('it has both an "availability" and an "estimate"; keep one')
        with _at("estimate"):
            node.estimate.check()


def _check_references(model: Model, node: Node) -> None:
    for dependency in node.depends_on:
        if dependency not in model.nodes:
            raise InputError(f'it depends on the unknown node "{dependency}"{suggestion(dependency, model.nodes)}')
    if node.catalogue is not None:
        _known([node.catalogue], model.catalogues, "catalogue")
    if node.pinned is not None or node.excluded:
        _known([*node.excluded, *([] if node.pinned is None else [node.pinned])], offers_of(model, node), "level")
        if node.pinned in node.excluded:
            raise InputError(f'"{node.pinned}" is both pinned and excluded')


def _check_options(options: Sequence[Option]) -> None:
    if not options:
        return
    _unique((option.name for option in options), "option")
    for option in options:
        with _at(f'option "{option.name}"'):
            _check_name(option.name)
            _check_figure(option.availability, "availability")
            _check_price(option.price)
            _check_terms(option.terms)


def _check_catalogue(name: str, catalogue: Catalogue) -> None:
    with _at(f'catalogue "{name}"'):
        _check_name(name)
        if not catalogue.levels:
            raise InputError("it has no levels")
        _check_terms(catalogue.terms)
        _unique((level.name for level in catalogue.levels), "level")
        for level in catalogue.levels:
            with _at(f'level "{level.name}"'):
                _check_name(level.name)
                _check_figure(level.availability, "availability")
                _check_terms(level.terms)
                _unique((tier.quantity for tier in level.prices), "quantity")
                for tier in level.prices:
                    _check_price(tier.price)
                    if tier.quantity < 1:
                        raise InputError(f"a price starts from quantity {tier.quantity}; the least is 1")
                if not any(tier.quantity == 1 for tier in level.prices):
                    raise InputError("it has no price from quantity 1")


def _check_bundles(model: Model) -> None:
    _unique((bundle.name for bundle in model.bundles), "bundle")
    for bundle in model.bundles:
        with _at(f'bundle "{bundle.name}"'):
            _check_name(bundle.name)
            _check_price(bundle.price)
            if not bundle.availability:
                raise InputError("it covers no node")
            _known(bundle.availability, model.nodes, "node")
            for node_id, availability in bundle.availability.items():
                _check_figure(availability, node_place(node_id))
                if not model.nodes[node_id].outsourced:
                    raise InputError(f"{node_place(node_id)} has no price list: no catalogue and no options")


def _check_terms(terms: Terms | None) -> None:
    if terms is None:
        return
    with _at("terms"):
        _check_hours(terms.covered_hours, "covered_hours")
        _check_hours(terms.maintenance_windows, "maintenance_windows")
        if not 0 <= terms.allowance <= MAX_ALLOWANCE_HOURS:
            cause = f"it is a number of hours from 0 to {MAX_ALLOWANCE_HOURS:,}"
            raise InputError(f"the allowance is out of range: {cause}", "maintenance_allowance")


def _check_hours(entries: tuple[str, ...], place: str) -> None:
    if entries:
        with _at(place):
            hours_of(entries)


def _check_downtime_cost(cost: Decimal | None) -> None:
    if cost is not None:
        with _at("downtime_cost"):
            _check_price(cost, "cost")


def _check_share(share: Fraction) -> None:
    if not 0 <= share <= 1:
        raise InputError(f"{float(share):g} is out of range: it is a share from 0 to 1 (0% to 100%)", "common_cause")


def _check_joint_slas(model: Model, joint_slas: Sequence[JointSla]) -> None:
    _unique((joint.name for joint in joint_slas), "joint SLA")
    for joint in joint_slas:
        with _at(f'joint SLA "{joint.name}"'):
            _check_name(joint.name)
            _check_figure(joint.availability, "availability")
            if not joint.parts:
                raise InputError("it covers no part")
            _known(joint.parts, model.nodes, "part")
            _unique(joint.parts, "part")
            if virtual := next((part for part in joint.parts if model.nodes[part].virtual), None):
                raise InputError(f'"{virtual}" has no figure and cannot fail by itself, so it can be in no joint SLA')
            if not 1 <= joint.needed <= len(joint.parts):
                cause = f"must be from 1 to the number of its parts, {len(joint.parts)}"
                raise InputError(f'"needed" is {joint.needed}, but {cause}')


def _check_groups(model: Model) -> None:
    _unique((group.name for group in model.groups), "group")
    parents = {group.name: group.parent for group in model.groups}
    group_of: dict[str, str] = {}
    rooted: set[str | None] = {None}
    for group in model.groups:
        with _at(f'group "{group.name}"'):
            _check_name(group.name)
            _known(group.nodes, model.nodes, "node")
            _unique(group.nodes, "node")
            for node_id in group.nodes:
                if group_of.setdefault(node_id, group.name) != group.name:
                    raise InputError(f'{node_place(node_id)} is also in the group "{group_of[node_id]}"')
            name: str | None = group.name
            passed: set[str] = set()
            while name is not None and name not in rooted:
                _known([name], parents, "parent group")
                if name in passed:
                    raise InputError(f'the group "{name}" lies inside itself')
                passed.add(name)
                name = parents[name]
            rooted |= passed


def _check_scenario(model: Model, scenario: Scenario) -> None:
    _check_name(scenario.name)
    _known((node_id for table in SCENARIO_NODE_TABLES for node_id in getattr(scenario, table)), model.nodes, "node")
    for node_id in (*scenario.terms, *scenario.service_hours, *scenario.downtime_cost):
        with _at(node_place(node_id)):
            _check_terms(scenario.terms.get(node_id))
            _check_hours(scenario.service_hours.get(node_id, ()), "service_hours")
            _check_downtime_cost(scenario.downtime_cost.get(node_id))
    _check_joint_slas(model, scenario.joint_slas or ())
    _check_share(scenario.common_cause or Fraction(0))
    _known(scenario.catalogues, model.catalogues, "catalogue")
    for node_id, figure in [*scenario.availability.items(), *scenario.targets.items(), *scenario.measured.items()]:
        if figure is not None:
            _check_figure(figure, node_place(node_id))
    for name, catalogue in scenario.catalogues.items():
        _check_catalogue(name, catalogue)
    for node_id, options in scenario.options.items():
        with _at(node_place(node_id)):
            if not options:
                raise InputError("its option table is empty")
            _check_options(options)
    if scenario.choices:
        varied = with_scenario_offers(model, scenario)
        for node_id, name in scenario.choices.items():
            with _at(node_place(node_id)):
                _known([name], offers_of(varied, varied.nodes[node_id]), "level")


def _check_usage(model: Model) -> None:
    functions = [function.id for function in model.functions]
    _unique(functions, "function")
    _unique((user_class.id for user_class in model.user_classes), "user class")
    for function in model.functions:
        with _at(f'function "{function.id}"'):
            _check_name(function.id, "id")
            if function.id in (START, EXIT):
                raise InputError(f"{START} and {EXIT} name the ends of a visit, so no function can have that id")
            for path in function.paths:
                _check_probability(path.probability)
                _known(path.nodes, model.nodes, "node")
            if function.is_diagram:
                _check_diagram(model, function)
    for user_class in model.user_classes:
        with _at(f'user class "{user_class.id}"'):
            _check_name(user_class.id, "id")
            _check_moves(user_class.moves)
            _known((move.source for move in user_class.moves), dict.fromkeys([START, *functions]), "function")
            _known((move.destination for move in user_class.moves), dict.fromkeys([*functions, EXIT]), "function")


def check_step_count(function: Function) -> None:
    if (count := len(function.step_needs)) > MAX_STEPS:
        raise InputError(f"{count:,} steps are more than the limit of {MAX_STEPS}")


def _check_diagram(model: Model, function: Function) -> None:
    if function.paths:
        raise InputError('it has both "paths" and an interaction diagram, "moves" and "steps"; keep one')
    check_step_count(function)
    _unique((step.id for step in function.steps), "step")
    for step in function.steps:
        with _at(f'step "{step.id}"'):
            _check_name(step.id, "id")
            if step.id in (BEGIN, END):
                raise InputError(f"{BEGIN} and {END} name the ends of the diagram, so no step can have that id")
            _known(step.nodes, model.nodes, "node")
    _check_moves(function.moves)
    if any(move.source == END or move.destination == BEGIN for move in function.moves):
        raise InputError(f"no move can lead from {END} or to {BEGIN}")
    listed = dict.fromkeys([BEGIN, END, *(step.id for step in function.steps)])
    for name in function.step_needs:
        if name not in listed and name not in model.nodes:
            hint = suggestion(name, [*listed, *model.nodes]) or f"; moves run from {BEGIN} through steps to {END}"
            raise InputError(f'"{name}" is neither a node nor one of its "steps"{hint}')


def _check_moves(moves: Sequence[Move]) -> None:
    _unique((f"{move.source} → {move.destination}" for move in moves), "move")
    for move in moves:
        _check_probability(move.probability)


def _check_layout(model: Model) -> None:
    with _at("layout"):
        _known(model.layout, model.nodes, "node")
        for node_id, (x, y) in model.layout.items():
            if not math.hypot(x, y) <= MAX_COORDINATE:
                raise InputError(f"the position ({x}, {y}) is off the canvas", node_place(node_id))


def _check_name(name: str, what: str = "name") -> None:
    if not name.strip():
        raise InputError(f"its {what} is empty")


def _check_figure(figure: Fraction, place: str) -> None:
    if not 0 <= figure.numerator <= figure.denominator:
        raise InputError(f"{float(figure):g} is out of range: a figure lies between 0 and 1 (0% and 100%)", place)


def _check_price(price: Decimal, what: str = "price") -> None:
    if not price.is_finite() or not 0 <= price <= MAX_PRICE:
        raise InputError(f"the {what} {price} is out of range: a {what} lies between 0 and {MAX_PRICE:,}")
    if -int(price.as_tuple().exponent) > MAX_PRICE_DECIMALS:
        raise InputError(f"the {what} {price} has more than {MAX_PRICE_DECIMALS} decimals")


def _check_probability(probability: Decimal) -> None:
    if not probability.is_finite() or not 0 <= probability <= 1:
        raise InputError(f"the probability {probability} is out of range: it lies between 0 and 1")
    exact(probability)


def _unique(names: Iterable[Hashable], what: str) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f'duplicate {what} "{name}"')
        seen.add(name)


def _known(names: Iterable[str], known: Mapping[str, object], what: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f'unknown {what} "{name}"{suggestion(name, known)}')
