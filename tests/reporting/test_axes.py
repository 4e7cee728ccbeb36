import pytest

from a2thos_gui.reporting.axes import NinesAxis


@pytest.mark.parametrize(
    ("unavailabilities", "labels"),
    [
        ([0.011, 0.0009], ["99%", "99.5%", "99.8%", "99.9%"]),
        ([1, 1e-9], ["0%", "99%", "99.99%", "99.9999%", "99.999999%"]),
        ([0.033, 0.0295], ["96.7%", "96.8%", "96.9%", "97%"]),
        ([0.01, 0.001, 0], ["99%", "99.5%", "99.8%", "99.9%", "100%"]),
    ],
)
def test_ticks_are_figures_that_people_quote(unavailabilities, labels):
    axis = NinesAxis(unavailabilities)
    heights = [axis.height(it) for it in unavailabilities]
    assert [axis.label(it) for it in axis.ticks(min(heights) - 0.001, max(heights) + 0.001, 5)] == labels
