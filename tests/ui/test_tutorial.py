"""The tutorial's steps, by mouse and keyboard. Each figure is checked both in the window and on the page."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from a2thos_gui.controller.examples import EXAMPLES
from tests.support import ROOT
from tests.ui.canvas.hands import Hands
from tests.ui.driving import choose, click, control, go_to_cell, settle

PAGE = " ".join((ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8").split())


def told(text):
    assert text in PAGE
    return text


def words_in(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def click_tab(window, title):
    tabs = window.dock_area.tabs
    place = tabs.tabBar().tabRect([tab.title for tab in tabs.tabs].index(title)).center()
    QTest.mouseClick(tabs.tabBar(), Qt.MouseButton.LeftButton, pos=place)
    settle(window)
    return tabs.currentWidget().content()


def test_every_step(window):
    hands, toolbar, tabs = Hands(window), window.dock_area.toolbar, window.dock_area.tabs

    def push(parent, name):
        click(control(parent, name))
        settle(window)

    def shop():
        settle(window)
        return hands.card_of("Online shop").guarantee, hands.card_of("Online shop").mark

    window.show_start()
    push(window, EXAMPLES[0].title)
    assert shop() == (told("99.4708%"), "✗")
    assert hands.card_of("Back office").mark == "✓"

    reason = words_in(click_tab(window, "Worst case"))
    assert told("3 h 41 min") in reason and told("2 h 30 min") in reason
    hands.click("Database")
    assert "Sun 03:00-03:30" in words_in(window.inspector)
    push(toolbar, "What if")
    banner = window.canvas.corners.banners.what_if
    assert "Online shop and Back office are down" in banner.label.text()
    assert hands.port_of("Online shop", lower=False).y() > banner.geometry().bottom()
    hands.click("Database")
    hands.click("Server in zone A")
    settle(window)
    assert (hands.view.switched_off, hands.card_of("Online shop").swatch.label) == ({"Server in zone A"}, "up")
    push(window, "Done")

    push(toolbar, "Optimise")
    assert told("costs 790 EUR a month") in words_in(tabs) and "40 EUR less" in words_in(tabs)
    push(window.canvas, "Apply")
    assert shop() == (told("99.84%"), "✓")
    assert [hands.nodes[it].contract for it in ("Database", "CDN")] == ["with standby", "standard"]
    assert not hands.nodes["Server in zone B"].left_out

    table = click_tab(window, "Compare").table
    headings, *_, last = table.texts()
    assert (last[0], last[headings.index("Against today")]) == ("Promise 99.9%", "+" + told("570"))
    place = table.visualRect(table.model().index(table.model().rowCount() - 1, 0)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=place)
    assert shop() == ("99.92%", "✓")
    push(window.canvas, "Dismiss")

    hands.connect("Online shop", hands.at("Online shop") - QPoint(300, 0))
    hands.type("Sign-in", "Return")
    assert shop() == ("0%", "?")
    hands.type("9")
    hands.type("9.95", "Return")
    assert shop() == (told("99.79%"), "✗")
    supplier = window.inspector.page.supplier
    choose(supplier.source, "Its own price list")
    go_to_cell(supplier.options.table, 0, 0)
    for cell in ("team", "99.95", "50", "business", "99.99", "120"):
        hands.type(cell[0])
        hands.type(cell[1:], "Tab")
    push(toolbar, "Optimise")
    assert told("910 EUR a month") in words_in(tabs)
    push(window.canvas, "Apply")
    assert (hands.nodes["Sign-in"].contract, shop()[1]) == ("business", "✓")
    assert control(window.inspector, "Terms of the SLA")
    assert window.problems.found == []


@pytest.mark.parametrize("stem", ["online-shop", "spares"])
def test_no_table_of_choices_scrolls_sideways_in_a_small_window(window, stem):
    window.files.open_example(next(it for it in EXAMPLES if it.stem == stem))
    settle(window)
    click(control(window.dock_area.toolbar, "Optimise"))
    choices = click_tab(window, "Choices")
    for page in ("Changes", "Spares", "Order list", "Services", "Compare"):
        if page == "Compare":
            table = click_tab(window, page).table
        else:
            choices.pages.show_title(page)
            table = choices.table
        settle(window)
        settle(window)
        assert len(table.texts()) > 1
        assert table.horizontalHeader().length() <= table.viewport().width(), page
