import os
import subprocess
import sys

import pytest

from a2thos_gui.cli import system_libraries
from a2thos_gui.cli.main import _COMMANDS, _parser, main
from tests.cli.commands import a2thos

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="these checks are for Linux")


def python(*arguments, **environment):
    kept = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and name != "QT_QPA_PLATFORM"}
    return subprocess.run([sys.executable, *arguments], env=kept | environment, capture_output=True, text=True)


def test_the_self_test_passes_with_no_display():
    done = python("-m", "a2thos_gui", "self-test")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "The self-test passed."), done.stderr


@pytest.mark.parametrize(
    ("harm", "word"),
    [
        ("sys.modules['ortools'] = None", "ortools"),
        ("import pygraphviz", "X11"),
        ("sys.modules['tzdata'] = None", "time zone"),
        ("sys.modules['xlrd'] = None", "nodes.xls"),
    ],
)
def test_the_self_test_says_what_failed(harm, word):
    program = f"import sys; {harm}; from a2thos_gui.cli.main import main; sys.exit(main())"
    done = python("-c", program, "self-test")
    assert done.returncode == 1
    assert any(line.startswith("FAILED") and word in line for line in done.stderr.splitlines()), done.stderr


@linux_only
@pytest.mark.parametrize("program", ["a2thos_gui", "a2thos_gui.cli.window"])
def test_no_display_is_a_message(program):
    done = python("-m", program)
    assert done.returncode == 2
    assert done.stderr.startswith("a2thos: there is no display")


@linux_only
def test_a_missing_library_gives_the_line_that_installs_it(monkeypatch, capsys):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(system_libraries, "_loads", lambda file: file != "libxcb-cursor.so.0")
    monkeypatch.setattr(system_libraries.shutil, "which", lambda tool: tool == "apt-get")
    assert main([]) == 2
    assert "sudo apt-get install -y libxcb-cursor0\n" in capsys.readouterr().err


def test_a_misspelt_command_is_not_taken_for_a_file(capsys):
    assert main(["anaylse"]) == 2
    assert 'did you mean "analyse"?' in capsys.readouterr().err


@pytest.mark.parametrize("command", _COMMANDS)
def test_the_help_of_each_command_ends_with_an_example_that_it_accepts(command):
    examples = a2thos(command, "--help").out.partition("for example:\n")[2].splitlines()
    assert examples
    for example in examples:
        assert _parser().parse_args(example.split()[1:]).run
