"""Petri nets of about 100,000 markings, each against its closed form and beside a plain sparse solve.

Each run has a process of its own, so that its peak memory is its own.
"""

import argparse
import multiprocessing
import resource
import statistics
import sys
import threading
import time
import timeit
from fractions import Fraction
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import spsolve

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.estimates.markov.explore import explore
from a2thos_gui.estimates.solving import solve
from a2thos_gui.estimates.templates import CLUSTER, LAN
from a2thos_gui.model.estimate import Repairable
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.runtime.control import Control
from tests.estimates import nets

SHAPES = {
    "one queue": lambda: nets.pools(99_999, [(1, 1.00002)], 90_000),
    "two pools, evenly loaded": lambda: nets.pools(316, [(1, 1.01), (2, 2)], 500),
    "two pools, stiff": lambda: nets.pools(316, nets.stiff_rates(2, 0.98), 400),
    "two pools, rare failures": lambda: nets.pools(316, [(1e-5, 1), (1e-3, 600)], 1, servers=None),
    "three pools, evenly loaded": lambda: nets.pools(46, [(1, 1.05), (2, 2), (1, 1.2)], 90),
    "three pools, stiff and rare": lambda: nets.pools(46, [(1e-5, 1), (1e-3, 60), (1e-4, 0.1)], 1, servers=None),
    "five pools, stiff": lambda: nets.pools(9, nets.stiff_rates(5, 0.5), 15),
    "17 units, stiff and rare": lambda: nets.pools(1, nets.stiff_rates(17, 1e-3), 1),
    "17 units, stiff and busy": lambda: nets.pools(1, nets.stiff_rates(17, 0.8), 12),
    "ring of four queues": lambda: nets.ring(83, [1, 1, 1, 1], 60),
    "ring of six queues, stiff": lambda: nets.ring(24, [2e-3, 1e-3, 1e3, 1.1e-3, 1, 3000], 8),
    "five units of ten phases, stiff": lambda: nets.cycles(5, 10, 2),
    "11 units with immediate choices": lambda: nets.covered(11, 1),
}


def ours(net):
    """On a worker thread, as in the window. Also how long Cancel could wait, and the main thread did."""
    checks, ticks, solutions = [time.perf_counter()], [time.perf_counter()], []

    class Watched(Control):
        def check(self):
            checks.append(time.perf_counter())

    worker = threading.Thread(target=lambda: solutions.append(solve(net, Watched())))
    worker.start()
    while worker.is_alive():
        time.sleep(0.005)
        ticks.append(time.perf_counter())
    waits = [f"{max(b - a for a, b in pairwise(times)) * 1000:.0f} ms" for times in ([*checks, ticks[-1]], ticks)]
    markings = solutions[0].remarks[0].removeprefix("Markings reached: ").rstrip(".")
    return float(1 - solutions[0].availability), [markings, *waits]


def plain_lu(net):
    """The textbook method on the same markings: fix the first share, and solve the rest with one sparse LU."""
    space = explore(net, Control()).space
    rates = space.rates()
    balance = (diags_array(rates.sum(axis=1)) - rates).T.tocsc()
    shares = np.append(1, spsolve(balance[1:, 1:], -balance[1:, [0]].toarray().ravel())) * ~space.instant
    return shares @ space.down / shares.sum(), []


def _measure(method, shape, answers):
    net, downtime = SHAPES[shape]()
    start = time.perf_counter()
    found, details = method(net)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    answers.send([*details, f"{seconds:.1f} s", f"{peak:.0f} MB", f"{found / downtime - 1:+.0e}"])


def run(method, shape, limit):
    context = multiprocessing.get_context("spawn")
    answers, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(method, shape, sender))
    process.start()
    sender.close()
    cells = answers.recv() if answers.poll(limit) else [f"over {limit:g} s", "", ""]
    process.kill()
    process.join()
    return cells


def many_nodes(count=10_000):
    first, *others = LAN.transitions
    kinds = {
        "stated figures": lambda n: {"availability": Fraction(n, n + 1)},
        "mean times": lambda n: {"estimate": Repairable(1000 + n, 4)},
        "recoveries": lambda n: {"estimate": CLUSTER.replace(failures_per_year=n / 100)},
        "LAN chains": lambda n: {"estimate": LAN.replace(transitions=(first.replace(rate_per_hour=n / 1e6), *others))},
    }
    print(f"| {count:,} nodes with different | first figures | after an edit |\n| --- | --- | --- |")
    for kind, fields in kinds.items():
        model = model_of(Node(str(n), **fields(n)) for n in range(1, count + 1))
        seconds = timeit.repeat(partial(own_figures, model), number=1, repeat=4)
        print(f"| {kind} | {seconds[0]:.2f} s | {statistics.median(seconds[1:]) * 1000:.0f} ms |")
    print()


def main(argv):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the shapes whose name holds one of these, or nodes")
    parser.add_argument("--baseline-limit", type=float, default=30, help="seconds for the plain LU; 0 leaves it out")
    options = parser.parse_args(argv)
    if not options.words or "nodes" in options.words:
        many_nodes()
    print("| net | markings | Cancel | stall | time | memory | error of downtime | plain LU: time | memory | error |")
    print("| --- " * 10 + "|")
    for shape in SHAPES:
        if not options.words or any(word in shape for word in options.words):
            baseline = run(plain_lu, shape, options.baseline_limit) if options.baseline_limit else [""] * 3
            print("| " + " | ".join([shape, *run(ours, shape, 120), *baseline]) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
