"""Set A²THOS up in `.venv`, if it is not yet, and run it. Needs only Python, and looks for one that suits.

python packaging/launch.py [ARGUMENTS]        as `a2thos [ARGUMENTS]`; with none, it opens the window
python packaging/launch.py test [ARGUMENTS]   the tests
python packaging/launch.py lint               ruff, mypy and the import contracts
python packaging/launch.py bundle             a stand-alone folder, dist/a2thos
"""

from __future__ import annotations  # So that Python 3.8 and later get as far as finding a newer one.

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

from interpreters import Interpreter, advice, candidates, choose, examine

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")


def main(arguments: list[str]) -> int:
    task = arguments[0] if arguments and arguments[0] in ("test", "lint", "bundle") else "run"
    install_packages(task)
    if task == "run":
        # The other commands need no Qt, or say so themselves.
        if not arguments or arguments == ["self-test"] or Path(arguments[0]).is_file():
            install_system_libraries("")
        return run(SCRIPTS / "a2thos", *arguments, folder=Path.cwd())
    if task == "lint":
        checks = [("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",)]
        return max(run(SCRIPTS / tool, *options) for tool, *options in checks)
    if task == "test":
        install_system_libraries("offscreen")
        # A later "-n 0" among the arguments turns the workers off again.
        return run(PYTHON, "-m", "pytest", "-n", "auto", "--dist", "worksteal", *arguments[1:])
    install_system_libraries("xcb")
    built = run(PYTHON, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", ROOT / "packaging" / "a2thos.spec")
    return built or run(ROOT / "dist" / "a2thos" / "a2thos", "self-test")


def run(*command: object, folder: Path = ROOT) -> int:
    process = subprocess.Popen([str(word) for word in command], cwd=folder)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # The command got the Ctrl+C too, and may still have its best answer to print.


def install_packages(task: str) -> None:
    """Install what the task needs, unless that was done here for this very pyproject.toml."""
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed-for-{task}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    existing = examine(str(PYTHON))
    if not (existing and existing.suitable and shutil.which("pip", path=SCRIPTS)):
        create_environment(existing)
    say(f"Installing the packages to {task} with into {ENVIRONMENT}. This takes a minute or two, once.")
    project = "." if task == "run" else f".[{task}]"
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", project]
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_text(wanted)


def create_environment(existing: Interpreter | None) -> None:
    """Make `.venv` afresh. One that is there is left alone until a suitable Python has been found."""
    chosen, refused = choose(candidates())
    if chosen is None:
        sys.exit(advice(refused))
    if existing and not existing.suitable:
        say(f"Replacing {ENVIRONMENT}, which was made by Python {existing.name}.")
    say(f"Using Python {chosen.name}: {chosen.program}")
    if subprocess.run([chosen.program, "-m", "venv", "--clear", str(ENVIRONMENT)], stdout=sys.stderr).returncode:
        sys.exit(f"Python could not create {ENVIRONMENT}; its message is above.")


def install_system_libraries(platform: str) -> None:
    """As root, install what Qt lacks for `platform` (or else for this display); as anyone else, print the line."""
    # Run by its path, because importing the package needs what is only in the new environment.
    system = runpy.run_path(str(ROOT / "a2thos_gui" / "cli" / "system_libraries.py"))
    platform = platform or system["qt_platform"]()
    missing = system["missing_libraries"](platform) + system["missing_fonts"]()
    if missing and os.geteuid() == 0:
        say(f"Installing system libraries: {', '.join(library.file for library in missing)}")
        for command in system["install_commands"](missing):
            subprocess.run(command, stdout=sys.stderr, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"})
    if libraries := system["missing_libraries"](platform):
        sys.exit(system["advice"](libraries + system["missing_fonts"]()))
    if fonts := system["missing_fonts"]():
        say(system["advice"](fonts))


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
