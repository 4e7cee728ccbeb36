"""The manual's commands and examples run, and give what it says they give."""

import doctest
import importlib
import re
import shlex
import shutil

import pytest

from a2thos_gui.cli.main import main
from a2thos_gui.formats import model_file
from a2thos_gui.ui.dialogs.manual import page_html
from tests.support import ROOT

MANUAL = sorted((ROOT / "docs").glob("*.md"))
PAGES = [*sorted(ROOT.glob("*.md")), *MANUAL]
SOURCES = [path for path in sorted((ROOT / "a2thos_gui").rglob("*.py")) if ">>> " in path.read_text(encoding="utf-8")]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def words(text):
    return " ".join(text.split())


@pytest.fixture
def in_a_checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_commands_print_what_is_shown(page, in_a_checkout, qapp, capsys):
    """A line with ... stands for output that is left out."""
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = step.partition("\n")
        program, *arguments = shlex.split(command)
        assert program == "a2thos"
        assert main(arguments) in (0, 1), command
        printed = capsys.readouterr()
        checker = doctest.OutputChecker()
        assert checker.check_output(words(shown), words(printed.err + printed.out), doctest.ELLIPSIS), (
            command,
            printed,
        )


def test_the_api_page_runs(in_a_checkout):
    outcome = doctest.testfile(str(ROOT / "docs" / "api.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_the_file_formats_example_opens():
    assert list(model_file.loads(blocks(ROOT / "docs" / "file-format.md", "json")[0]).nodes) == ["shop", "web", "db"]


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_docstring_examples_run(source):
    outcome = doctest.testmod(importlib.import_module(".".join(source.relative_to(ROOT).with_suffix("").parts)))
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not heading or f'<a name="{heading}">' in page_html(target.read_text(encoding="utf-8")), (path, heading)
        # Only docs/ is installed with the application.
        assert page not in MANUAL or ".." not in path


def test_every_page_is_in_the_contents():
    text = (ROOT / "docs" / "index.md").read_text(encoding="utf-8")
    assert [page.name for page in MANUAL if f"({page.name})" not in text] == ["index.md"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_source_files_that_are_named_exist(page):
    folders = ("", "a2thos_gui", "a2thos_gui/optimisation")
    named = re.findall(r"`(\w+/[\w/]+\.py)`", page.read_text(encoding="utf-8"))
    assert [path for path in named if not any((ROOT / folder / path).exists() for folder in folders)] == []
