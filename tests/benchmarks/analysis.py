"""The guarantee beside the textbook method, and the expected figure beside SCRAM.

python -m tests.benchmarks.analysis [seeded] [edits] [contracted] [aralia] [textbook] [--seeds N] [--baseline-seconds S]

Each of the engine's runs has a process of its own, so that its peak memory is its own. Its times leave out imports and
reading the model. A whole command's time is that of its process, with compiled bytecode as after an install.
"""

import argparse
import csv
import json
import os
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import NamedTuple

from a2thos_gui.analysis.engine import Analyser, analyse
from a2thos_gui.formats import model_file
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.terms import Terms
from a2thos_gui.runtime.control import Cancelled, Control
from tests.support import PUBLIC, seeded_model

ARALIA = PUBLIC / "aralia"
SCRAM = ["scram", "--bdd", "--probability", "true", "-l", "1"]
ANALYSE = [sys.executable, "-m", "a2thos_gui", "analyse"]
ROUNDS = 3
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


def textbook_time(source, guaranteed, limit):
    """Its time as text. Where it finishes, it also checks the engine's figures."""
    from tests.benchmarks.textbook import guarantees

    model = model_of(source)
    try:
        seconds, theirs = timed(lambda: guarantees(model, Control().limited(limit)))
    except Cancelled:
        return f"over {limit:g} s"
    assert all(abs(figure - guaranteed[node_id]) < 1e-9 for node_id, figure in theirs.items())
    return f"{seconds:.2f} s"


class Command(NamedTuple):
    seconds: float
    processor_seconds: float
    output: str


def run_command(words, folder):
    """Its bytecode is kept in `folder`, so only a first run compiles any."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder)}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds, done = timed(lambda: subprocess.run(words, env=environment, capture_output=True, encoding="utf-8"))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert done.returncode in (0, 1) and "Traceback" not in done.stderr, done.stderr
    return Command(seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout)


def median_times(commands, folder, rounds=ROUNDS):
    """The median time and processor time of each command. They take turns, so that a busy spell slows all alike."""
    runs = [[run_command(words, folder) for words in commands] for _ in range(rounds)]
    return [
        (median(it.seconds for it in each), median(it.processor_seconds for it in each))
        for each in zip(*runs, strict=True)
    ]


def exact_results(path, folder):
    """What the command says of each service. It also compiles the bytecode."""
    nodes = json.loads(run_command([*ANALYSE, path, "--json"], folder).output)["nodes"]
    assert all(it["exact"] for it in nodes.values())
    return list(nodes.values())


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
        baseline = apart(textbook_time, (family, size, 1), runs[0].guaranteed, max(target, options.baseline_seconds))
        memory = max(run.megabytes for run in runs)
        row(
            f"{family} {size}", f"{target} s", f"{median(times):.3f} s", f"{max(times):.3f} s", f"{memory} MB", baseline
        )
    header("every node, with its expected figure", "seed 1", "peak memory")
    for size in (1000, 10_000):
        run = apart(measure, ("estate", size, 1), True, True)
        row(f"estate {size}", f"{run.seconds:.2f} s", f"{run.megabytes} MB")


def with_another_figure(node, rng):
    return node.replace(availability=1 - Fraction(rng.randint(1, 200), 10**5))


def with_other_terms(node, rng):
    windows = rng.choice(["Sat 22:00-23:30", "Sun 01:00-04:00", "Wed 12:00-13:00"])
    return node.replace(terms=Terms(maintenance_windows=(windows,)))


def edit_times(family, seeds, edit, count, every_node):
    """The median and the slowest answer, as text, to `count` edits of random parts for each seed."""
    load_engine()
    times = []
    for seed in range(1, seeds + 1):
        rng, analyser, model = random.Random(seed), Analyser(), seeded_model(family, 1000, seed)
        parts = [node for node in model.nodes.values() if isinstance(node.availability, Fraction)]
        analyser.analyse(model, model.nodes if every_node else None, expected=every_node)
        for node in rng.sample(parts, count):
            model = model.with_nodes([edit(node, rng)])
            start = time.perf_counter()
            analyser.analyse(model, model.nodes if every_node else None, expected=every_node)
            times.append(time.perf_counter() - start)
    return f"{median(times) * 1000:.0f} ms", f"{max(times) * 1000:.0f} ms"


def edits(options):
    header("after one figure changes in estate 1000", "target", "median", "slowest")
    for label, every_node in (("guarantee of every service", False), ("every node, with its expected figure", True)):
        target = "" if every_node else "100 ms"
        row(label, target, *edit_times("estate", options.seeds, with_another_figure, 100, every_node))


def contracted(options):
    header("whole command, exact with both figures", "estate", "contracted", "ratio (target 10)", "for 1,000 nodes")
    with tempfile.TemporaryDirectory() as folder:
        for size, seed in [*((1000, seed) for seed in range(1, options.seeds + 1)), (3000, 1), (10_000, 1)]:
            paths = [Path(folder, f"{family}.a2thos") for family in ("estate", "contracted")]
            for path in paths:
                model_file.save(seeded_model(path.stem, size, seed), path)
                assert all(it["expected"] is not None for it in exact_results(path, folder))
            (plain, _), (ours, _) = median_times([[*ANALYSE, it] for it in paths], folder, 1 if size > 1000 else ROUNDS)
            times = f"{plain:.2f} s", f"{ours:.2f} s", f"{ours / plain:.1f}", f"{ours / size * 1000:.2f} s"
            row(f"{size} nodes, seed {seed}", *times)
    header("every node of contracted 1000, with its expected figure", "target", "median", "slowest")
    for label, edit in (("after one figure changes", with_another_figure), ("after terms change", with_other_terms)):
        row(label, "200 ms", *edit_times("contracted", options.seeds, edit, 20, True))


def aralia_trees():
    """Each tree's file, and its known figures."""
    if not ARALIA.is_dir():
        print(f"\nThe Aralia trees need {ARALIA}.")
        return []
    answers = csv.DictReader((ARALIA / "answers.csv").read_text().splitlines())
    return [(ARALIA / f"{answer['tree']}.xml", answer) for answer in answers]


def aralia(_options):
    trees = [(path, answer) for path, answer in aralia_trees() if answer["expected_unavailability"]]
    if not trees or not shutil.which("scram"):
        print("\nThis table needs the Aralia trees and the scram command.")
        return
    header("whole command", "A²THOS", "SCRAM", "A²THOS, processor time", "SCRAM, processor time")
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for path, answer in trees:
            [result] = exact_results(path, folder)
            assert abs(result["guaranteed"] - float(answer["guaranteed"])) < 1e-9
            assert abs(result["expected_unavailability"] / float(answer["expected_unavailability"]) - 1) < 1e-5
            ours, theirs = median_times([[*ANALYSE, path], [*SCRAM, path]], folder)
            rows.append((ours[0], theirs[0], ours[1], theirs[1]))
            row(path.stem, *(f"{seconds:.2f} s" for seconds in rows[-1]))
    totals = [sum(column) for column in zip(*rows, strict=True)]
    row("all", *(f"{seconds:.2f} s" for seconds in totals))
    row("ratio (target 2)", f"{totals[0] / totals[1]:.2f}", "", f"{totals[2] / totals[3]:.2f}", "")


def textbook(options):
    header("Aralia tree", "guarantee (target 5 s)", "textbook", "guarantee and expected figure", "peak memory")
    for path, answer in aralia_trees():
        alone, both = apart(measure, path, False, False), apart(measure, path, False, True)
        [guaranteed], [unavailability] = alone.guaranteed.values(), both.unavailability.values()
        assert abs(guaranteed - float(answer["guaranteed"])) < 1e-9
        row(
            path.stem,
            f"{alone.seconds:.3f} s",
            apart(textbook_time, path, alone.guaranteed, options.baseline_seconds),
            f"{both.seconds:.3f} s" if unavailability else f"gives up after {both.seconds:.1f} s",
            f"{both.megabytes} MB",
        )


def main(argv):
    tables = {table.__name__: table for table in (seeded, edits, contracted, aralia, textbook)}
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
