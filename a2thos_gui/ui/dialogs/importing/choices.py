"""The questions that an import asks. Each shows only where the files raise it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QRadioButton, QWidget

from a2thos_gui.formats.encoding import CODE_PAGE_NAMES
from a2thos_gui.formats.importing.options import Imported, ImportOptions, Relation, RelationType
from a2thos_gui.formats.spreadsheets.roles import BILLING_HOURS
from a2thos_gui.text.lists import counted, quoted
from a2thos_gui.ui.widgets.boxes import column, widget_of
from a2thos_gui.ui.widgets.editing.choice_box import combo_box
from a2thos_gui.ui.widgets.text import Hint, heading

_MOST_RELATION_TYPES = 100
_MEANINGS = {
    "Parent needs child": Relation.PARENT_NEEDS_CHILD,
    "Child needs parent": Relation.CHILD_NEEDS_PARENT,
    "Skip these rows": Relation.SKIP,
}
_DECIMAL_MARKS = {"Work it out": None, "Comma: 1.400,50": ",", "Point: 1,400.50": "."}
_PRICE_PERIODS = {"As written": None, **{f"Convert to: per {period}": period for period in BILLING_HOURS}}
_ENCODINGS = {
    "Work it out": None,
    **{name: page for page, name in CODE_PAGE_NAMES.items()},
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Hebrew": "cp1255",
    "Arabic": "cp1256",
    "Baltic": "cp1257",
    "Traditional Chinese": "cp950",
}


class Choices(QWidget):
    changed = Signal()
    """The files have to be read again."""

    def __init__(self, *, can_merge: bool) -> None:
        super().__init__()
        self._column = column(spacing=14, margins=(0, 0, 4, 0))
        self.setLayout(self._column)
        self._relations: dict[str, Relation] = {}
        self._relation_names: list[str] = []

        self._merge = QRadioButton("&Merge into the open model")
        fresh = QRadioButton("Start a &new model")
        hint = Hint("Nodes are matched by name and keep their positions. Undo takes the merge back.")
        self._section("Where to", self._merge, fresh, hint).setVisible(can_merge)
        self._either(self._merge, fresh, first=can_merge)
        self._merge.toggled.connect(hint.setVisible)

        self._replace_figures, self._remove_dependencies = QCheckBox(), QCheckBox()
        self._differences = self._section("Where the file differs", self._replace_figures, self._remove_dependencies)
        for box in (self._replace_figures, self._remove_dependencies):
            box.toggled.connect(self.changed)

        forward, self._reverse = QRadioButton("&A needs B"), QRadioButton("&B needs A")
        self._direction = self._section("An arrow from A to B means", forward, self._reverse)
        self._either(forward, self._reverse, first=True)

        self._types = self._section("Types of relation")
        self._type_rows = QWidget()

        self._decimal_mark = combo_box("Decimal mark in prices", _DECIMAL_MARKS)
        self._encoding = combo_box("Text encoding", _ENCODINGS)
        self._prices_per = combo_box("Period of the prices", _PRICE_PERIODS)
        self._read_hidden = QCheckBox("Read t&hem too")
        self._read_hidden.toggled.connect(self.changed)
        for combo in (self._decimal_mark, self._encoding, self._prices_per):
            combo.currentIndexChanged.connect(self.changed)
        self._marks = self._section("Decimal mark in prices", self._decimal_mark)
        self._encodings = self._section("Text encoding", self._encoding)
        self._remedies = {
            "(--decimal-mark)": self._marks,
            "(--encoding)": self._encodings,
            "(--prices-per)": self._section("Period of the prices", self._prices_per),
            "(--read-hidden)": self._section("Hidden and struck-through cells", self._read_hidden),
        }
        for section in (self._differences, self._direction, self._types, *self._remedies.values()):
            section.hide()
        self._column.addStretch()

    @property
    def merging(self) -> bool:
        return self._merge.isChecked()

    @property
    def any_shown(self) -> bool:
        return any(not it.isHidden() for it in self.children() if isinstance(it, QWidget))

    @property
    def options(self) -> ImportOptions:
        """Cycles are always merged, so that there is a model to show. The dialog asks before importing it."""
        return ImportOptions(
            reverse=self._reverse.isChecked(),
            merge_cycles=True,
            relations=dict(self._relations),
            decimal_mark=_DECIMAL_MARKS[self._decimal_mark.currentText()],
            encoding=_ENCODINGS[self._encoding.currentText()],
            read_hidden=self._read_hidden.isChecked(),
            prices_per=_PRICE_PERIODS[self._prices_per.currentText()],
            replace_figures=self._replace_figures.isChecked(),
            remove_dependencies=self._remove_dependencies.isChecked(),
        )

    def show_questions(self, imported: Imported) -> None:
        """Show the controls that would change this import, and hide the rest."""
        figures, dependencies = imported.differing_figures, imported.unlisted_dependencies
        self._replace_figures.setText(f"Take its &figures ({counted(figures, 'node')})")
        self._replace_figures.setVisible(bool(figures))
        self._remove_dependencies.setText(f"&Remove dependencies it lacks ({dependencies:,})")
        self._remove_dependencies.setVisible(bool(dependencies))
        self._differences.setVisible(bool(figures or dependencies))
        self._direction.setVisible(imported.reversible or self._reverse.isChecked())
        self._show_types(imported.relation_types)
        for warning in imported.warnings:
            self.offer_remedy(warning)

    def offer_remedy(self, message: str) -> None:
        """Show the control for any switch of the command line that the message recommends."""
        for switch, section in self._remedies.items():
            if switch in message:
                section.show()

    def _show_types(self, types: Sequence[RelationType]) -> None:
        types = sorted(types, key=lambda it: -it.rows)[:_MOST_RELATION_TYPES]
        if (names := [it.name for it in types]) == self._relation_names:
            return
        self._relation_names = names
        self._type_rows.deleteLater()
        rows = column(spacing=3)
        self._type_rows = widget_of(rows)
        before: QWidget = self._reverse
        layout = self._types.layout()
        assert layout is not None
        layout.addWidget(self._type_rows)
        for kind in types:
            combo = combo_box(f"Meaning of {kind.name}", _MEANINGS)
            combo.setCurrentIndex(list(_MEANINGS.values()).index(kind.meaning))
            combo.currentTextChanged.connect(partial(self._map_relation, kind.name))
            rows.addWidget(Hint(f"{quoted(kind.name)}, {counted(kind.rows, 'row')}"))
            rows.addWidget(combo)
            self.setTabOrder(before, combo)
            before = combo
        self._types.setVisible(bool(types))

    def _map_relation(self, name: str, meaning: str) -> None:
        self._relations[name] = _MEANINGS[meaning]
        self.changed.emit()

    def _section(self, title: str, *widgets: QWidget) -> QWidget:
        section = widget_of(column(heading(title), *widgets))
        self._column.addWidget(section)
        return section

    def _either(self, one: QRadioButton, other: QRadioButton, *, first: bool) -> None:
        """Qt makes the two exclude each other, since they share a section."""
        (one if first else other).setChecked(True)
        one.toggled.connect(self.changed)
