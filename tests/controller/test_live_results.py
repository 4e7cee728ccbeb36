import threading
import time
from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import Analyser
from a2thos_gui.controller import live_results
from a2thos_gui.model.graph import Model
from tests.support import known_model
from tests.ui.driving import load, settle, wait_until

real_analyse = Analyser.analyse


def set_firewall(workspace, figure):
    workspace.try_edit("Set", lambda it: it.with_nodes([it.nodes["FW1"].replace(availability=Fraction(figure))]))


@pytest.fixture
def gate(monkeypatch):
    """The engine reports its guarantees, and then ends only once this is set."""
    gate = threading.Event()
    gate.set()

    def analyse(self, model, nodes, control):
        control.report("Guarantees", partial=real_analyse(self, model, nodes, expected=False))
        assert gate.wait(30)
        return real_analyse(self, model, nodes)

    monkeypatch.setattr(Analyser, "analyse", analyse)
    yield gate
    gate.set()


def test_results_follow_edit_undo_and_redo_and_are_stale_in_between(workspace):
    results, stack = workspace.results, workspace.document.undo_stack
    load(workspace, known_model("running-example"))
    for step, guarantee in (
        (lambda: set_firewall(workspace, "0.99"), "0.975"),
        (stack.undo, "0.984"),
        (stack.redo, "0.975"),
    ):
        before = results.nodes["Service1"]
        step()
        assert results.stale
        assert results.nodes["Service1"] is before
        settle(workspace)
        assert not results.stale
        assert results.nodes["Service1"].guaranteed == Fraction(guarantee)


def test_moving_a_node_keeps_the_results(workspace):
    load(workspace, known_model("running-example"))
    workspace.try_edit("Move", lambda model: model.replace(layout={"FW1": (1.0, 2.0)}))
    assert not workspace.results.stale
    assert workspace.jobs.idle


def test_guarantees_show_before_the_expected_figures(workspace, gate):
    gate.clear()
    workspace.document.reset(known_model("running-example"))
    wait_until(lambda: workspace.results.nodes)
    result = workspace.results.nodes["Service1"]
    assert (result.guaranteed, result.expected, workspace.results.partial) == (Fraction("0.984"), None, True)
    gate.set()
    settle(workspace)
    assert workspace.results.nodes["Service1"].expected > 0.99
    assert not workspace.results.partial


def test_a_partial_result_that_was_held_back_is_dropped_by_an_edit(workspace, monkeypatch):
    model, results, shown = known_model("running-example"), workspace.results, []
    load(workspace, model)
    old, edited = results.analysis, threading.Event()

    def analyse(self, asked, nodes, control):
        if asked.nodes == model.nodes:
            for _ in range(2):
                control.report("Guarantees", partial=old)
            assert edited.wait(30)
        time.sleep(0.5)
        return real_analyse(self, asked, nodes)

    monkeypatch.setattr(Analyser, "analyse", analyse)
    monkeypatch.setattr(live_results, "_NODES_PER_MILLISECOND_OF_PAUSE", Fraction(14, 300))
    results.run()
    wait_until(lambda: results.partial)
    set_firewall(workspace, "0.5")
    edited.set()
    results.changed.connect(lambda: shown.append(results.nodes["FW1"].guaranteed))
    settle(workspace)
    assert shown == [Fraction("0.5")]


def test_a_late_result_is_never_shown(workspace, gate):
    load(workspace, known_model("running-example"))
    shown, results = [], workspace.results
    results.changed.connect(lambda: results.stale or shown.append(results.nodes["FW1"].guaranteed))
    gate.clear()
    set_firewall(workspace, "0.5")
    set_firewall(workspace, "0.7")
    gate.set()
    settle(workspace)
    assert set(shown) == {Fraction("0.7")}


def test_nothing_is_carried_over_from_another_document(workspace):
    model = known_model("running-example")
    load(workspace, model)
    heard = []
    workspace.jobs.start("other", "Optimising", lambda _: "a choice", heard.append)
    workspace.document.reset(model)
    assert not workspace.results.nodes
    settle(workspace)
    assert workspace.results.nodes.keys() == model.nodes.keys()
    assert heard == []
    workspace.document.reset(Model())
    assert not workspace.results.nodes
    assert not workspace.results.stale


def test_an_engine_error_is_a_message_and_leaves_no_old_result(workspace, monkeypatch):
    load(workspace, known_model("running-example"))
    notices = []
    workspace.notice.connect(notices.append)
    with monkeypatch.context() as patch:
        patch.setattr(Analyser, "analyse", lambda *_, **__: 1 / 0)
        set_firewall(workspace, "0.5")
        settle(workspace)
    assert notices == [workspace.results.error]
    assert "ZeroDivisionError" in notices[0]
    assert not workspace.results.nodes
    workspace.document.undo_stack.undo()
    settle(workspace)
    assert not workspace.results.error
    assert workspace.results.nodes["Service1"].guaranteed == Fraction("0.984")


def test_many_outdated_results_are_freed_a_few_at_a_time(workspace, monkeypatch):
    monkeypatch.setattr(live_results, "_FREED_AT_ONCE", 5)
    load(workspace, known_model("running-example"))
    results, held = workspace.results, []
    results.changed.connect(lambda: held.append(len(results._outdated)))
    set_firewall(workspace, "0.99")
    settle(workspace)
    assert max(held) >= len(results.nodes)
    wait_until(lambda: not results._outdated)
