import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from a2thos_gui.ui.appearance import Theme, set_theme
from a2thos_gui.ui.theme import colours
from a2thos_gui.ui.widgets.charts import Axis, Bar, BarChart, Guide, LineChart, Point, Series
from a2thos_gui.ui.widgets.charts.axis import Scale
from tests.ui.results import click_item, leave, point_at


def bars():
    chart = BarChart("Bars")
    chart.set_bars([Bar("a", 4), Bar("b", -1), Bar("b", 0, series=1)], legend=["one", "two"])
    return chart


def steps():
    chart = LineChart("Steps")
    points = [Point(20, 0.998), Point(35, 0.9985), Point(160, 0.9998)]
    chart.set_series([Series("best", points, step=True)], Axis("Cost"), Axis("Guarantee"), [Guide("target", 0.999)])
    return chart


@pytest.mark.parametrize("make", [bars, steps])
def test_a_chart_answers_to_the_pointer_and_the_keyboard(qtbot, make):
    chart, heard = make(), []
    qtbot.addWidget(chart)
    chart.show()
    for signal in ("pointed", "chosen", "opened"):
        getattr(chart, signal).connect(lambda item, signal=signal: heard.append((signal, item)))
    point_at(chart, chart.position_of(2))
    leave(chart)
    assert heard == [("pointed", 2), ("pointed", None)]
    click_item(chart, 1)
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_Return):
        QTest.keyClick(chart, key)
    assert [item for signal, item in heard if signal == "chosen"] == [1, 2, 2, 0]
    assert heard[-1] == ("opened", 0)
    assert chart.accessibleDescription() in ("a: 4", "20: 0.998")
    chart.show_message("Nothing yet.")
    QTest.keyClick(chart, Qt.Key.Key_Right)
    QTest.mouseClick(chart, Qt.MouseButton.LeftButton, pos=QPoint(100, 20))
    assert (chart.current, chart.message) == (None, "Nothing yet.")


@pytest.mark.parametrize("theme", [Theme.LIGHT, Theme.DARK])
def test_a_point_is_drawn_where_it_is_said_to_be_in_the_themes_colour(qtbot, theme):
    chart = steps()
    qtbot.addWidget(chart)
    chart.resize(400, 200)
    set_theme(theme)
    assert chart.grab().toImage().pixelColor(chart.position_of(1).toPoint()).name() == colours().series[0]


@pytest.mark.parametrize(
    ("axis", "values", "ticks"),
    [
        (Axis(), [0.998, 0.9998], [0.998, 0.9985, 0.999, 0.9995]),
        (Axis(from_zero=True), [20, 160], [0, 50, 100, 150]),
    ],
)
def test_ticks_are_round(axis, values, ticks):
    assert Scale(axis, values, 4).ticks == ticks


@pytest.mark.parametrize("value", [0, 1, 0.999, 1e15, -3])
def test_a_single_value_lies_in_the_middle(value):
    assert Scale(Axis(), [value], 4).share(value) == pytest.approx(0.5)
