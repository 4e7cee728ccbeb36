"""A change of theme, judged by what is painted."""

import pytest
from PySide6.QtWidgets import QWidget

from a2thos_gui.ui.appearance import Theme, set_theme
from a2thos_gui.ui.window import MainWindow
from tests.support import known_model
from tests.ui.driving import load
from tests.ui.results import rest


def looks(built_in, seen_in):
    """For each widget on each tab, the mean lightness of its pixels."""
    set_theme(built_in)
    window = MainWindow()
    window.resize(1920, 1080)
    window.show()
    load(window, known_model("running-example"))
    window.workspace.view.select(["Srv1"])
    titles = [tab.title for tab in window.dock_area.tabs.tabs]
    for title in titles:
        window.show_tab(title)
        rest(window)
    set_theme(seen_in)
    found = {}
    for title in titles:
        panel = window.show_tab(title)
        rest(window)
        picture = window.grab().toImage()
        widgets = (window if title == titles[0] else panel).findChildren(QWidget)
        for number, widget in enumerate(it for it in widgets if it.isVisible()):
            place = widget.rect().translated(widget.mapTo(window, widget.rect().topLeft())) & picture.rect()
            if not place.isEmpty():
                sample = picture.copy(place).scaled(9, 9)
                lightness = sum(sample.pixelColor(x, y).lightness() for x in range(9) for y in range(9)) / 81
                found[title, number, type(widget).__name__] = lightness
    window.hide()
    return found


@pytest.mark.parametrize(("before", "after"), [(Theme.LIGHT, Theme.DARK), (Theme.DARK, Theme.LIGHT)])
def test_after_a_change_of_theme_every_widget_looks_as_if_it_had_begun_in_that_theme(before, after):
    changed, fresh = looks(before, after), looks(after, after)
    both = changed.keys() & fresh.keys()
    assert any(kind == "ServicePicker" for _, _, kind in both)
    assert sorted(key for key in both if abs(changed[key] - fresh[key]) > 40) == []
