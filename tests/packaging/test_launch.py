"""The launcher's choice of a Python, on a machine made of stand-ins."""

import json
import shlex
import sys
import tomllib
from pathlib import Path

import pytest

import interpreters
import launch
from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\nPATH=/usr/bin:/bin\n{body}\n")
    path.chmod(0o755)
    return path


def stand_in(path, minor, kind="", venv=True):
    """Says what it is, makes an environment of copies of itself, and notes who ran pip."""
    answer = shlex.quote(json.dumps([str(path), [3, minor], kind, venv]))
    body = f"""case "$2" in
      -c) echo {answer};;
      venv) rm -rf "$4"; mkdir -p "$4/bin"; cp "$0" "$4/bin/python"; cp "$0" "$4/bin/pip";;
      pip) echo "{path}" > "$(dirname "$0")/../installed-by";;
    esac"""
    return script(path, body)


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """A home folder on a machine whose only Python is 3.15."""
    home = tmp_path / "my home"
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("PATH", str(home / "bin"))
    monkeypatch.delenv("PYENV_ROOT", raising=False)
    monkeypatch.setattr(sys, "executable", str(stand_in(home / "bin" / "python3", 15)))
    monkeypatch.setattr(interpreters, "USUAL_PLACES", [it for it in interpreters.USUAL_PLACES if it[0] != "/"])
    for name, path in [("ENVIRONMENT", ".venv"), ("SCRIPTS", ".venv/bin"), ("PYTHON", ".venv/bin/python")]:
        monkeypatch.setattr(launch, name, home / path)
    return home


def installer():
    launch.install_packages("run")
    return Path((launch.ENVIRONMENT / "installed-by").read_text().strip())


def existing_environment(minor):
    stand_in(launch.SCRIPTS / "pip", minor)
    return stand_in(launch.PYTHON, minor)


def test_the_range_is_the_same_wherever_it_is_stated():
    (_, oldest), (_, newest) = interpreters.OLDEST, interpreters.NEWEST
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["requires-python"] == f">=3.{oldest},<3.{newest + 1}"
    assert f"Python 3.{oldest} to 3.{newest}" in (ROOT / "docs" / "installing.md").read_text(encoding="utf-8")


def test_a_real_python_answers():
    found = interpreters.examine(sys.executable)
    assert (found.version, found.suitable) == (sys.version_info[:2], True)
    assert not Path(found.program).is_relative_to(launch.ENVIRONMENT)


def test_the_python_that_runs_the_launcher_comes_first(machine):
    stand_in(machine / "bin" / "python3.14", 14)
    assert stand_in(Path(sys.executable), 11) == installer()


@pytest.mark.parametrize("place", ["bin/python3.14", "bin/python", ".pyenv/versions/3.14.2/bin/python3"])
def test_another_is_found(machine, place):
    assert stand_in(machine / place, 14) == installer()


def test_the_windows_launcher_is_asked(machine):
    wanted = stand_in(machine / "Program Files" / "python.exe", 13)
    script(machine / "bin" / "py", f"printf ' -V:3.15   {sys.executable}\\r\\n -V:3.13 *      {wanted}\\r\\n'")
    assert installer() == wanted


def test_those_that_only_look_right_are_passed_over(machine):
    script(machine / "bin" / "python3.14", "echo 'pyenv: python3.14: command not found'; exit 127")
    stand_in(machine / "bin" / "python3.13", 13, kind="free-threaded")
    stand_in(machine / "bin" / "python3.12", 12, venv=False)
    assert stand_in(machine / "bin" / "python3.11", 11) == installer()


@pytest.mark.parametrize(("minor", "kept"), [(10, False), (12, True), (15, False)])
def test_an_environment_is_kept_only_if_its_python_suits(machine, minor, kept):
    other, own = stand_in(machine / "bin" / "python3.13", 13), existing_environment(minor)
    assert installer() == (own if kept else other)


def test_with_none_it_says_which_to_get_and_clears_nothing(machine):
    own = existing_environment(15)
    stand_in(machine / "bin" / "python", 10)
    with pytest.raises(SystemExit, match=r"(?s)3\.11 to 3\.14.*python3 is 3\.15.*python is 3\.10.*Install .* 3\.14"):
        installer()
    assert own.exists()


def test_a_missing_venv_module_gives_the_line_that_installs_it(machine):
    stand_in(machine / "bin" / "python3.12", 12, venv=False)
    with pytest.raises(SystemExit, match=r"apt-get install python3\.12-venv"):
        installer()
