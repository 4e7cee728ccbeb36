"""The optimiser beside exhaustive search and beside CP-SAT alone, on seeded models."""

import argparse
import math
import sys
import time
from decimal import Decimal
from itertools import compress, product
from unittest.mock import patch

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.analysis.guarantee.solver import DowntimeSolver
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.choice import Choice, Pick, cost_of, offered_figure
from a2thos_gui.model.figures import levels_of
from a2thos_gui.optimisation.appraisal import appraise
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.runtime.control import Control
from tests.optimisation.large_models import large_model

CASES = (
    "series:8",
    "series:50",
    "series:1000",
    "sourced:130",
    "sourced:250",
    "sourced:1000",
    "three-sites:130",
    "bought-tangle:60",
    "designed:65",
    "designed:250",
    "designed:1000",
    "platform-guaranteed:0",
    "platform-expected:0",
    "platform-expected:2000",
)
BASELINE_SECONDS = 2


def exhaustive(model):
    """Prices every choice, and analyses those that would be the cheapest so far. Returns a table cell and the cost."""
    start = time.perf_counter()
    bought = [node for node in model.nodes.values() if node.outsourced]
    solver = DowntimeSolver(model, model.services)
    downtimes = {name: figure.downtime for name, figure in own_figures(model).items()}
    count, best = math.prod(len(levels_of(model, node)) for node in bought), None
    for tried, levels in enumerate(product(*(levels_of(model, node) for node in bought)), 1):
        picks = list(zip(bought, levels, strict=True))
        cost = cost_of(model, Choice({node.id: level.name for node, level in picks}))
        if best is None or cost < best:
            downtimes |= {
                node.id: offered_figure(model, node, Pick(level.name, level.availability)).downtime
                for node, level in picks
            }
            if all(1 - solver.solve(name, downtimes).upper >= model.nodes[name].target for name in model.services):
                best = cost
        if time.perf_counter() - start > BASELINE_SECONDS and tried < count:
            return f"{tried:,} of {Decimal(count):.0e} choices in {BASELINE_SECONDS} s", None
    return f"{best:,} in {time.perf_counter() - start:.2f} s", best


def designs(model):
    optional = [node.id for node in model.nodes.values() if node.optional]
    for absent in product((False, True), repeat=len(optional)):
        left_out = tuple(compress(optional, absent))
        in_use = model.in_use_without(set(left_out))
        bought = [node for node in model.nodes.values() if node.outsourced and node.id in in_use]
        for levels in product(*(levels_of(model, node) for node in bought)):
            yield Choice({node.id: level.name for node, level in zip(bought, levels, strict=True)}, (), left_out)


def exhaustive_with_optional_nodes(model):
    """As `exhaustive`, on the total and with the whole analysis."""
    start, analyser, best = time.perf_counter(), Analyser(), None
    for tried, choice in enumerate(designs(model), 1):
        if best is None or cost_of(model, choice) < best:
            found = appraise(model, choice, analyser=analyser)
            if all(it.met is not False for it in found.nodes.values()) and (best is None or found.total_cost < best):
                best = found.total_cost
        if time.perf_counter() - start > BASELINE_SECONDS:
            ways = math.prod((len(levels_of(model, it)) or 1) * (1 + it.optional) for it in model.nodes.values())
            return f"{tried:,} of up to {Decimal(ways):.0e} choices in {BASELINE_SECONDS} s", None
    return f"{best:,.0f} in {time.perf_counter() - start:.2f} s", best


def without_decomposition(model, time_limit, result):
    """The same search with both threads given to CP-SAT. Returns a table cell."""
    start = time.perf_counter()
    with patch("a2thos_gui.optimisation.search.decomposable", return_value=False):
        alone = optimise(model, time_limit=time_limit)
    assert max(alone.lower_bound, result.lower_bound) <= min(alone.total_cost, result.total_cost), "a bound is false"
    return f"{alone.total_cost:,.0f}, gap {alone.gap:.2%}, in {time.perf_counter() - start:.2f} s"


def row(model, time_limit, *, compare_alone):
    found = []

    def note(progress):
        if progress.partial is not None and progress.partial.choice is not None:
            found.append(time.perf_counter() - start)

    start = time.perf_counter()
    result = optimise(model, time_limit=time_limit, control=Control(note))
    seconds = time.perf_counter() - start
    designed = any(node.optional for node in model.nodes.values())
    baseline, cost = (exhaustive_with_optional_nodes if designed else exhaustive)(model)
    assert cost in (None, result.total_cost), "exhaustive search disagrees"
    if result.choice is None:
        return [result.status, f"{seconds:.2f} s", "", "", "", "", baseline, ""]
    assert all(node.met for node in result.nodes.values()), "the choice misses a target"
    figures = [f"{result.total_cost:,.0f}", f"{result.lower_bound:,.0f}", f"{result.gap:.2%}"]
    alone = without_decomposition(model, time_limit, result) if compare_alone else ""
    return [result.status, f"{seconds:.2f} s", f"{found[0]:.2f} s", *figures, baseline, alone]


def main(argv):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=CASES, metavar="FAMILY:SIZE")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4, 5])
    parser.add_argument("--time-limit", type=float, default=60.0)
    options = parser.parse_args(argv)
    figures = "status | time | first valid choice | total | lower bound | gap"
    print(f"| model | seed | {figures} | exhaustive search | CP-SAT alone |")
    print("| --- " * 10 + "|")
    for case, seed in product(options.cases, options.seeds):
        family, size = case.split(":")
        if family.startswith("platform") and seed != options.seeds[0]:
            continue
        cells = row(large_model(family, int(size), seed), options.time_limit, compare_alone=family == "sourced")
        print(f"| {family} {size} | {seed} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
