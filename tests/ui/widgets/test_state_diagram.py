from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtTest import QTest

from a2thos_gui.ui.printing.painting import qt_rect
from a2thos_gui.ui.widgets.state_diagram import Arrow, StateDiagram, Vertex
from tests.ui.driving import wait_until


@pytest.fixture
def diagram(qtbot):
    diagram = StateDiagram("Drawing")
    qtbot.addWidget(diagram)
    diagram.resize(500, 400)
    diagram.show()
    return diagram


def draw(diagram, names, pairs):
    diagram.show_graph([Vertex(name, name) for name in names], [Arrow(*pair, "12.5%") for pair in pairs])
    wait_until(lambda: diagram.jobs.idle)
    return diagram.picture


@pytest.mark.parametrize("count", [1, 3, 8])
def test_a_graph_with_every_arrow_is_drawn_whole_and_without_overlap(diagram, count):
    names = [f'<b>"{number}"</b> \\N' for number in range(count)]
    picture = draw(diagram, names, [(a, b) for a in names for b in names])
    assert not any(qt_rect(one).intersects(qt_rect(other)) for one, other in combinations(picture.boxes, 2))
    assert (
        QRectF(diagram.rect())
        .adjusted(-1, -1, 1, 1)
        .contains(diagram.camera.transform.mapRect(qt_rect(picture.bounds)))
    )
    assert not diagram.grab().isNull()


def test_arrows_point_down_where_they_can(diagram):
    boxes = draw(diagram, "dabc", ["ad", "ab", "bc", "cb", "cd"]).boxes
    assert ["dabc"[at] for at in sorted(range(4), key=lambda at: boxes[at].top)] == list("abcd")


def test_zoom_pan_and_fit(diagram):
    draw(diagram, "ab", ["ab", "ba"])
    fitted = diagram.camera.transform
    QTest.keyClick(diagram, Qt.Key.Key_Plus)
    assert diagram.camera.transform.m11() == pytest.approx(fitted.m11() * 1.25)
    left = diagram.camera.transform.dx()
    QTest.mousePress(diagram, Qt.MouseButton.LeftButton, pos=QPoint(100, 100))
    QTest.mouseMove(diagram, QPoint(130, 100))
    QTest.mouseRelease(diagram, Qt.MouseButton.LeftButton, pos=QPoint(130, 100))
    assert diagram.camera.transform.dx() == pytest.approx(left + 30)
    QTest.keyClick(diagram, Qt.Key.Key_0)
    assert diagram.camera.transform == fitted


def test_the_newest_graph_wins_and_a_hidden_one_waits(diagram):
    diagram.show_graph([Vertex("old")], [])
    assert len(draw(diagram, "abc", ["ab"]).boxes) == 3
    diagram.hide()
    assert len(draw(diagram, "ab", []).boxes) == 3
    diagram.show()
    wait_until(lambda: len(diagram.picture.boxes) == 2)


def test_a_huge_graph_is_declined(diagram):
    assert draw(diagram, map(str, range(1000)), []) is None
    assert "too large" in diagram.message


def test_a_chain_lies_along_the_long_side(diagram):
    draw(diagram, "abcdef", ["ab", "bc", "cc", "cd", "de", "ef"])
    for size, across in (((900, 150), True), ((220, 600), False)):
        diagram.resize(*size)
        first, *_, last = diagram.picture.boxes
        assert (last.left > first.right, last.top > first.bottom) == (across, not across)
        assert first.width > first.height
