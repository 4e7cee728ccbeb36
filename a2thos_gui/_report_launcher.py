"""Has a report made in a process of its own; `cli/report_process.py` says why."""

import os
import pickle
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.options import ReportOptions

_MODULE = "a2thos_gui.cli.report_process"


def make_report(model: Model, options: ReportOptions, path: Path) -> None:
    """Raises `InputError` and `OSError`; and `RuntimeError` if the process fails in another way."""
    if getattr(sys, "frozen", False) or not sys.executable:
        # A frozen or embedding program has no interpreter to start.
        import_module(_MODULE).write_report(model, options, path)
        return
    with tempfile.TemporaryDirectory() as folder:
        exchange = Path(folder, "request")
        exchange.write_bytes(pickle.dumps((model, options, path)))
        # The child is to import just what this program does, wherever that was found.
        found_in = [*map(os.path.abspath, sys.path), str(Path(__file__).parents[1])]
        child = subprocess.run(
            [sys.executable, "-P", "-m", _MODULE, exchange],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(found_in)},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
        if child.returncode:
            raise RuntimeError(f"the report could not be made:\n{child.stderr.decode(errors='replace')}")
        if (error := pickle.loads(exchange.read_bytes())) is not None:
            raise error
