"""Asking what the report should hold."""

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFormLayout, QLineEdit, QSpinBox, QWidget

from a2thos_gui.formats.outage_logs.options import LogRequest
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.options import ReportFormat, ReportOptions
from a2thos_gui.ui.widgets.actions import closing_buttons
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.file_dialogs import Filters
from a2thos_gui.ui.widgets.text import plain_label

_FORMATS = {
    ReportFormat.PDF: "PDF document",
    ReportFormat.HTML: "HTML page",
    ReportFormat.XLSX: "Excel workbook of the tables",
    ReportFormat.CSV: "CSV file of the tables",
}
_FORMAT_KEY, _OPEN_KEY = "report/format", "report/open"


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, model: Model, title: str, logs: LogRequest | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        self.setMinimumWidth(460)
        settings = QSettings()
        self._title = QLineEdit(title, placeholderText=title)
        self._title.setCursorPosition(0)
        self._format = QComboBox()
        for file_format, name in _FORMATS.items():
            self._format.addItem(name, file_format.value)
        self._format.setCurrentIndex(max(0, self._format.findData(settings.value(_FORMAT_KEY))))
        self._drawing = _check_box("The &drawing", True)
        self._worst_cases = _check_box("The &worst cases", True)
        choosable = bool(model.scenarios) or any(node.outsourced or node.optional for node in model.nodes.values())
        self._choices = _check_box("The &order list, the spares and the comparison", choosable)
        self._choices.setEnabled(choosable)
        self._logs, self._happened = logs, _check_box("What &happened, from the outage log", True)
        self._seconds = QSpinBox(minimum=1, maximum=3600, suffix=" s")
        self._seconds.setValue(round(ReportOptions(title).time_limit))
        self._seconds.setToolTip("Only a large model needs all of it. The report says what was left unproven.")
        self._open = _check_box("Open it when it is &ready", bool(settings.value(_OPEN_KEY, True, bool)))
        self._title.setAccessibleName("Title")
        self._format.setAccessibleName("Format")
        self._seconds.setAccessibleName("Time for each search")
        buttons, save = closing_buttons(self, "&Save…")

        form = QFormLayout(self)
        form.addRow("&Title", self._title)
        form.addRow("&Format", self._format)
        always = plain_label("The summary, services and assumptions are always in it.", muted=True, wrap=False)
        form.addRow("Include", column(self._drawing, self._worst_cases, self._choices, self._happened, always))
        self._happened.setVisible(logs is not None)
        form.addRow("Time for &each search", self._seconds)
        form.addRow("", self._open)
        form.addRow(buttons)
        save.setDefault(True)
        self._format.currentIndexChanged.connect(self._follow_format)
        self._follow_format()

    @property
    def file_format(self) -> ReportFormat:
        return ReportFormat(self._format.currentData())

    @property
    def filters(self) -> Filters:
        """The chosen format first; a name that is typed with another's extension gets that one."""
        return {_FORMATS[it]: [it.value] for it in dict.fromkeys([self.file_format, *_FORMATS])}

    @property
    def request(self) -> ReportOptions:
        return ReportOptions(
            self._title.text().strip() or self._title.placeholderText(),
            self._drawing.isChecked(),
            self._worst_cases.isChecked(),
            self._choices.isChecked(),
            self._seconds.value(),
            self._logs if self._happened.isChecked() else None,
        )

    @property
    def opens_afterwards(self) -> bool:
        return self._open.isChecked()

    def accept(self) -> None:
        settings = QSettings()
        settings.setValue(_FORMAT_KEY, self.file_format.value)
        settings.setValue(_OPEN_KEY, self.opens_afterwards)
        super().accept()

    def _follow_format(self) -> None:
        self._drawing.setEnabled(not self.file_format.tables_only)


def _check_box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box
