import threading
import time

from PySide6.QtCore import QEventLoop, QTimer

from a2thos_gui.errors import InputError
from tests.ui.driving import settle, wait_until


def until_cancelled(control):
    while not control.cancelled:
        time.sleep(0.001)
    return "so far"


def test_work_runs_on_a_worker_and_answers_on_the_gui_thread(workspace):
    threads = []
    workspace.jobs.start(
        "a", "A", lambda _: threading.current_thread(), lambda it: threads.extend([it, threading.current_thread()])
    )
    settle(workspace)
    assert threads[0] is not threading.main_thread()
    assert threads[1] is threading.main_thread()


def test_only_the_newest_job_on_a_channel_is_heard(workspace):
    heard = []
    workspace.jobs.start("a", "A", until_cancelled, heard.append)
    for number in range(5):
        workspace.jobs.start("a", "A", lambda _, number=number: number, heard.append)
    settle(workspace)
    assert heard == [4]


def test_cancel_keeps_the_answer_so_far_and_discard_drops_it(workspace):
    heard = []
    workspace.jobs.start("a", "A", until_cancelled, heard.append)
    workspace.jobs.start("b", "B", until_cancelled, lambda _: heard.append("dropped"))
    workspace.jobs.discard("b")
    assert workspace.jobs.titles == ["A"]
    workspace.jobs.cancel()
    settle(workspace)
    assert heard == ["so far"]


def test_any_failure_becomes_a_notice(workspace):
    class Panic(BaseException):
        pass

    notices = []
    workspace.notice.connect(notices.append)
    for error in (InputError("no price", "row 1"), MemoryError(), Panic("oh")):

        def fail(_control, error=error):
            raise error

        workspace.jobs.start("a", "Solving", fail, print)
        settle(workspace)
    assert notices == ["row 1: no price", "Solving failed: MemoryError: ", "Solving failed: Panic: oh"]


def test_jobs_are_still_heard_while_a_callback_has_a_dialog_open(workspace):
    heard = []

    def open_dialog(_):
        loop = QEventLoop()
        QTimer.singleShot(20_000, loop, loop.quit)
        workspace.jobs.start("inner", "Inner", lambda _: "inner", lambda it: (heard.append(it), loop.quit()))
        loop.exec()
        heard.append("closed")

    workspace.jobs.start("outer", "Outer", lambda _: None, open_dialog)
    wait_until(lambda: len(heard) == 2)
    assert heard == ["inner", "closed"]


def test_waiting_for_a_job_keeps_the_event_loop_turning(workspace):
    ticked = threading.Event()
    QTimer.singleShot(0, ticked.set)

    def work(_control):
        assert ticked.wait(20)

    assert workspace.jobs.wait_for("a", "A", work) is None
    assert "ZeroDivisionError" in workspace.jobs.wait_for("a", "A", lambda _: 1 / 0)


def test_nothing_starts_after_closing(workspace):
    workspace.jobs.close()
    workspace.jobs.start("a", "A", until_cancelled, print)
    assert workspace.jobs.idle


def test_an_export_outlasts_its_document_but_not_its_window(workspace):
    heard = []
    workspace.jobs.start("export", "Exporting", lambda _: "exported", heard.append, lasting=True)
    workspace.jobs.start("other", "Working", lambda _: "worked", heard.append)
    workspace.document.reset(workspace.model)
    settle(workspace)
    workspace.jobs.start("export", "Exporting", lambda _: "too late", heard.append, lasting=True)
    workspace.jobs.close()
    settle(workspace)
    assert heard == ["exported"]
