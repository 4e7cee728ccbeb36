"""A scenario's name, its changes, and how it is judged."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QRadioButton, QVBoxLayout, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError
from a2thos_gui.model.edits.scenarios import free_scenario_name, with_scenario
from a2thos_gui.model.graph import SCENARIO_NODE_FIELDS, Scenario
from a2thos_gui.ui.dialogs.scenario.design_page import DesignPage
from a2thos_gui.ui.dialogs.scenario.naming import suggested_name
from a2thos_gui.ui.dialogs.scenario.nodes_page import NodesPage
from a2thos_gui.ui.dialogs.scenario.prices_page import PricesPage
from a2thos_gui.ui.dialogs.scenario.together_page import TogetherPage
from a2thos_gui.ui.widgets.actions import closing_buttons, make_button
from a2thos_gui.ui.widgets.boxes import row, tabs_of
from a2thos_gui.ui.widgets.editing.fields import NoteField, finish_typing
from a2thos_gui.ui.widgets.text import Hint


class ScenarioDialog(QDialog):
    """Adds or edits one scenario; the model changes only when it is saved."""

    saved = Signal(str)
    """The scenario's name, once it is in the model."""

    def __init__(self, workspace: Workspace, scenario: Scenario | None, parent: QWidget) -> None:
        """Without a `scenario`, it makes a new one."""
        super().__init__(parent)
        self.setWindowTitle("New scenario" if scenario is None else "Edit scenario")
        self._document, self._replacing = workspace.document, None if scenario is None else scenario.name
        model, scenario = workspace.model, scenario or Scenario("")
        self.name = QLineEdit(scenario.name, placeholderText="Named after its change if left empty")
        self.name.setAccessibleName("Name")
        self.note = NoteField("Note", lines=2)
        self.note.set_text(scenario.note)
        self.prices = PricesPage(model, scenario, workspace.view.selection)
        self.nodes = NodesPage(model, scenario, workspace.view.selection)
        self.tabs = tabs_of("Changes", {"P&rice lists": self.prices, "Figures, &targets and levels": self.nodes})
        if not self.prices.lists.count() or (self.nodes.has_changes and not (scenario.catalogues or scenario.options)):
            self.tabs.setCurrentWidget(self.nodes)
        self._original, self._selection = scenario, workspace.view.selection
        self.design: DesignPage | None = None
        self.together: TogetherPage | None = None
        self.more = make_button("&More changes", self._show_more)
        self.more.setToolTip("Terms, service hours, optional nodes, the cost of downtime, joint SLAs and common cause")
        self.tabs.setCornerWidget(self.more)
        in_design = any(getattr(scenario, name) for name in SCENARIO_NODE_FIELDS)
        if in_design or scenario.joint_slas is not None or scenario.common_cause is not None:
            first = self.tabs.currentIndex()
            self._show_more()
            basics = self.nodes.has_changes or scenario.catalogues or scenario.options
            self.tabs.setCurrentIndex(first if basics else 2 if in_design else 3)
        self.optimised = QRadioButton("its &cheapest choice")
        self.as_they_stand = QRadioButton("its contracts as they &stand")
        (self.optimised if scenario.optimise else self.as_they_stand).setChecked(True)
        self.problem = Hint()
        buttons, self.save = closing_buttons(self, "Save and compare")
        form = QFormLayout()
        form.addRow("&Name", self.name)
        form.addRow("N&ote", self.note)
        form.addRow("Judge it by", row(self.optimised, self.as_they_stand, None))
        layout = QVBoxLayout(self)
        layout.addWidget(self.tabs, 1)
        layout.addLayout(form)
        layout.addWidget(self.problem)
        layout.addWidget(buttons)
        self.resize(900, 520)
        if self.tabs.currentWidget() in (self.nodes, self.prices):
            (self.nodes.table if self.tabs.currentWidget() is self.nodes else self.prices).setFocus()

    def _show_more(self) -> None:
        """Add the two pages that most scenarios do without."""
        self.design = DesignPage(self._document.model, self._original, self._selection)
        self.together = TogetherPage(self._document.model, self._original, self._selection)
        self.tabs.addTab(self.design, "&Design and terms")
        self.tabs.addTab(self.together, "&Joint SLAs and common cause")
        self.tabs.setCurrentWidget(self.design)
        self.design.nodes.setFocus()
        self.more.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Among the changes, Enter confirms a field, as it does a cell. It must not save a scenario that is half typed.
        focus = self.focusWidget()
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not (focus and self.tabs.isAncestorOf(focus)):
            super().keyPressEvent(event)

    def accept(self) -> None:
        finish_typing(self)
        model, name = self._document.model, self.name.text().strip()
        scenario = Scenario(name, self.note.toPlainText().strip(), self.optimised.isChecked())
        for page in (self.prices, self.nodes, self.design, self.together):
            if page is None:
                continue
            try:
                scenario = page.read_into(scenario)
            except InputError as error:
                self.tabs.setCurrentWidget(page)
                self.problem.warn(str(error))
                return
        scenario = scenario.replace(name=name or free_scenario_name(model, suggested_name(model, scenario)))
        try:
            label = "Add scenario" if self._replacing is None else "Edit scenario"
            self._document.edit(label, with_scenario(model, scenario, self._replacing))
        except InputError as error:
            self.problem.warn(str(error))
            return
        self.saved.emit(scenario.name)
        super().accept()
