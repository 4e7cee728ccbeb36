"""Draws the cells of a `ResultsTable`."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.ui.theme import colours, tint, verdict_tone
from a2thos_gui.ui.widgets.editing.text_grid import Index
from a2thos_gui.ui.widgets.results.model import ResultsModel

_LONGEST_LINE = 400


class CellPainter(QStyledItemDelegate):
    """The selection is only a tint, because a solid one would hide the colours of the verdicts."""

    def __init__(self, rows: ResultsModel, parent: QObject) -> None:
        super().__init__(parent)
        self._rows = rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        rows, box, palette, state = self._rows, option.rect, option.palette, option.state
        cell = rows.cell(index)
        ink = QColor(colours().line) if rows.dimmed else palette.text().color()
        painter.save()
        painter.fillRect(box, palette.alternateBase() if index.row() % 2 else palette.base())
        if cell.verdict is not None and cell.verdict is not Verdict.NO_TARGET and not rows.dimmed:
            tone = verdict_tone(cell.verdict)
            painter.fillRect(box, tone.fill)
            ink = tone.stroke
        elif state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, tint(colours().accent, 60))
        if (share := rows.bar(index)) > 0:
            bar = box.adjusted(2, 3, -2, -3)
            bar.setWidth(max(2, round(bar.width() * share)))
            painter.fillRect(bar, tint(colours().series[0], 80))
        if state & QStyle.StateFlag.State_HasFocus and state & QStyle.StateFlag.State_KeyboardFocusChange:
            painter.setPen(QColor(colours().accent))
            painter.drawRect(box.adjusted(0, 0, -1, -1))
        font = QFont(option.font)
        font.setBold(rows.is_total(index))
        painter.setFont(font)
        painter.setPen(ink)
        text = rows.indent(index.column()) + " ".join(cell.text[:_LONGEST_LINE].split())
        line = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width() - 8)
        painter.drawText(box.adjusted(4, 0, -4, 0), rows.alignment(index.column()), line)
        painter.restore()
