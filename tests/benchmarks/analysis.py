"""The guarantee beside the textbook method, and the expected figure beside SCRAM.

python -m tests.benchmarks.analysis [seeded] [edits] [aralia] [--seeds N] [--baseline-seconds S]

Each of the engine's runs has a process of its own, so that its peak memory is its own. Times leave out imports and
reading the model. SCRAM's are those of the whole command.
"""

import argparse
import csv
import random
import resource
import shutil
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from importlib import import_module
from multiprocessing import get_context
from statistics import median
from typing import NamedTuple

from a2thos_gui.analysis.engine import Analyser, analyse
from a2thos_gui.formats.opening import read_model
from a2thos_gui.runtime.control import Cancelled, Control
from tests.support import PUBLIC, seeded_model

ARALIA = PUBLIC / "aralia"
SCRAM_SECONDS = 12
SEEDED = [("estate", 250, 0.2), ("estate", 1000, 1), ("estate", 10_000, 10), ("tangle", 250, 1)]
"""Family, size and target in seconds."""


class Run(NamedTuple):
    seconds: float
    megabytes: int
    guaranteed: dict
    unavailability: dict


def model_of(source):
    return seeded_model(*source) if isinstance(source, tuple) else read_model([source]).model


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def load_engine():
    for module in ("bdd.builder", "guarantee.exact_pricing", "guarantee.float_simplex"):
        import_module(f"a2thos_gui.analysis.{module}")


def measure(source, every_node, expected):
    load_engine()
    model = model_of(source)
    seconds, analysis = timed(lambda: analyse(model, model.nodes if every_node else None, expected=expected))
    assert all(result.exact for result in analysis.nodes.values())
    return Run(
        seconds,
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10),
        {node_id: float(result.guaranteed) for node_id, result in analysis.nodes.items()},
        {node_id: result.expected_unavailability for node_id, result in analysis.nodes.items()},
    )


def apart(work, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def textbook(source, guaranteed, limit):
    """Its time as text. Where it finishes, it also checks the engine's figures."""
    from tests.benchmarks.textbook import guarantees

    model = model_of(source)
    try:
        seconds, theirs = timed(lambda: guarantees(model, Control().limited(limit)))
    except Cancelled:
        return f"over {limit:g} s"
    assert all(abs(figure - guaranteed[node_id]) < 1e-9 for node_id, figure in theirs.items())
    return f"{seconds:.2f} s"


def scram(path):
    command = ["scram", "--bdd", "--probability", "true", "-l", "1", path]
    try:
        return timed(lambda: subprocess.run(command, capture_output=True, check=True, timeout=SCRAM_SECONDS))[0]
    except subprocess.SubprocessError:
        return None


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def seeded(options):
    header("guarantee of every service", "target", "median", "slowest", "peak memory", "textbook, seed 1")
    for family, size, target in SEEDED:
        runs = [apart(measure, (family, size, seed), False, False) for seed in range(1, options.seeds + 1)]
        times = [run.seconds for run in runs]
        baseline = apart(textbook, (family, size, 1), runs[0].guaranteed, max(target, options.baseline_seconds))
        memory = max(run.megabytes for run in runs)
        row(
            f"{family} {size}", f"{target} s", f"{median(times):.3f} s", f"{max(times):.3f} s", f"{memory} MB", baseline
        )
    header("every node, with its expected figure", "seed 1", "peak memory")
    for size in (1000, 10_000):
        run = apart(measure, ("estate", size, 1), True, True)
        row(f"estate {size}", f"{run.seconds:.2f} s", f"{run.megabytes} MB")


def edits(options):
    load_engine()
    header("after one figure changes in estate 1000", "target", "median", "slowest")
    for label, every_node in (("guarantee of every service", False), ("every node, with its expected figure", True)):
        times = []
        for seed in range(1, options.seeds + 1):
            rng, analyser, model = random.Random(seed), Analyser(), seeded_model("estate", 1000, seed)
            parts = [node for node in model.nodes.values() if isinstance(node.availability, Fraction)]
            analyser.analyse(model, model.nodes if every_node else None, expected=every_node)
            for node in rng.sample(parts, 100):
                model = model.with_nodes([node.replace(availability=1 - Fraction(rng.randint(1, 200), 10**5))])
                start = time.perf_counter()
                analyser.analyse(model, model.nodes if every_node else None, expected=every_node)
                times.append(time.perf_counter() - start)
        target = "" if every_node else "100 ms"
        row(label, target, f"{median(times) * 1000:.0f} ms", f"{max(times) * 1000:.0f} ms")


def aralia(options):
    if not ARALIA.is_dir() or not shutil.which("scram"):
        print(f"\nThe Aralia trees need {ARALIA} and the scram command.")
        return
    header("Aralia tree", "guarantee (target 5 s)", "textbook", "guarantee and expected figure", "SCRAM", "peak memory")
    ours = theirs = 0
    for answer in csv.DictReader((ARALIA / "answers.csv").read_text().splitlines()):
        path = ARALIA / f"{answer['tree']}.xml"
        alone, both, rival = apart(measure, path, False, False), apart(measure, path, False, True), scram(path)
        [guaranteed], [unavailability] = alone.guaranteed.values(), both.unavailability.values()
        assert abs(guaranteed - float(answer["guaranteed"])) < 1e-9
        if answer["expected_unavailability"]:
            assert abs(unavailability / float(answer["expected_unavailability"]) - 1) < 1e-5
            ours, theirs = ours + both.seconds, theirs + rival
        row(
            answer["tree"],
            f"{alone.seconds:.3f} s",
            apart(textbook, path, alone.guaranteed, options.baseline_seconds),
            f"{both.seconds:.3f} s" if unavailability else f"gives up after {both.seconds:.1f} s",
            f"{rival:.2f} s" if rival else "no answer",
            f"{both.megabytes} MB",
        )
    row("all with a known expected figure (target: twice SCRAM)", "", "", f"{ours:.2f} s", f"{theirs:.2f} s", "")


def main(argv):
    tables = {table.__name__: table for table in (seeded, edits, aralia)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tables", nargs="*", metavar="TABLE")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--baseline-seconds", type=float, default=5)
    options = parser.parse_args(argv)
    if unknown := set(options.tables) - tables.keys():
        parser.error(f"no such table: {', '.join(unknown)}")
    for name in options.tables or tables:
        tables[name](options)


if __name__ == "__main__":
    main(sys.argv[1:])
