"""Running a command in this process or in one of its own."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from a2thos_gui.cli.main import main
from tests.support import MODELS

EXAMPLE = MODELS / "running-example.a2thos"
COMMAND = [sys.executable, "-m", "a2thos_gui"]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def a2thos(*words):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, out.getvalue(), err.getvalue())


def in_own_process(*words, **variables):
    """With no display, as on a server."""
    kept = {key: it for key, it in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    done = subprocess.run([*COMMAND, *map(str, words)], env=kept | variables, capture_output=True, timeout=240)
    return Outcome(done.returncode, done.stdout.decode("latin-1"), done.stderr.decode("latin-1"))
