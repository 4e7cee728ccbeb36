"""Random small models, and every choice in them priced and judged without any code of the optimiser or the analysis."""

import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

from a2thos_gui.model.catalogue import Bundle, Catalogue, Level, Option, Tier
from a2thos_gui.model.choice import Choice, apply_choice, offered_figure
from a2thos_gui.model.figures import levels_of, offer_frame
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.model.rules import check
from a2thos_gui.optimisation.offers import at_least_as_good
from a2thos_gui.periods.calendar import Measure, share_in, worst_periods
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from tests.reference import oracle

NAMES = ("bronze", "silver", "gold")
FIGURES = (
    ("0.99", "0.99", "0.993", "0.995", "0.998", "0.999", "1"),
    ("0.9999", "0.99995", "0.999983", "0.999999"),
    ("0", "0.5", "0.7", "0.8", "0.9", "1"),
    ("0.99", "0.9900000000000001", "0.99499999999999997", "0.995", "0.9983333333333333"),
)
PRICES = (
    ("0", "10", "10", "20", "20", "30", "45"),
    ("9.99", "10.01", "0.125", "19.98", "20", "33.333"),
    ("100", "135", "190", "240", "415", "520"),
    ("1000000", "1000000.00000000000000000001", "1000000.00000000000000000002", "2000000"),
)


class Row(NamedTuple):
    choice: Choice
    cost: Fraction
    figures: dict
    guarantees: dict


@cache
def random_model(seed):
    """A model and its table of choices. Most targets are the guarantee of some choice, or a hair off it."""
    rng = random.Random(seed)
    figures = [Fraction(text) for text in rng.choices(FIGURES, (6, 2, 1, 1))[0]]
    prices = [Decimal(text) for text in rng.choices(PRICES, (4, 2, 3, 1))[0]]

    def offers():
        count = rng.choice((1, 2, 2, 3, 3, 3))
        costs = rng.choices(prices, k=count)
        costs = sorted(costs) if rng.random() < 0.8 else costs
        return zip(NAMES, sorted(rng.choices(figures, k=count)), costs, strict=False)

    def frame():
        return rng.choice(list(Frame)) if rng.random() < 0.12 else None

    def catalogue():
        def tiers(price):
            later = [Tier(quantity, rng.choice(prices)) for quantity in rng.sample((2, 3, 4), rng.randint(0, 2))]
            return (Tier(1, price), *later)

        levels = tuple(Level(name, figure, tiers(price)) for name, figure, price in offers())
        return Catalogue(levels, rng.choice((None, "pool", "pool")), frame())

    catalogues = {name: catalogue() for name in ("unix", "windows")}
    nodes = _random_graph(rng)
    leaves = [name for name, node in nodes.items() if not node.depends_on]
    bought = {*rng.sample(leaves, rng.randint(2, min(4, len(leaves)))), *rng.sample(list(nodes), rng.randint(0, 1))}
    for name, node in nodes.items():
        if name in bought and rng.random() < 0.5:
            nodes[name] = node.replace(catalogue=rng.choice(list(catalogues)))
        elif name in bought:
            nodes[name] = node.replace(options=tuple(Option(*offer) for offer in offers()), per=frame())
        elif rng.random() < (0.95 if name in leaves else 0.1):
            nodes[name] = node.replace(availability=rng.choice(figures), per=frame())
    bundles = tuple(
        Bundle(
            f"bundle{number}",
            rng.choice(prices),
            {name: rng.choice(figures) for name in rng.sample(sorted(bought), rng.randint(1, 2))},
        )
        for number in range(rng.choice((0, 0, 1, 2, 3)))
    )
    model = model_of(nodes.values(), catalogues=catalogues, bundles=bundles)
    for node in (nodes[name] for name in sorted(bought) if rng.random() < 0.15):
        names = [level.name for level in levels_of(model, node)]
        name = rng.choice(names + [bundle.name for bundle in bundles if node.id in bundle.availability])
        model = model.with_nodes([node.replace(pinned=name) if rng.random() < 0.5 else node.replace(excluded=(name,))])
    services = list(dict.fromkeys([list(nodes)[-1], *rng.sample(list(nodes), rng.randint(0, 2))]))
    rows = every_choice(model, services)
    for name in services:
        reached = sorted({row.guarantees[name] for row in rows}) or [Fraction(1, 2)]
        target = rng.choice(reached[len(reached) // 3 :]) + rng.choice((0, 0, 0, 0, 1, -1)) * Fraction(1, 10**18)
        target = rng.choices((min(Fraction(1), max(Fraction(0), target)), Fraction(0), Fraction(1)), (30, 1, 1))[0]
        model = model.with_nodes([model.nodes[name].replace(target=target)])
    if rows and rng.random() < 0.4:
        model = apply_choice(model, rng.choice(rows).choice)
    check(model)
    return model, rows


def _random_graph(rng):
    nodes = {f"part{number}": Node(f"part{number}") for number in range(rng.randint(3, 6))}
    leaves = list(nodes)
    in_layers = rng.random() < 0.5
    for number in range(rng.randint(1, 5)):
        pool = leaves if in_layers else list(nodes)
        needs = tuple(rng.sample(pool, rng.randint(2, min(4, len(pool)))))
        gate = rng.choice((Gate.AND, Gate.OR, Gate.OR, Gate.K_OF_N, Gate.K_OF_N))
        k = rng.randint(1, len(needs)) if gate is Gate.K_OF_N else None
        nodes[f"gate{number}"] = Node(f"gate{number}", gate, k, needs)
    used = {name for node in nodes.values() for name in node.depends_on}
    gate = rng.choice((Gate.AND, Gate.AND, Gate.AND, Gate.OR))
    nodes["top"] = Node("top", gate, None, tuple(name for name in nodes if name not in used))
    return nodes


def every_choice(model, services):
    """A row for each choice that the pins and exclusions allow, by rising cost."""
    return sorted(rows_of(model, services), key=lambda row: row.cost)


def rows_of(model, services):
    bought = [node for node in model.nodes.values() if node.outsourced]
    own, listed = {}, []
    for node in model.nodes.values():
        listed.append({"id": node.id, "gate": node.gate.value, "k": node.k, "depends_on": node.depends_on})
        if node.outsourced or isinstance(node.availability, Fraction) or not node.depends_on:
            figure = node.availability if isinstance(node.availability, Fraction) else Fraction(0)
            own[node.id] = figure, Measure(node.per or model.period)
            listed[-1]["availability"] = figure
    cuts = {name: oracle.minimal(oracle.failing_states({"nodes": listed}, name)[1]) for name in services}
    parts = {name: sorted(set().union(*cuts[name])) for name in services}

    @cache
    def guarantee(name, figures):
        periods = worst_periods(model.period, ALWAYS, frozenset(measure for _, measure in figures))
        each = ([max(0, 1 - (1 - it) * share_in(frame, dates, ALWAYS)) for it, frame in figures] for dates in periods)
        return min(oracle.guaranteed(cuts[name], dict(zip(parts[name], it, strict=True))) for it in each)

    for taken in product(*([None, bundle] for bundle in model.bundles)):
        bundles = [bundle for bundle in taken if bundle]
        covered = {name: bundle for bundle in bundles for name in bundle.availability}
        if len(covered) < sum(len(bundle.availability) for bundle in bundles):
            continue
        free = [node for node in bought if node.id not in covered]
        for levels in product(*(levels_of(model, node) for node in free)):
            picks = list(zip(free, levels, strict=True))
            names = {name: bundle.name for name, bundle in covered.items()} | {n.id: it.name for n, it in picks}
            if any(n.pinned not in (None, names[n.id]) or names[n.id] in n.excluded for n in bought):
                continue
            figures = {name: bundle.availability[name] for name, bundle in covered.items()}
            figures |= {node.id: level.availability for node, level in picks}
            now = own | {n.id: (figures[n.id], Measure(offer_frame(model, n))) for n in bought}
            yield Row(
                Choice({node.id: level.name for node, level in picks}, tuple(bundle.name for bundle in bundles)),
                price_of(model, picks) + sum(Fraction(bundle.price) for bundle in bundles),
                figures,
                {name: guarantee(name, tuple(now[part] for part in parts[name])) for name in services},
            )


def price_of(model, picks):
    def counted_with(node, level):
        owner = ("node", node.id) if node.catalogue is None else model.catalogues[node.catalogue].pool or node.catalogue
        return owner, level.name

    counts = Counter(counted_with(*pick) for pick in picks)
    return sum(
        Fraction(max((t.quantity, t.price) for t in level.prices if t.quantity <= counts[counted_with(node, level)])[1])
        for node, level in picks
    )


def valid(model, rows, but=None):
    """The rows that meet every target, but for one node's."""
    targets = {node.id: node.target for node in model.nodes.values() if node.target is not None and node.id != but}
    return [row for row in rows if all(row.guarantees[name] >= target for name, target in targets.items())]


def row_of(rows, choice):
    [row] = [row for row in rows if row.choice == choice]
    return row


def check_alternatives(model, listed, good, count, measures, slack=0):
    """`measures` gives a row's total, price, figures and picks. A figure passes another by `slack` of its downtime."""

    def purchases(picks):
        for name, pick in picks.items():
            node = model.nodes[name]
            yield [(it.availability, it.prices) for it in levels_of(model, node)], offered_figure(model, node, pick)

    def outdoes(one, other, slack):
        (_, price, figures, picks), (_, other_price, others, other_picks) = measures(one), measures(other)
        ours, theirs = list(purchases(picks)), list(purchases(other_picks))

        def as_good(bought, kind, figure):
            return sum(its_kind == kind and at_least_as_good(it, figure) for its_kind, it in bought)

        upgrade = price < other_price and all(as_good(theirs, *it) >= as_good(ours, *it) for it in ours)
        gains = any(1 - b < (1 - a) * (1 - slack) for a, b in zip(figures, others, strict=True))
        return (upgrade or price == other_price) and not gains

    assert bool(listed) == bool(good)
    for place, row in enumerate(listed):
        assert not any(outdoes(earlier, row, 0) for earlier in listed[:place]), "it gains nothing"
        for other in good:
            if measures(other)[0] < measures(row)[0] * (1 - slack):
                assert any(outdoes(earlier, other, slack) for earlier in listed[:place]), "a cheaper one was skipped"
    if len(listed) < count:
        assert all(any(outdoes(row, other, slack) for row in listed) for other in good), "the list ends too soon"
