"""Random small models with terms, optional nodes and costs of downtime, and every design judged by the brute force."""

import json
import random
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import Basis
from tests.contract_samples import both_readings, random_document, random_terms
from tests.optimisation.brute_force import price_of
from tests.reference import contracts, oracle

FIGURES = ([0.99, 0.995, 0.998, 0.999, 0.9999], [0.9, 0.99, 0.999, 1], [0, 0.5, 0.8, 0.95], [0.9999, 0.99999, 0.999999])
PRICES = (0, 10, 10, 20, 35, 100, 250.5)


class Design(NamedTuple):
    key: tuple
    """The names of what the outsourced nodes in use take, the bundles, and the nodes in use."""
    cost: Fraction
    loss: Fraction
    guaranteed: dict
    expected: dict

    @property
    def total(self):
        return self.cost + self.loss

    def judged(self, model, name):
        return (self.expected if model.basis_of(name) is Basis.EXPECTED else self.guaranteed)[name]

    def meets(self, model, names):
        targets = ((name, model.nodes[name].target) for name in names)
        return all(target is None or self.judged(model, name) >= target for name, target in targets)


def random_offer(seed, extras=True):
    """A document without its targets. With `extras`, also bundles, pools and pins, which `contracts` does not know."""
    rng = random.Random(f"offer {seed}")
    document = random_document(seed, parts=rng.choice([3, 4, 5]), gates=rng.choice([2, 3, 3]), design=True)
    nodes, figures = document["nodes"], rng.choices(FIGURES, (6, 2, 1, 1))[0]
    with_terms = rng.choice([0, 0, 0.25, 0.5])
    if not with_terms and rng.random() < 0.7:
        for node, key in product(nodes, ("terms", "service_hours")):
            node.pop(key, None)
    if rng.random() < 0.4:
        document["joint_slas"] = []

    def terms():
        return {"terms": random_terms(rng)} if rng.random() < with_terms else {}

    def levels():
        count = rng.choice([1, 2, 2, 3])
        return zip("abc", sorted(rng.sample(figures, count)), sorted(rng.choices(PRICES, k=count)), strict=False)

    def catalogue():
        def tiers(price):
            return [{"from": 1, "price": price}, {"from": 2, "price": rng.choice(PRICES)}][: rng.choice([1, 2])]

        listed = [{"name": n, "availability": a, "prices": tiers(p)} | terms() for n, a, p in levels()]
        return {"levels": listed} | terms() | ({"pool": "pool"} if extras and rng.random() < 0.5 else {})

    document["catalogues"] = {"x": catalogue(), "y": catalogue()}
    parts = [node for node in nodes if "availability" in node]
    bought = rng.sample(parts, min(len(parts), rng.choice([1, 2, 3, 3])))
    for node in bought:
        del node["availability"]
        if rng.random() < 0.5:
            node["catalogue"] = rng.choice("xy")
        else:
            node["options"] = [{"name": n, "availability": a, "price": p} | terms() for n, a, p in levels()]
        if extras and rng.random() < 0.15:
            node |= rng.choice([{"pinned": "a"}, {"excluded": ["a"]}])
    for node in nodes:
        if rng.random() < (0.8 if "left_out" in node else 0.03 if "target" in node else 0.25):
            node["optional"] = True
    if len(bought) < 3 and rng.random() < 0.6:
        # A like instance, which only a joint SLA, a bundle or a target may tell from the first.
        for node in nodes:
            node.get("depends_on", []).extend(["twin"] * (bought[0]["id"] in node.get("depends_on", [])))
        nodes.insert(nodes.index(bought[0]), bought[0] | {"id": "twin"})
    if extras and rng.random() < 0.35:
        document["bundles"] = [
            {
                "name": f"bundle{number}",
                "price": rng.choice(PRICES),
                "availability": {it["id"]: rng.choice(figures) for it in rng.sample(bought, min(2, len(bought)))},
            }
            for number in range(rng.choice([1, 2]))
        ]
    document["basis"] = rng.choice(["guaranteed", "expected"])
    with_loss = rng.choice([0, 0.7])
    for node in (nodes[-1], *rng.sample(nodes, rng.choice([0, 0, 1]))):
        node["target"] = 0.5
        if rng.random() < 0.3:
            node["basis"] = rng.choice(["guaranteed", "expected"])
        if rng.random() < with_loss:
            node["downtime_cost"] = rng.choice([0, 0.5, 20, 300, 100_000])
            if rng.random() < 0.5:
                del node["target"]
    return document


@cache
def random_design(seed, extras=True):
    """A model, the brute force's reading of it, and its designs by rising total.

    Most targets are the figure of some design, or a hair off it.
    """
    rng = random.Random(f"targets {seed}")
    model, exact = both_readings(random_offer(seed, extras))
    designs = sorted(every_design(model, exact, model.services), key=lambda it: it.total)
    for node in (it for it in exact["nodes"] if "target" in it):
        reached = sorted({it.judged(model, node["id"]) for it in designs}) or [Fraction(1, 2)]
        target = rng.choice(reached[len(reached) // 3 :]) + rng.choice((0, 0, 0, 0, 1, -1)) * Fraction(1, 10**18)
        node["target"] = min(Fraction(1), max(Fraction(0), target))
        model = model.with_nodes([model.nodes[node["id"]].replace(target=node["target"])])
    return model, exact, designs


def every_design(model, exact, asked):
    optional = [node.id for node in model.nodes.values() if node.optional]
    gone = frozenset(node.id for node in model.nodes.values() if node.left_out and not node.optional)
    subsets = (gone.union(it) for size in range(len(optional) + 1) for it in combinations(optional, size))
    judge = _Judge(exact)
    for in_use in dict.fromkeys(frozenset(contracts.in_use(exact, it)) for it in subsets):
        for taken in product(*([None, bundle] for bundle in model.bundles)):
            bundles = [bundle for bundle in taken if bundle]
            covered = {name: bundle for bundle in bundles for name in bundle.availability}
            if len(covered) < sum(len(bundle.availability) for bundle in bundles):
                continue
            free = [it for it in model.nodes.values() if it.outsourced and it.id in in_use and it.id not in covered]
            for levels in product(*(levels_of(model, node) for node in free)):
                picks = list(zip(free, levels, strict=True))
                names = {name: it.name for name, it in covered.items()} | {node.id: it.name for node, it in picks}
                nodes = [model.nodes[name] for name in names]
                if any(it.pinned not in (None, names[it.id]) or names[it.id] in it.excluded for it in nodes):
                    continue
                figures = {name: judge.figures(name, names, covered, in_use) for name in asked}
                yield Design(
                    (frozenset(it for it in names.items() if it[0] in in_use), tuple(b.name for b in bundles), in_use),
                    price_of(model, picks) + sum(Fraction(bundle.price) for bundle in bundles),
                    sum(loss for _, _, loss in figures.values()),
                    {name: it[0] for name, it in figures.items()},
                    {name: it[1] for name, it in figures.items()},
                )


class _Judge:
    """A node's guarantee, expected figure and loss by `contracts`, once for each state of what lies below it."""

    def __init__(self, exact):
        self.exact, self.known = exact, {}
        self.nodes = {node["id"]: node for node in exact["nodes"]}

    def figures(self, top, names, bundled, in_use):
        unused = frozenset(self.nodes) - in_use
        below = contracts.reach(self.nodes, [top], unused)
        joints = [in_use.issuperset(it["parts"]) for it in self.exact["joint_slas"]]
        key = json.dumps([top, sorted((name, names.get(name)) for name in below), joints])
        if key not in self.known:
            nodes, chosen = dict(self.nodes), {}
            for name in names:
                if name in bundled:
                    nodes[name] = nodes[name] | {"availability": bundled[name].availability[name]}
                else:
                    [chosen[name]] = [it for it in oracle.levels(self.exact, nodes[name]) if it["name"] == names[name]]
            design = contracts.Design(self.exact | {"nodes": list(nodes.values())}, chosen, unused)
            down = design.expected_unavailability(top)
            design.expected_unavailability = lambda _: down
            loss = design.loss(nodes[top]) if "downtime_cost" in nodes[top] else 0
            self.known[key] = design.guaranteed(top), 1 - down, loss
        return self.known[key]


def design_of(designs, model, result):
    """The design that a result of the optimiser stands for; it has to be among `designs`."""
    choice = result.choice
    gone = {node.id for node in model.nodes.values() if node.left_out and not node.optional}
    in_use = frozenset(model.in_use_without(gone.union(choice.left_out)))
    names = dict(choice.levels)
    assert in_use.issuperset(names), "a level for a node that is not in use"
    for bundle in (it for it in model.bundles if it.name in choice.bundles):
        names |= dict.fromkeys(in_use.intersection(bundle.availability), bundle.name)
    [design] = [it for it in designs if it.key == (frozenset(names.items()), choice.bundles, in_use)]
    return design
