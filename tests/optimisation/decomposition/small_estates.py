"""Seeded estates that are small enough to list every choice, each priced and judged by the exact check."""

import random
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from a2thos_gui.optimisation.decomposition.price_table import PriceTable
from a2thos_gui.optimisation.decomposition.turns import knapsacks_for
from a2thos_gui.optimisation.evaluation import Requirement
from a2thos_gui.optimisation.problem import ChoiceProblem
from a2thos_gui.runtime.control import Control
from tests.support import model_from

FIGURES = ([0.998, 0.999, 0.9995, 0.9999], [0.99713, 0.99871, 0.999377, 0.9999123])
PRICES = ([0, 100, 135, 190, 240], [9.99, 10.01, 19.98, 33.333], [1e12, 1e12 + 0.01, 2e12, 3e12 + 7])
TERMS = ({"maintenance_windows": ["Sun 02:00-02:30"]}, {"maintenance_allowance": 0.5})


class Estate(NamedTuple):
    problem: ChoiceProblem
    requirements: dict
    table: PriceTable
    guarantees: list
    """The knapsacks that have something to decide."""
    candidates: dict
    """By the nodes' states."""
    valid: list
    """The states that meet the requirements, cheapest first."""


def estate_document(seed):
    rng = random.Random(seed)
    figures, prices = rng.choice(FIGURES), rng.choices(PRICES, (4, 2, 1))[0]
    with_terms = rng.random() < 0.25

    def levels():
        count = rng.choice([2, 2, 3])
        for name, figure, price in zip(
            "abc", *(sorted(rng.sample(it, count)) for it in (figures, prices)), strict=False
        ):
            terms = {"terms": rng.choice(TERMS)} if with_terms and rng.random() < 0.3 else {}
            yield {"name": name, "availability": figure} | terms, price

    def catalogue():
        def tiers(price):
            later = sorted(rng.sample([2, 3, 4], rng.randint(0, 2)))
            return [{"from": 1, "price": price}, *({"from": it, "price": rng.choice(prices)} for it in later)]

        pool = {"pool": "pool"} if rng.random() < 0.5 else {}
        return {"levels": [level | {"prices": tiers(price)} for level, price in levels()]} | pool

    sites = [{"id": f"site{number}", "availability": rng.choice(figures[2:])} for number in range(3)]
    hosts = [{"id": f"host{number}", "depends_on": [f"site{number % 3}"]} for number in range(6)]
    for host in hosts:
        own = {"options": [level | {"price": price} for level, price in levels()]}
        host |= own if rng.random() < 0.25 else {"catalogue": rng.choice("xy")}
        host |= {"pinned": "b"} if rng.random() < 0.1 else {}
    clusters = []
    for number in range(6):
        needs = [it["id"] for it in rng.sample(hosts, rng.choice([1, 2, 2, 2, 3]))]
        clusters.append({"id": f"cluster{number}", "gate": "k_of_n", "k": max(1, len(needs) - 1), "depends_on": needs})
    services = [
        {"id": f"service{number}", "depends_on": [it["id"] for it in rng.sample(clusters, rng.randint(1, 3))]}
        for number in range(4)
    ]
    return {
        "version": 2,
        "catalogues": {"x": catalogue(), "y": catalogue()},
        "nodes": sites + hosts + clusters + services,
    }


@cache
def small_estate(seed):
    """Each requirement sits on the guarantee of one choice, which so meets them all, or has to pass a lower one."""
    rng, control, services = random.Random(f"targets {seed}"), Control(), [f"service{it}" for it in range(4)]
    problem = ChoiceProblem(model_from(estate_document(seed)), services, control)
    table = PriceTable(problem.offers)
    every = product(*map(range, table.nodes.lengths))
    candidates = {states: problem.candidate(table.choice(np.array(states)), control) for states in every}
    witness = max(rng.choices(list(candidates), k=3), key=sum)
    requirements = {}
    for name in services:
        reached = candidates[witness].evaluation.guarantee(name, control)
        lower = {it.evaluation.guarantee(name, control) for it in candidates.values()}
        lower = [it for it in lower if it < reached]
        requirements[name] = Requirement(max(lower), True) if lower and rng.random() < 0.3 else Requirement(reached)
    valid = [states for states, it in candidates.items() if it.evaluation.meets(requirements, control)]
    guarantees = [it for it in knapsacks_for(problem, requirements, control) if it.clusters]
    return Estate(
        problem, requirements, table, guarantees, candidates, sorted(valid, key=lambda it: candidates[it].cost)
    )


def fits(knapsacks, states):
    """`states` is by node id."""
    used = sum(downtimes[:, *(states[name] for name in nodes)] for nodes, downtimes in knapsacks.clusters)
    return bool(np.any(used <= knapsacks.room))


def table_price(estate, states):
    return Fraction(estate.candidates[states].cost) * estate.table.factor
