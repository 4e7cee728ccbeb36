"""Functions and user classes, beside listing the combinations of paths in every kind of visit."""

import random
import sys
import time
from fractions import Fraction
from itertools import product
from math import prod

from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.runtime.control import Control
from a2thos_gui.usage.engine import analyse_usage
from a2thos_gui.usage.profile import OperationalProfile
from tests.support import seeded_model
from tests.usage.random_usage import with_usage

BASELINE_SECONDS = 5
SEEDS = (1, 2, 3)


def parts(count):
    return model_of(Node(f"part{i}", availability=1 - Fraction(i % 10 + 1, 1000)) for i in range(count))


def listing_time(model):
    """Only collects the unions, and analyses none of them."""
    start = time.perf_counter()
    profile = OperationalProfile(model.user_classes[0], Control())
    by_id = {function.id: function.paths for function in model.functions}
    unions = {}
    for kind, share in zip(profile.kinds, profile.probabilities, strict=True):
        for paths in product(*(by_id[name] for bit, name in enumerate(profile.functions) if kind >> bit & 1)):
            union = frozenset(name for path in paths for name in path.nodes)
            unions[union] = unions.get(union, 0) + float(share) * prod(float(path.probability) for path in paths)
            if time.perf_counter() - start > BASELINE_SECONDS:
                return f"over {BASELINE_SECONDS} s"
    return f"{time.perf_counter() - start:.2f} s"


def main(argv):
    print("| functions, every one leading to every other | over | slowest of 3 seeds | sampled | listing all paths |")
    print("| --- | --- | --- | --- | --- |")
    for functions, name, graph in [
        (8, "12 parts", parts(12)),
        (15, "12 parts", parts(12)),
        (15, "40 parts", parts(40)),
        (15, "services of estate 65", seeded_model("estate", 65)),
        (15, "services of estate 250", seeded_model("estate", 250)),
    ]:
        times, sampled = [], False
        for seed in SEEDS:
            model = with_usage(graph, random.Random(seed), functions, moves=functions, among=graph.services)
            start = time.perf_counter()
            sampled |= bool(analyse_usage(model).notes)
            times.append(time.perf_counter() - start)
        print(
            f"| {functions} | {name} | {max(times):.2f} s | {'yes' if sampled else 'no'} | {listing_time(model)} |",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:])
