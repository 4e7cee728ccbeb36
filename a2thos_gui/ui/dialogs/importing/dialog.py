"""The dialog that shows what an import would do, before anything is changed."""

import html
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QProgressBar,
    QScrollArea,
    QSplitter,
    QTextBrowser,
    QVBoxLayout,
)

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.formats.spreadsheets.roles import ROLES
from a2thos_gui.formats.table_io.columns import TableView
from a2thos_gui.model.graph import Model
from a2thos_gui.text.lists import counted
from a2thos_gui.ui.dialogs.importing.choices import Choices
from a2thos_gui.ui.dialogs.importing.column_chooser import ColumnChooser
from a2thos_gui.ui.dialogs.importing.preview import ImportPreview, for_window, preview_of
from a2thos_gui.ui.feature_host import FeatureHost
from a2thos_gui.ui.theme import verdict_tone
from a2thos_gui.ui.widgets.actions import closing_buttons, make_button
from a2thos_gui.ui.widgets.boxes import row, tabs_of
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import Hint, heading

_MOST_LINES = 300
_CHOICES_WIDTH = 270


class ImportDialog(QDialog):
    """Reads the files again in the background whenever a choice changes. Accepting takes exactly what is shown."""

    def __init__(self, host: FeatureHost, paths: Sequence[Path]) -> None:
        super().__init__(host.widget)
        self._host, self._workspace, self._paths = host, host.workspace, tuple(paths)
        self._channel = f"import {id(self)}"
        self._title = paths[0].name if len(paths) == 1 else counted(len(paths), "file")
        self._preview: ImportPreview | None = None
        self.setWindowTitle(f"Import {self._title}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(QSize(1100, 760).boundedTo(self.screen().availableSize() * 0.9))

        document = self._workspace.document
        self._choices = Choices(can_merge=document.model != Model() or document.path is not None)
        self._summary = heading("", 1.1)
        self._columns = ColumnChooser(ROLES)
        self._tables: list[TableView] = []
        self._notes = QTextBrowser(openLinks=False)
        self._nodes, self._prices = ResultsTable("Nodes to import"), ResultsTable("Prices to import")
        self._tabs = tabs_of("Preview", {"Nodes": self._nodes, "Prices": self._prices})
        self._side = QScrollArea(widgetResizable=True)
        self._merge_cycles = QCheckBox("Merge each &cycle's nodes into one that needs them all")
        self._obstacle = Hint()
        self._busy = QProgressBar(maximum=0, textVisible=False)
        buttons, self._import = closing_buttons(self, "&Import")
        self._import.setDefault(True)
        self._lay_out(buttons)
        # Import is disabled at first, and Cancel would otherwise take both the focus and the Enter key.
        self._notes.setFocus()

        self._choices.changed.connect(self._read)
        self._columns.changed.connect(self._read)
        self._merge_cycles.toggled.connect(self._show_readiness)
        # Work that was under way when the dialog opened, such as arranging, can still change the model.
        document.changed.connect(self._read)
        self._read()

    def accept(self) -> None:
        preview, merging = self._preview, self._choices.merging
        if preview is None or not self._import.isEnabled() or not (merging or self._host.confirm_discard()):
            return
        super().accept()
        model = preview.imported.model
        if not merging:
            self._workspace.document.reset(model.replace(name=model.name or self._paths[0].stem), modified=True)
        elif self._workspace.try_edit(f"Import {self._title}", lambda _: model):
            self._workspace.view.select(preview.touched, reveal=True)

    def done(self, result: int) -> None:
        if self.isVisible():
            self._workspace.document.changed.disconnect(self._read)
        self._workspace.jobs.discard(self._channel)
        super().done(result)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self._tabs.setDocumentMode(True)
        self._tabs.setTabVisible(1, False)
        self._side.setWidget(self._choices)
        self._side.setFrameShape(QFrame.Shape.NoFrame)
        self._side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._side.setFixedWidth(max(_CHOICES_WIDTH, self.fontMetrics().averageCharWidth() * 42))
        self._busy.setAccessibleName("Reading")
        self._notes.setAccessibleName("What was read and skipped")
        self._notes.setTabChangesFocus(True)
        self._notes.document().setDocumentMargin(8)
        self._notes.document().setIndentWidth(18)
        self._busy.setFixedWidth(120)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=8)
        splitter.addWidget(self._columns)
        splitter.addWidget(self._notes)
        splitter.addWidget(self._tabs)
        splitter.setSizes([290, 170, 200])
        self._columns.hide()
        layout = QVBoxLayout(self)
        again = make_button("Read a&gain", self._read)
        again.setToolTip("After you have changed the file in another program")
        bottom = row(again, self._busy, self._merge_cycles, self._obstacle, grow=self._obstacle, spacing=12)
        bottom.addStretch()
        bottom.addWidget(buttons)
        layout.addWidget(self._summary)
        layout.addLayout(row(splitter, self._side, grow=splitter, spacing=14), 1)
        layout.addLayout(bottom)
        self._merge_cycles.hide()

    def _read(self) -> None:
        self._preview = None
        self._summary.setText("Reading…")
        self._show_state(busy=True)
        base = self._workspace.model if self._choices.merging else None
        options, self._tables = replace(self._choices.options, tables=self._columns.answers), []
        work = partial(preview_of, self._paths, options, base, self._tables)
        self._workspace.jobs.start(self._channel, f"Reading {self._title}", work, self._show, on_error=self._show_error)

    def _show(self, preview: ImportPreview) -> None:
        self._preview, imported = preview, preview.imported
        self._summary.setText(preview.summary)
        self._choices.show_questions(imported)
        self._notes.setHtml(
            _list("Cycles: these nodes need each other", imported.cycles, alarming=True)
            + _list("Doubts: these are saved with the model until you clear them", preview.doubts, alarming=True)
            + _list("Read", imported.read)
            + _list("Skipped or assumed", preview.warnings or ["Nothing."])
        )
        for index, (view, table) in enumerate(((self._nodes, preview.nodes), (self._prices, preview.prices))):
            view.set_table(table)
            self._tabs.setTabText(index, f"{table.title} ({len(table.rows):,})")
        self._nodes.set_empty_text("No node is new or changed.")
        self._tabs.setTabVisible(1, bool(preview.prices.rows))
        if preview.prices.rows and not preview.nodes.rows:
            self._tabs.setCurrentWidget(self._prices)
        self._tabs.show()
        self._merge_cycles.setVisible(bool(imported.cycles))
        self._show_state(busy=False)

    def _show_error(self, message: str) -> None:
        self._summary.setText("This cannot be imported as it is.")
        self._choices.offer_remedy(message)
        self._notes.setHtml(_list("Why not", [for_window(message, self._paths)], alarming=True))
        self._tabs.hide()
        self._merge_cycles.hide()
        self._show_state(busy=False)

    def _show_state(self, *, busy: bool) -> None:
        self._busy.setVisible(busy)
        # An error can come before any table is found, and the last choice must still be there to take back.
        if not busy and self._tables:
            self._columns.show_tables(self._tables)
            self._columns.show()
        self._side.setVisible(self._choices.any_shown)
        self._nodes.set_dimmed(busy)
        self._prices.set_dimmed(busy)
        self._show_readiness()

    def _show_readiness(self) -> None:
        unmerged = self._preview is not None and self._preview.imported.cycles and not self._merge_cycles.isChecked()
        self._obstacle.warn("A model cannot hold a cycle." if unmerged else "")
        self._import.setEnabled(self._preview is not None and not unmerged)


def _list(title: str, lines: Sequence[str], *, alarming: bool = False) -> str:
    if not lines:
        return ""
    shown = [*lines[:_MOST_LINES], *([f"and {len(lines) - _MOST_LINES:,} more"] if len(lines) > _MOST_LINES else [])]
    colour = f"color: {verdict_tone(Verdict.MISSED).stroke.name()};" if alarming else ""
    items = "".join(f'<li style="margin-top: 2px">{html.escape(line)}</li>' for line in shown)
    return f'<p style="margin: 0; {colour}"><b>{title}</b></p><ul style="margin: 0 0 8px 0">{items}</ul>'
