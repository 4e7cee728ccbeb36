"""What a user of the first release could rely on, from its manual. Nothing here is ever edited.

answers.json holds what that release gave: `python program.py > answers.json`, with that release on PYTHONPATH.
"""

import contextlib
import io
import json
import re
import runpy
import shlex
import shutil
import sys
import tempfile
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import a2thos_gui

FILES = Path(__file__).with_name("files")
EXAMPLE = "resources/examples/running-example.a2thos"
COMMANDS = f"""
--version
analyse {EXAMPLE}
analyse {EXAMPLE} --json
analyse {EXAMPLE} --explain Service1
analyse {EXAMPLE} --explain Service1 --json
analyze {EXAMPLE} --all --time-limit 60 --json
analyse web-shop.a2thos --json
analyse cluster-recovery.a2thos --json
analyse no-figure.a2thos --json
analyse missing.a2thos --json
analyse {EXAMPLE} --explain Nothing
analyse {EXAMPLE} --no-such-flag
optimise {EXAMPLE}
optimize {EXAMPLE} --json --time-limit 60 --output signed.a2thos
optimise bundle.a2thos --json
optimise out-of-reach.a2thos --json --output signed.a2thos
optimise nodes.csv --output nodes.csv
frontier {EXAMPLE} Service2
frontier {EXAMPLE} Service2 --json --time-limit 60
frontier out-of-reach.a2thos service --json
report {EXAMPLE} out.html --time-limit 60
report {EXAMPLE} out.pdf
report web-shop.a2thos out.xlsx
report web-shop.a2thos out.csv
report {EXAMPLE} {EXAMPLE}
convert nodes.csv prices.csv out.a2thos
convert compose.yaml out.a2thos
convert {EXAMPLE} better-firewall.csv out.a2thos
convert {EXAMPLE} better-firewall.csv out.a2thos --prefer-imported
convert nodes.csv unclear-prices.csv out.a2thos
convert nodes.csv unclear-prices.csv out.a2thos --decimal-mark ,
convert cp1250.csv out.a2thos --encoding cp1250
convert network.dot out.a2thos --reverse
convert relations.csv out.a2thos --merge-cycles --relation "Hosted on::Hosts=child-needs-parent"
analyse relations.csv --merge-cycles --relation "Hosted on::Hosts=skip" --json
analyse relations.csv --json
""".strip().splitlines()
COMMANDS += [f"{name} --help" for name in ("analyse", "optimise", "frontier", "report", "convert", "self-test")]


@contextlib.contextmanager
def among_the_files():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(shutil.copytree(FILES, Path(folder, "files"))):
        yield


def run_command(command):
    """Its exit status, its JSON or flags, and the files that it made, a model by what is guaranteed in it."""
    before, out, argv = set(Path().iterdir()), io.StringIO(), sys.argv
    sys.argv = ["a2thos", *shlex.split(command)]
    try:
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
            runpy.run_module("a2thos_gui", run_name="__main__")
    except SystemExit as stop:
        seen = {"status": stop.code}
    finally:
        sys.argv = argv
    if "--json" in command:
        seen["json"] = json.loads(out.getvalue().encode("ascii") or "null")
    if "--help" in command:
        seen["flags"] = dict.fromkeys(re.findall(r"^  (--[a-z-]+)", out.getvalue(), re.MULTILINE), True)
    made = sorted(set(Path().iterdir()) - before)
    seen["files"] = [[it.name, in_model(it) if it.suffix == ".a2thos" else it.stat().st_size > 0] for it in made]
    return seen


def in_model(path):
    ids = [node["id"] for node in json.loads(path.read_text(encoding="utf-8"))["nodes"]]
    results = a2thos_gui.analyse(a2thos_gui.load(path), ids, expected=False).nodes
    return sorted([name, str(result.guaranteed)] for name, result in results.items())


def typed(value):
    """The value as JSON that still tells its type."""
    if isinstance(value, Fraction | Decimal):
        return f"{type(value).__name__} {Fraction(value)}"
    return {"tuple": [typed(it) for it in value]} if isinstance(value, tuple) else value


def of_nodes(nodes):
    names = ["guaranteed", "exact", "target", "met", "expected", "expected_unavailability"]
    names += ["missing_figures", "long_run_figures"]
    return [
        {"id": node_id, "worst_case": [[typed(it.down), typed(it.share)] for it in result.worst_case]}
        | {name: typed(getattr(result, name)) for name in names}
        for node_id, result in nodes.items()
    ]


def of_analysis(analysis):
    return {"nodes": of_nodes(analysis.nodes), "all_met": analysis.all_met}


def of_model(path):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        model = a2thos_gui.load(path=Path(path))
    best = a2thos_gui.optimise(model=model, time_limit=60.0)
    seen = {
        "warned": any(it.category is UserWarning for it in told),
        "analysis": of_analysis(a2thos_gui.analyse(model=model, nodes=None, expected=True, time_limit=None)),
        "quick": of_analysis(a2thos_gui.analyse(model, expected=False, time_limit=60)),
        "status": [it for it in ("optimal", "feasible", "infeasible", "unknown") if best.status == it],
        "costs": [typed(best.cost), typed(best.lower_bound)],
        "choices": sorted([node_id, it.name, typed(it.availability)] for node_id, it in best.choices.items()),
        "nodes": of_nodes(best.nodes),
    }
    if best.cost is not None:
        a2thos_gui.save(model=a2thos_gui.apply_choice(model=model, optimisation=best), path="signed.a2thos")
        seen["signed"] = in_model(Path("signed.a2thos"))
    return seen


def the_manuals_program():
    model = a2thos_gui.load("resources/examples/running-example.a2thos")
    result = a2thos_gui.analyse(model).nodes["Service1"]
    best = a2thos_gui.optimise(model)
    with contextlib.redirect_stdout(io.StringIO()) as out:
        print(best.status, best.cost, best.choices["Srv3"].name)
    signed = a2thos_gui.analyse(a2thos_gui.apply_choice(model, best))
    return [float(result.guaranteed), result.met, out.getvalue(), signed.all_met]


def the_errors():
    model, raised = a2thos_gui.load(EXAMPLE), []
    for call in (
        lambda: a2thos_gui.load("missing.a2thos"),
        lambda: a2thos_gui.analyse(model, ["Nothing"]),
        lambda: a2thos_gui.save(model, "no/such/folder.a2thos"),
    ):
        try:
            call()
        except Exception as error:
            raised.append([isinstance(error, kind) for kind in (a2thos_gui.InputError, ValueError, OSError)])
    return raised


MODELS = [
    EXAMPLE,
    "bundle.a2thos",
    "cluster-recovery.a2thos",
    "no-figure.a2thos",
    "out-of-reach.a2thos",
    "compose.yaml",
]
CASES = {
    "the manual's program": the_manuals_program,
    "errors": the_errors,
    **{f"load {path}": lambda path=path: of_model(path) for path in MODELS},
    **{f"a2thos {command}": lambda command=command: run_command(command) for command in COMMANDS},
}


def answer(case):
    with among_the_files():
        return json.loads(json.dumps(CASES[case]()))


if __name__ == "__main__":
    print("{\n" + ",\n".join(f"{json.dumps(case)}: {json.dumps(answer(case))}" for case in CASES) + "\n}")
