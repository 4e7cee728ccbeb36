"""Exact answers for small models by brute force: oracle.py analyse|optimise FILE.

Standard library only, all in fractions. It tries every state and every choice, so keep a
service to about 12 parts that can fail. It knows gates, figures, options, catalogues and
bundles; not time frames, discount pools or estimates.
"""

import json
import sys
from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Cut = frozenset[str]


def load(text: str) -> Json:
    return json.loads(text, parse_float=Fraction)


def levels(model: Json, node: Json) -> list[Json]:
    return model["catalogues"][node["catalogue"]]["levels"] if "catalogue" in node else node.get("options", [])


def figures(model: Json) -> dict[str, Fraction]:
    """Today's own availability of every node that can fail; a part with no figure promises nothing."""
    own = {}
    for node in model["nodes"]:
        if node.get("availability") is not None:
            own[node["id"]] = Fraction(node["availability"])
        elif "availability" not in node and (offered := levels(model, node)):
            own[node["id"]] = Fraction(min(level["availability"] for level in offered))
        elif "availability" in node or not node.get("depends_on"):
            own[node["id"]] = Fraction(0)
    return own


def is_up(nodes: dict[str, Json], name: str, down: Cut) -> bool:
    below = nodes[name].get("depends_on", [])
    needed = {"and": len(below), "or": min(1, len(below)), "k_of_n": nodes[name].get("k")}
    return name not in down and sum(is_up(nodes, n, down) for n in below) >= needed[nodes[name].get("gate", "and")]


def failing_states(model: Json, top: str) -> tuple[list[str], set[Cut]]:
    nodes = {node["id"]: node for node in model["nodes"]}
    reached, stack = set(), [top]
    while stack:
        reached.add(name := stack.pop())
        stack += nodes[name].get("depends_on", [])
    parts = sorted(reached & figures(model).keys())
    masks = product((False, True), repeat=len(parts))
    states = (frozenset(part for part, off in zip(parts, mask, strict=True) if off) for mask in masks)
    return parts, {state for state in states if not is_up(nodes, top, state)}


def minimal(states: set[Cut]) -> list[Cut]:
    return sorted((s for s in states if not any(s - {part} in states for part in s)), key=sorted)


def guaranteed(cuts: list[Cut], own: dict[str, Fraction]) -> Fraction:
    """One minus the most time that the cuts can fill within each part's downtime (simplex, Bland's rule)."""
    parts = sorted(set().union(*cuts))
    rows = [
        [Fraction(part in cut) for cut in cuts] + [Fraction(part == slack) for slack in parts] + [1 - own[part]]
        for part in parts
    ]
    goal = [Fraction(-1)] * len(cuts) + [Fraction(0)] * (len(parts) + 1)
    basis = list(range(len(cuts), len(cuts) + len(parts)))
    while (column := next((j for j, gain in enumerate(goal[:-1]) if gain < 0), None)) is not None:
        *_, i = min((row[-1] / row[column], basis[i], i) for i, row in enumerate(rows) if row[column] > 0)
        pivot = rows[i] = [value / rows[i][column] for value in rows[i]]
        basis[i] = column
        for row in (*rows, goal):
            if row is not pivot and (factor := row[column]):
                row[:] = [a - factor * b for a, b in zip(row, pivot, strict=True)]
    return max(Fraction(0), 1 - goal[-1])


def analyse(model: Json) -> Json:
    own, results = figures(model), {}
    for node in model["nodes"]:
        if "target" in node:
            parts, states = failing_states(model, node["id"])
            down = sum(prod(1 - own[p] if p in state else own[p] for p in parts) for state in states)
            bound = guaranteed(minimal(states), own)
            results[node["id"]] = {
                "guaranteed": bound,
                "expected": 1 - down,
                "expected_unavailability": down,
                "met": bound >= node["target"],
            }
    return {"nodes": results}


def price(model: Json, picks: list[tuple[Json, Json]]) -> Fraction:
    bought = Counter((node.get("catalogue"), level["name"]) for node, level in picks)
    total = Fraction(0)
    for node, level in picks:
        if "catalogue" in node:
            reached = [tier for tier in level["prices"] if tier["from"] <= bought[node["catalogue"], level["name"]]]
            total += max(reached, key=lambda tier: tier["from"])["price"]
        else:
            total += level["price"]
    return total


def optimise(model: Json) -> Json:
    targets = [(minimal(failing_states(model, n["id"])[1]), n["target"]) for n in model["nodes"] if "target" in n]
    offers = []
    for taken in product(*([None, bundle] for bundle in model.get("bundles", []))):
        bundles = [bundle for bundle in taken if bundle]
        covered = {name: figure for bundle in bundles for name, figure in bundle["availability"].items()}
        if len(covered) < sum(len(bundle["availability"]) for bundle in bundles):
            continue
        free = [node for node in model["nodes"] if levels(model, node) and node["id"] not in covered]
        for picks in product(*([(node, level) for level in levels(model, node)] for node in free)):
            cost = price(model, list(picks)) + sum(bundle["price"] for bundle in bundles)
            offers.append((cost, covered | {node["id"]: level["availability"] for node, level in picks}))
    today = figures(model)
    for cost, chosen in sorted(offers, key=lambda offer: offer[0]):
        if all(guaranteed(cuts, today | chosen) >= target for cuts, target in targets):
            return {"status": "optimal", "cost": cost, "choices": {n: {"availability": a} for n, a in chosen.items()}}
    return {"status": "infeasible"}


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with Path(sys.argv[2]).open(encoding="utf-8") as file:
        answer = {"analyse": analyse, "optimise": optimise}[sys.argv[1]](load(file.read()))
    print(json.dumps(answer, indent=1, default=float))
