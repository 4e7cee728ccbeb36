"""The rows for what a node can be bought at: its price list, today's level, and what the optimiser may take."""

from enum import Enum, auto

from PySide6.QtCore import QObject, QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from a2thos_gui.model.catalogue import Option
from a2thos_gui.model.edits import offers
from a2thos_gui.model.edits.nodes import as_buyer
from a2thos_gui.model.figures import levels_of, offer_frame
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.scenarios import offers_of
from a2thos_gui.model.terms import Terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.prices import format_price
from a2thos_gui.ui.dialogs.model.catalogues import CatalogueDialog
from a2thos_gui.ui.panels.inspector.inspected_nodes import InspectedNodes
from a2thos_gui.ui.widgets.actions import edit_button
from a2thos_gui.ui.widgets.editing.choice_box import SEVERAL, ChoiceBox, common
from a2thos_gui.ui.widgets.editing.form import Form
from a2thos_gui.ui.widgets.editing.offer_tables import OptionTable

_MOST_ROWS = 6


class _SupplierKind(Enum):
    NOBODY = auto()
    OPTIONS = auto()
    NEW_CATALOGUE = auto()


class SupplierRows(QObject):
    def __init__(self, inspected: InspectedNodes, form: Form) -> None:
        super().__init__(form)
        self._inspected = inspected
        self._form = form
        self._starting_options: tuple[str, ...] = ()
        """The nodes for which an option table has been asked for, and has no row yet."""
        self._offers: dict[str, str] = {}
        self.source = ChoiceBox("Price list")
        self.source.setMinimumContentsLength(3)
        self.source.chosen.connect(self._set_source)
        self._edit_catalogue = edit_button("Edit the catalogue", self._open_catalogue)
        self.options = OptionTable()
        self.options.table.fit_height(_MOST_ROWS)
        self.options.edited.connect(self._set_options)
        self.today = ChoiceBox("Today's level")
        self.today.chosen.connect(self._sign)
        self.pin = ChoiceBox("Pin to a level")
        self.pin.chosen.connect(self._set_pin)
        self.allowed = QListWidget()
        self.allowed.setAccessibleName("Levels that the optimiser may take")
        self.allowed.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.allowed.setToolTip("Untick a level to rule it out")
        self.allowed.itemChanged.connect(self._set_allowed)
        form.add("Price list", self.source, self._edit_catalogue)
        form.add(None, self.options)
        form.add("Today", self.today)
        form.add("Optimiser", self.pin)
        form.add(None, self.allowed)

    def forget_drafts(self) -> None:
        self._starting_options = ()
        self.options.forget_drafts()

    def refresh(self, model: Model, nodes: list[Node]) -> None:
        options = common(node.options for node in nodes)
        frame = common(as_buyer(node).per or model.period for node in nodes)
        own_terms = common(node.terms for node in nodes)
        self.options.set_options(
            options if isinstance(options, tuple) else (),
            frame if isinstance(frame, Frame) else model.period,
            self._inspected.ids,
            own_terms if isinstance(own_terms, Terms) else None,
        )
        if options is SEVERAL and not self.options.unfinished:
            self.options.hint.say("Their price lists differ. One typed here replaces all but their terms.")
        source = common(
            node.catalogue or (_SupplierKind.OPTIONS if node.options else _SupplierKind.NOBODY) for node in nodes
        )
        if self._starting_options == self._inspected.ids or self.options.unfinished:
            source = _SupplierKind.OPTIONS
        choices = [
            ("No price list", _SupplierKind.NOBODY),
            ("Its own price list", _SupplierKind.OPTIONS),
            *((f"{name} (catalogue)", name) for name in model.catalogues),
            ("A new catalogue…", _SupplierKind.NEW_CATALOGUE),
        ]
        self.source.show_choices(choices, source)
        self._edit_catalogue.setVisible(isinstance(source, str))
        self._form.show_row(self.options, source is _SupplierKind.OPTIONS)
        self._offers = _shared_offers(model, nodes)
        pinned = common(node.pinned for node in nodes)
        self._form.show_row(self.today, bool(self._offers))
        self._form.show_row(self.pin, bool(self._offers))
        self._form.show_row(self.allowed, bool(self._offers) and pinned in (None, SEVERAL))
        if self._offers:
            held = offers.todays_offers(model, {node.id for node in nodes})
            today = common(held.get(node.id) for node in nodes)
            self.today.setPlaceholderText("Several" if today is SEVERAL else "none of these levels")
            self.today.show_choices([(label, name) for name, label in self._offers.items()], today)
            pins = [(f"must take {name}", name) for name in self._offers]
            self.pin.show_choices([("any ticked level", None), *pins], pinned)
            self._show_allowed(nodes)

    def _show_allowed(self, nodes: list[Node]) -> None:
        with QSignalBlocker(self.allowed):
            # The items are kept, because this runs while one of them is being ticked.
            while self.allowed.count() > len(self._offers):
                self.allowed.takeItem(self.allowed.count() - 1)
            self.allowed.addItems([""] * (len(self._offers) - self.allowed.count()))
            for row, (name, label) in enumerate(self._offers.items()):
                excluded = common(name in node.excluded for node in nodes)
                state = Qt.CheckState.Unchecked if excluded else Qt.CheckState.Checked
                self.allowed.item(row).setText(label)
                self.allowed.item(row).setCheckState(Qt.CheckState.PartiallyChecked if excluded is SEVERAL else state)
        rows = min(len(self._offers), _MOST_ROWS)
        self.allowed.setFixedHeight(rows * self.allowed.sizeHintForRow(0) + 2 * self.allowed.frameWidth())

    def _set_source(self, source: _SupplierKind | str) -> None:
        inspected = self._inspected
        self._starting_options = inspected.ids if source is _SupplierKind.OPTIONS else ()
        if source is _SupplierKind.NEW_CATALOGUE:
            CatalogueDialog(self.source.window(), inspected.workspace, buyers=inspected.ids).open()
        elif source is not _SupplierKind.OPTIONS:
            self.options.drop_draft()
            name = source if isinstance(source, str) else None
            inspected.edit("Set the price list of", lambda model, ids: offers.set_supplier(model, ids, name))
        self.refresh(inspected.model, inspected.nodes)

    def _open_catalogue(self) -> None:
        CatalogueDialog(self.source.window(), self._inspected.workspace, self._inspected.nodes[0].catalogue).open()

    def _set_options(self, options: tuple[Option, ...]) -> None:
        self._starting_options = () if options else self._inspected.ids
        self._inspected.edit("Edit the price list of", lambda model, ids: offers.set_options(model, ids, options))

    def _sign(self, offer: str) -> None:
        self._inspected.edit("Set today's level of", lambda model, ids: offers.sign(model, ids, offer))

    def _set_pin(self, offer: str | None) -> None:
        self._inspected.edit_each("Unpin" if offer is None else "Pin", lambda it: offers.with_pin(it, offer))

    def _set_allowed(self, item: QListWidgetItem) -> None:
        offer = list(self._offers)[self.allowed.row(item)]
        excluded = item.checkState() is Qt.CheckState.Unchecked
        what = f"{'Rule out' if excluded else 'Allow'} {offer} for"
        self._inspected.edit_each(what, lambda node: offers.with_exclusion(node, offer, excluded))


def _shared_offers(model: Model, nodes: list[Node]) -> dict[str, str]:
    """Name → label, for each level and bundle that all of these nodes could take."""
    if not all(node.outsourced for node in nodes):
        return {}
    bundled = {node_id for bundle in model.bundles for node_id in bundle.availability}
    unlike = {(node.catalogue, node.options, node.id in bundled and node.id): node for node in nodes}
    first, *others = (_offer_labels(model, node) for node in unlike.values())
    return {
        name: label if all(other[name] == label for other in others) else name
        for name, label in first.items()
        if all(name in other for other in others)
    }


def _offer_labels(model: Model, node: Node) -> dict[str, str]:
    prices = {level.name: format_price(level.unit_price(), model.currency) for level in levels_of(model, node)}
    frame = offer_frame(model, node)
    per = "" if frame is model.period else f" a {frame}"
    return {
        name: f"{name} · {format_percent(pick.availability)}{per} · {prices.get(name, 'bundle')}"
        for name, pick in offers_of(model, node).items()
    }
