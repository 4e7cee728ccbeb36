import pytest

from a2thos_gui.scene.alignment import ACROSS, DOWN, Guides, Side, align, distribute

SCATTERED = {"a": (0, 0), "b": (300, 400), "c": (1000, 200)}


@pytest.mark.parametrize(
    ("side", "line"),
    [(Side.LEFT, 0), (Side.CENTRE, 500), (Side.RIGHT, 1000), (Side.TOP, 0), (Side.MIDDLE, 200), (Side.BOTTOM, 400)],
)
def test_align_moves_along_one_axis(side, line):
    axis = side.value[0]
    for name, centre in align(SCATTERED, side).items():
        assert (centre[axis], centre[1 - axis]) == (line, SCATTERED[name][1 - axis])


def test_align_does_not_pile_nodes_up():
    assert align({"a": (0, 0), "b": (10, 300)}, Side.TOP) == {"a": (0, 0), "b": (200, 0)}


def test_distribute_keeps_the_outermost():
    assert distribute(SCATTERED, ACROSS) == SCATTERED | {"b": (500, 400)}
    assert distribute(SCATTERED | {"c": (1000, 50)}, DOWN) == SCATTERED


def test_a_guide_wins_over_the_grid():
    snap = Guides([(103, 500), (103, 900)], grid=True).snap((99, 47), reach=7)
    assert snap.centre == (103, 40)
    assert snap.guides == (((103, 40), (103, 500)),)
    assert Guides([(103, 500)], grid=False).snap((90.4, 47), reach=7) == ((90, 47), ())
