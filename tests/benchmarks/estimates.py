"""Petri nets of about 100,000 markings, each against its closed form and beside a plain sparse solve.

Each run has a process of its own, so that its peak memory is its own.
"""

import argparse
import multiprocessing
import resource
import sys
import time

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
    from a2thos_gui.estimates.solving import solve

    solution = solve(net)
    return float(1 - solution.availability), solution.remarks[0].removeprefix("Markings reached: ").rstrip(".")


def plain_lu(net):
    """The textbook method on the same markings: fix the first share, and solve the rest with one sparse LU."""
    import numpy as np
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import spsolve

    from a2thos_gui.estimates.markov.explore import explore
    from a2thos_gui.model.control import Control

    space = explore(net, Control()).space
    rates = space.rates()
    balance = (diags_array(rates.sum(axis=1)) - rates).T.tocsc()
    shares = np.append(1, spsolve(balance[1:, 1:], -balance[1:, [0]].toarray().ravel())) * ~space.instant
    return shares @ space.down / shares.sum(), ""


def _measure(method, shape, answers):
    import a2thos_gui.estimates.markov.net  # noqa: F401 (imports are not timed)

    net, downtime = SHAPES[shape]()
    start = time.perf_counter()
    found, markings = method(net)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    answers.send([markings, f"{seconds:.1f} s", f"{peak:.0f} MB", f"{found / downtime - 1:+.0e}"])


def run(method, shape, limit):
    context = multiprocessing.get_context("spawn")
    answers, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(method, shape, sender))
    process.start()
    sender.close()
    cells = answers.recv() if answers.poll(limit) else ["", f"over {limit:g} s", "", ""]
    process.kill()
    process.join()
    return cells


def main(argv):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the shapes whose name holds one of these")
    parser.add_argument("--baseline-limit", type=float, default=30, help="seconds for the plain LU; 0 leaves it out")
    options = parser.parse_args(argv)
    print("| net | markings | time | peak memory | error of the downtime | plain LU: time | memory | error |")
    print("| --- " * 8 + "|")
    for shape in SHAPES:
        if not options.words or any(word in shape for word in options.words):
            baseline = run(plain_lu, shape, options.baseline_limit)[1:] if options.baseline_limit else [""] * 3
            print("| " + " | ".join([shape, *run(ours, shape, 120), *baseline]) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
