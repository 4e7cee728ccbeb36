"""The catalogues and option tables as a scenario has them."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QListWidget, QStackedWidget, QWidget

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Model, Scenario
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.editing.offer_tables import CatalogueTable, OptionTable
from a2thos_gui.ui.widgets.text import plain_label


class _PriceSource(NamedTuple):
    name: str
    is_catalogue: bool


class PricesPage(QWidget):
    """Each price list gets a table of its own when it is first shown, so that what was typed there stays."""

    def __init__(self, model: Model, scenario: Scenario, selection: Sequence[str]) -> None:
        super().__init__()
        self._model, self._scenario = model, scenario
        self._sources = [_PriceSource(name, True) for name in model.catalogues]
        self._sources += [
            _PriceSource(it.id, False) for it in model.nodes.values() if it.options or it.id in scenario.options
        ]
        self._tables: dict[_PriceSource, CatalogueTable | OptionTable] = {}
        self._stack = QStackedWidget()
        self.lists = QListWidget()
        self.lists.setAccessibleName("Price list")
        self.lists.setUniformItemSizes(True)
        self.lists.setFixedWidth(170)
        self.lists.addItems([source.name for source in self._sources])
        self.reset = make_button("Reset this list", self._reset)
        self.reset.setEnabled(bool(self._sources))
        hint = "To offer another level, type it in the empty row. You can also change prices. The model keeps its own."
        none = "The model has no price list yet. Give a part one in the inspector, and it can be varied here."
        body = row(column(self.lists, self.reset), self._stack, grow=self._stack)
        fill(self, column(plain_label(hint if self._sources else none, muted=True), body, grow=body))
        changed = [
            it for it in self._sources if it.name in (scenario.catalogues if it.is_catalogue else scenario.options)
        ]
        for number, source in enumerate(self._sources):
            self._mark(number, source in changed)
        bought = [
            _PriceSource(it.catalogue or it.id, bool(it.catalogue)) for it in map(model.nodes.__getitem__, selection)
        ]
        self.lists.currentRowChanged.connect(self._show)
        if first := next((it for it in (*changed, *bought, *self._sources) if it in self._sources), None):
            self.lists.setCurrentRow(self._sources.index(first))

    @property
    def table(self) -> CatalogueTable | OptionTable:
        return self._tables[self._sources[self.lists.currentRow()]]

    def read_into(self, scenario: Scenario) -> Scenario:
        """The scenario with those price lists that are not as in the model. Raises `InputError`, showing the list."""
        catalogues, options = dict(self._scenario.catalogues), dict(self._scenario.options)
        for source, table in self._tables.items():
            try:
                if isinstance(table, CatalogueTable):
                    catalogues[source.name] = table.catalogue()
                else:
                    options[source.name] = table.options()
            except InputError as error:
                self.lists.setCurrentRow(self._sources.index(source))
                place = f'catalogue "{source.name}"' if source.is_catalogue else node_place(source.name)
                raise InputError(str(error), place) from error
        return scenario.replace(
            catalogues={name: it for name, it in catalogues.items() if it != self._model.catalogues[name]},
            options={name: it for name, it in options.items() if it != self._model.nodes[name].options},
        )

    def _show(self, number: int) -> None:
        source = self._sources[number]
        if source not in self._tables:
            table = self._tables[source] = self._new_table(source)
            self._stack.addWidget(table)
            grid = table.table.grid
            table.table.setCurrentIndex(grid.index(grid.rowCount() - 1, 0))
            table.edited.connect(self._mark_current)
        self._stack.setCurrentWidget(self._tables[source])
        self.setFocusProxy(self._tables[source].table)

    def _new_table(self, source: _PriceSource) -> CatalogueTable | OptionTable:
        model, scenario, name = self._model, self._scenario, source.name
        if source.is_catalogue:
            levels = CatalogueTable()
            levels.set_catalogue(scenario.catalogues.get(name, model.catalogues[name]), model.period)
            return levels
        node, options = model.nodes[name], OptionTable()
        options.set_options(scenario.options.get(name, node.options), offer_frame(model, node.replace(catalogue=None)))
        return options

    def _reset(self) -> None:
        number = self.lists.currentRow()
        source = self._sources[number]
        kind = "catalogues" if source.is_catalogue else "options"
        others = {name: it for name, it in getattr(self._scenario, kind).items() if name != source.name}
        self._scenario = self._scenario.replace(**{kind: others})
        self._tables.pop(source).deleteLater()
        self._show(number)
        self._mark(number, False)

    def _mark_current(self) -> None:
        self._mark(self.lists.currentRow(), True)

    def _mark(self, number: int, changed: bool) -> None:
        self.lists.item(number).setText(self._sources[number].name + (" (changed)" if changed else ""))
