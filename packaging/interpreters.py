"""Finding a Python for which every dependency has a wheel. This itself runs on Python 3.8 and later."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

OLDEST, NEWEST = (3, 11), (3, 14)
"""As `requires-python` in pyproject.toml. The upper end is that of the wheels of ortools."""

USUAL_PLACES = (
    "${PYENV_ROOT}/versions/*/bin/python3",
    "~/.pyenv/versions/*/bin/python3",
    "~/.local/share/uv/python/*/bin/python3",
    "~/.asdf/installs/python/*/bin/python3",
    "~/.local/share/mise/installs/python/*/bin/python3",
    "~/*conda3/bin/python3",
    "~/miniforge3/bin/python3",
    "/opt/homebrew/opt/python@3.*/libexec/bin/python3",
    "/usr/local/opt/python@3.*/libexec/bin/python3",
    "/Library/Frameworks/Python.framework/Versions/3.*/bin/python3",
    "/opt/local/bin/python3.[0-9][0-9]",
    "/usr/local/bin/python3.[0-9][0-9]",
    "/usr/bin/python3.[0-9][0-9]",
    "${LOCALAPPDATA}/Programs/Python/Python3*/python.exe",
    "${LOCALAPPDATA}/Python/*/python.exe",
    "${PROGRAMFILES}/Python3*/python.exe",
    "${APPDATA}/uv/python/*/python.exe",
    "~/.pyenv/pyenv-win/versions/*/python.exe",
    "~/*conda3/python.exe",
)

_SECONDS_TO_ANSWER = 20
# The program is the one behind a virtual environment, since that environment may be about to be cleared.
_QUESTION = """
import importlib.util, json, os, platform, sys, sysconfig
kind = ("free-threaded" if sysconfig.get_config_var("Py_GIL_DISABLED") else "32-bit" if sys.maxsize < 2**32
        else "for ARM" if sysconfig.get_platform() == "win-arm64"
        else platform.python_implementation().replace("CPython", ""))
program = os.path.realpath(getattr(sys, "_base_executable", sys.executable))
print(json.dumps([program, sys.version_info[:2], kind, bool(importlib.util.find_spec("ensurepip"))]))
"""


class Interpreter(NamedTuple):
    program: str
    version: tuple[int, ...]
    kind: str
    """Empty for the ordinary 64-bit CPython. Some dependency has no wheel for each other kind."""
    makes_environments: bool
    """Debian and Ubuntu keep this ability in a package of its own."""

    @property
    def suitable(self) -> bool:
        return OLDEST <= self.version <= NEWEST and not self.kind

    @property
    def name(self) -> str:
        return f"{_dotted(self.version)} {self.kind}".strip()


def examine(program: str) -> Interpreter | None:
    """What the program says that it is; None if it is no working Python 3."""
    try:
        path, version, kind, makes_environments = json.loads(_output(program, "-I", "-c", _QUESTION).splitlines()[-1])
        return Interpreter(path, tuple(version), kind, makes_environments)
    except (ValueError, IndexError, TypeError):
        return None


def candidates() -> Iterator[str]:
    """Programs that may be a Python: this one, then those on the PATH, those that `py` lists, and the usual places."""
    yield sys.executable
    names = [f"python3.{minor}" for minor in range(NEWEST[1], OLDEST[1] - 1, -1)] + ["python3", "python"]
    for name in names:
        for folder in os.get_exec_path():
            program = shutil.which(name, path=folder)
            if program:
                yield program
    launcher = shutil.which("py")
    if launcher:
        # Its lines are like " -V:3.13 *        C:\Program Files\Python313\python.exe".
        yield from re.findall(r"^\s*-\S+[ *]+(.+?)[ *]*$", _output(launcher, "-0p"), re.MULTILINE)
    for place in USUAL_PLACES:
        pattern = Path(os.path.expandvars(place)).expanduser()
        if pattern.is_absolute():
            found = Path(pattern.anchor).glob(str(pattern.relative_to(pattern.anchor)))
            yield from sorted(map(str, found), reverse=True)


def choose(programs: Iterable[str]) -> tuple[Interpreter | None, list[Interpreter]]:
    """The first that will do, and those that were refused before it."""
    refused: dict[str, Interpreter] = {}
    for found in filter(None, map(examine, programs)):
        if found.suitable and found.makes_environments:
            return found, list(refused.values())
        refused[found.program] = found
    return None, list(refused.values())


def advice(refused: list[Interpreter]) -> str:
    for found in refused:
        if found.suitable:
            line = f"sudo apt-get install python{found.name}-venv"
            return f"Python {found.name} ({found.program}) lacks its venv module. On Debian or Ubuntu, run:\n  {line}"
    lines = [f"A2THOS needs Python {_dotted(OLDEST)} to {_dotted(NEWEST)}: its libraries are not built for any other."]
    lines += [f"  {found.program} is {found.name}" for found in refused]
    lines.append(
        f"Install the ordinary 64-bit Python {_dotted(NEWEST)} (on Windows, the x64 one) from"
        " https://www.python.org/downloads/ or with your package manager, and run this again."
        " It can stand beside the Python that you have."
    )
    return "\n".join(lines)


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


def _output(*command: str) -> str:
    try:
        return subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, errors="replace", timeout=_SECONDS_TO_ANSWER
        ).stdout
    except (OSError, subprocess.TimeoutExpired):
        return ""
