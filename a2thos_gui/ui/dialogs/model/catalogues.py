"""The editor of the suppliers' price lists."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QFormLayout, QListWidget, QToolButton, QWidget

from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError
from a2thos_gui.model.catalogue import Catalogue
from a2thos_gui.model.edits import offers
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.graph import Model
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.dialogs.model.editor import EditorDialog
from a2thos_gui.ui.widgets.actions import make_action
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.editing.fields import Field, finish_typing
from a2thos_gui.ui.widgets.editing.offer_tables import CatalogueTable
from a2thos_gui.ui.widgets.text import Hint

_INTRODUCTION = (
    "A catalogue is a supplier's price list, which several nodes can buy from. Type it in, or paste it from a "
    "spreadsheet with or without its headings. For a quantity discount, add a row under the level with only the "
    "quantity and the price."
)


class CatalogueDialog(EditorDialog):
    """The list of catalogues, beside the table of the selected one."""

    def __init__(
        self, parent: QWidget, workspace: Workspace, name: str | None = None, buyers: tuple[str, ...] = ()
    ) -> None:
        """Starts on the catalogue called `name`. With `buyers` it starts on a new one, which they will buy from."""
        super().__init__(parent, workspace, "Catalogues", _INTRODUCTION)
        self.resize(940, 520)
        self._buyers = buyers
        self._new: list[str] = []
        """Catalogues that are not in the model, because they have no level yet."""
        self._name = name or ""
        self.names = QListWidget()
        self.names.setAccessibleName("Catalogues")
        self.names.setFixedWidth(180)
        self.names.currentTextChanged.connect(self._switch)
        self.name = Field("Name of the catalogue", self._read_name)
        self.name.entered.connect(self._rename)
        self._used_by = Hint()
        self.table = CatalogueTable()
        self.table.edited.connect(self._edit)
        self._detail = QWidget()
        self._copy = make_action(self, "Duplicate the catalogue", self._duplicate, icon="duplicate")
        self._lay_out()
        if buyers or not workspace.model.catalogues:
            self._add()
        self.follow_model(self._show, self.name if self._new else self.table)

    def _lay_out(self) -> None:
        buttons = row()
        add = make_action(self, "New catalogue", self._add, shortcut="Ctrl+N", icon="add")
        for action in (add, self._copy, make_action(self, "Delete the catalogue", self._delete, icon="delete")):
            button = QToolButton()
            button.setAccessibleName(action.text())
            button.setDefaultAction(action)
            buttons.addWidget(button)
        buttons.addStretch()
        form = QFormLayout()
        form.addRow("&Name", self.name)
        self._detail.setLayout(column(form, self.table, self._used_by, grow=self.table))
        self.body.addLayout(row(column(self.names, buttons), self._detail, grow=self._detail, spacing=14))

    def _all_names(self) -> list[str]:
        return list(dict.fromkeys([*self.workspace.model.catalogues, *self._new]))

    def _show(self) -> None:
        model, names = self.workspace.model, self._all_names()
        if self._name not in names:
            self._name = names[min(max(self.names.currentRow(), 0), len(names) - 1)] if names else ""
        with QSignalBlocker(self.names):
            if names != [self.names.item(at).text() for at in range(self.names.count())]:
                self.names.clear()
                self.names.addItems(names)
            self.names.setCurrentRow(names.index(self._name) if names else -1)
        self._detail.setEnabled(bool(names))
        self._copy.setEnabled(self._name in model.catalogues)
        self.name.set_text(self._name)
        self.table.set_catalogue(model.catalogues.get(self._name), model.period, self._name)
        with_own = [it for it in offers.buyers_of(model, self._name) if model.nodes[it].terms is not None]
        self.table.terms_remark = f"They come before the own terms of {listed(with_own)}." if with_own else ""
        if buyers := offers.buyers_of(model, self._name) or list(self._buyers * (self._name in self._new)):
            self._used_by.say(f"Supplies {listed(buyers, 8)}.")
        else:
            self._used_by.say("No node buys from it yet. Select nodes, and choose it as Price list in the inspector.")

    def _switch(self, name: str) -> None:
        leaving = self._name
        finish_typing(self)
        self.name.revert()
        if name != leaving:
            self._name = name
        self._show()

    def _read_name(self, text: str) -> tuple[object, str]:
        if not (name := text.strip()):
            raise InputError("a catalogue needs a name")
        if name != self._name and name in self._all_names():
            raise InputError(f'another catalogue is already called "{name}"')
        return name, ""

    def _rename(self, new: str) -> None:
        old, self._name = self._name, new
        self.table.rename_subject(new)
        if old in self._new:
            self._new[self._new.index(old)] = new
        else:
            self.workspace.try_edit("Rename catalogue", lambda model: offers.rename_catalogue(model, old, new))
        self._show()

    def _edit(self, catalogue: Catalogue) -> None:
        name, is_new = self._name, self._name in self._new
        buyers = self._buyers if is_new else ()
        if is_new:
            self._new.remove(name)
            self._buyers = ()

        def change(model: Model) -> Model:
            return offers.set_supplier(offers.set_catalogue(model, name, catalogue), buyers, name)

        if not self.workspace.try_edit(f"{'Add' if is_new else 'Edit'} catalogue {name}", change):
            self._show()

    def _add(self) -> None:
        finish_typing(self)
        self._new.append(fresh_name("Catalogue 1", self._all_names()))
        self._switch(self._new[-1])
        self.name.setFocus()
        self.name.edit.selectAll()

    def _duplicate(self) -> None:
        finish_typing(self)
        catalogue = self.workspace.model.catalogues[self._name]
        name = self._name = fresh_name(self._name, self._all_names())
        self.workspace.try_edit("Duplicate catalogue", lambda it: offers.set_catalogue(it, name, catalogue))

    def _delete(self) -> None:
        name = self._name
        self.name.revert()
        self.table.drop_draft()
        if name in self._new:
            self._new.remove(name)
            self._show()
        elif name:
            self.workspace.try_edit(f"Delete catalogue {name}", lambda it: offers.delete_catalogue(it, name))
