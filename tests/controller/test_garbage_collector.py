import threading

from tests.ui.driving import settle, wait_until


def test_cycles_are_collected_on_the_gui_thread_alone(workspace):
    collected_on = []

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            collected_on.append(threading.current_thread())

    workspace.jobs.start("a", "A", lambda _: sum(Cycle() is None for _ in range(20_000)), lambda _: None)
    settle(workspace)
    wait_until(lambda: len(collected_on) > 10_000)
    assert set(collected_on) == {threading.main_thread()}
