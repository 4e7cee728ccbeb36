"""One name for each thing: second names and jargon stay off the screen."""

import ast
import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView, QDialog, QTabBar, QWidget

from a2thos_gui.formats import model_file
from a2thos_gui.ui.widgets.results.side_list import SideList
from tests.support import ROOT, known_model
from tests.ui.driving import action, load
from tests.ui.results import rest

INSTEAD = {
    r"\b(AND|OR)\b": '"Needs all" or "Needs any one"',
    r"(?i)trade-offs?\b|frontier|cost against guarantee": '"Cost against availability"',
    r"(?i)birnbaum": '"Effect on the expected figure"',
    r"(?i)\bcut sets?\b": '"Failure combinations"',
    r"(?i)discount pool|^pool$": '"Shared discount"',
    r"(?i)outsourced": '"No price list", or "bought from a price list"',
    r"(?i)\b(BDD|MILP|CP-SAT|Pareto|infeasible)\b": "plain words",
}
SOURCES = ("ui", "controller", "scene")


def complaints(texts):
    plain = {text.replace("&", "") for text in texts if isinstance(text, str)}
    return sorted(f"{text!r}: say {name}" for text in plain for old, name in INSTEAD.items() if re.search(old, text))


def phrases_in(path):
    """The strings of a module that may be for people: not docstrings, and not keys such as "frontier"."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    strings = [it.value for it in nodes if isinstance(it, ast.Constant) and it not in docstrings]
    return [text for text in strings if isinstance(text, str) and (" " in text or text[:1].isupper())]


def texts_in(window):
    for item in (*window.findChildren(QWidget), *window.findChildren(QAction)):
        for name in ("text", "iconText", "toolTip", "windowTitle", "placeholderText", "accessibleName"):
            yield item.property(name)
        if isinstance(item, QTabBar):
            yield from map(item.tabText, range(item.count()))
        elif isinstance(item, QAbstractItemView) and hasattr(item, "texts"):
            yield from (text for row in item.texts() for text in row)
        elif item.inherits("QComboBox"):
            for role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
                yield from (item.itemData(number, role) for number in range(item.count()))


def test_no_phrase_in_the_window_s_code_has_a_banned_word():
    paths = [path for folder in SOURCES for path in (ROOT / "a2thos_gui" / folder).rglob("*.py")]
    phrases = [text for path in paths for text in phrases_in(path)]
    assert "Worst case" in phrases
    assert not (found := complaints(phrases)), "\n".join(found)


@pytest.mark.parametrize("name", ["running-example", "version-2"])
def test_no_banned_word_reaches_the_screen_from_elsewhere(window, name):
    path = ROOT / "tests" / "formats" / f"{name}.a2thos"
    model = model_file.load(path) if path.exists() else known_model(name)
    load(window, model.replace(name="", note=""))
    seen = set()
    window.workspace.jobs.progressed.connect(lambda title, progress: seen.update((title, progress.message)))
    action(window, "Optimise").trigger()
    for tab in window.dock_area.tabs.tabs:
        panel = window.show_tab(tab.title)
        rest(window)
        seen.update(texts_in(panel))
        for pages in panel.findChildren(SideList):
            for row in range(pages.count()):
                pages.setCurrentRow(row)
                rest(window)
                seen.update(texts_in(panel), [pages.item(row).text()])
    for node_id in model.nodes:
        window.workspace.view.select([node_id])
        rest(window)
        seen.update(texts_in(window.inspector))
    for title in ("Catalogues", "Bundles", "Settings", "Keyboard shortcuts"):
        action(window, title).trigger()
        seen.update(texts_in(window))
        for dialog in window.findChildren(QDialog):
            dialog.reject()
    assert {"Guaranteed", "Services"} <= seen
    assert not (found := complaints(seen)), "\n".join(found)
