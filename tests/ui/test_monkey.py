import pytest

from tests.ui.monkey import Monkey


@pytest.mark.parametrize(
    ("seed", "start"), [(1, 0), (2, 1), (4, 2), (3, -1)], ids=["empty", "version 1", "version 2", "odd names"]
)
def test_random_use_of_the_whole_window_loses_nothing_and_shows_no_stale_figure(window, qtlog, tmp_path, seed, start):
    monkey = Monkey(window, seed, tmp_path)
    monkey.run(monkey.models[start], steps=100)
    assert len(monkey.done) >= 15
    assert [it.message for it in qtlog.records if "commitData" in it.message or "Ambiguous" in it.message] == []
