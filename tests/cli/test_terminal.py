import io
import signal
import sys
import time

import pytest

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.cli.main import main
from a2thos_gui.cli.running import run_stoppably
from a2thos_gui.cli.terminal import Terminal
from a2thos_gui.reporting.table import Cell, Column, ColumnKind, Table
from tests.cli.commands import EXAMPLE


class Screen(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


@pytest.fixture
def screen(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "40")
    return Screen()


def table_of(*names):
    rows = [(Cell(name), Cell("1", 1, Verdict.MISSED)) for name in names]
    return Table("", (Column("Name"), Column("Count", ColumnKind.NUMBER)), rows)


def test_columns_line_up_whatever_the_script_and_controls_do_nothing():
    stream = io.StringIO()
    Terminal(stream).table(table_of("決済", "a\x1b[2J\n"))
    assert stream.getvalue().splitlines()[2:] == ["決済            1", r"a\x1b[2J\n      1"]


def test_a_terminal_gets_colours_but_no_markup_and_loses_spare_columns_when_narrow(screen):
    Terminal(screen).table(table_of("[bold]x"), ["Count"])
    assert "[bold]x" in screen.getvalue()
    assert "31m" in screen.getvalue()
    screen.truncate(0)
    Terminal(screen).table(table_of("x" * 38), ["Count"])
    assert "Count" not in screen.getvalue()


def test_progress_shows_only_on_a_terminal(screen, monkeypatch):
    def work(control):
        control.report("Half way [red]")
        return 7

    for stream in (io.StringIO(), screen):
        monkeypatch.setattr(sys, "stderr", stream)
        assert run_stoppably("Working", work) == 7
        assert ("Half way [red]" in stream.getvalue()) is (stream is screen)


def test_ctrl_c_keeps_what_the_work_has_so_far():
    def work(control):
        signal.raise_signal(signal.SIGINT)
        deadline = time.monotonic() + 60
        while not control.cancelled and time.monotonic() < deadline:
            time.sleep(0.01)
        return control.cancelled

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert run_stoppably("Working", work) is True
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)


def test_the_guarantees_show_while_the_expected_figures_are_still_awaited(screen, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(sys, "stdout", Screen())
    seen = []

    def expected(*_, **__):
        seen.append(screen.getvalue())

    monkeypatch.setattr("a2thos_gui.analysis.small_print.SmallPrintState.expected", expected)
    assert main(["analyse", str(EXAMPLE)]) == 1
    assert "Service2" in seen[0]
    assert "97.2%" in seen[0]
