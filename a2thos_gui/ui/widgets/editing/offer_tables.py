"""The tables in which a node's own options and a catalogue are typed or pasted."""

from collections.abc import Callable, Hashable, Sequence
from typing import Generic

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QFormLayout, QHBoxLayout

from a2thos_gui.errors import InputError
from a2thos_gui.formats.spreadsheets import typed_offers
from a2thos_gui.formats.spreadsheets.pasted_prices import read_pasted_catalogue
from a2thos_gui.model.catalogue import Catalogue, Level, Option
from a2thos_gui.model.edits.offers import Offer
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.model.terms_wording import describe_terms, stated_downtime
from a2thos_gui.periods.frames import Frame
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import row
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.editing.fields import Field, is_downtime
from a2thos_gui.ui.widgets.editing.terms_editor import TermsDialog
from a2thos_gui.ui.widgets.editing.value_table import ValueTable
from a2thos_gui.ui.widgets.text import Hint

_Rows = Sequence[Sequence[str]]
_LEVEL_COLUMNS = typed_offers.LEVEL_COLUMNS._replace(headings=(*typed_offers.LEVEL_COLUMNS.headings, "Terms"))
_TERMS_COLUMN = len(_LEVEL_COLUMNS.headings) - 1


class _LevelTable(ValueTable, Generic[Offer]):
    """Levels, whose terms are in no cell that can be typed in and so must outlast whatever is done to the cells."""

    def __init__(self, name: str, columns: typed_offers.OfferColumns) -> None:
        super().__init__(name, columns, self._read_with_terms, self._rows_of)
        self._offers: tuple[Offer, ...] = ()
        self._frame = Frame.MONTH
        self._inherited: Terms | None = None
        self._remembered: dict[tuple[Hashable, str], Terms | None] = {}
        """The terms that each level last had, for a row that is cut and then pasted back."""
        self._pasted: dict[str, Terms] = {}
        self.terms_remark = ""
        """What to say beside the terms that are being typed, such as whose own terms they come before."""
        self.terms = make_button("Terms of this level…", self._edit_terms)
        self.terms.setToolTip("The small print of the level in the current row")
        self.table.selectionModel().currentChanged.connect(self._echo)

    def _read_rows(self, rows: _Rows) -> tuple[Offer, ...]:
        raise NotImplementedError

    def _rows_of(self, offers: tuple[Offer, ...]) -> list[list[str]]:
        raise NotImplementedError

    def _read_with_terms(self, rows: _Rows) -> tuple[Offer, ...]:
        present = {offer.name for offer in self._offers}

        def terms_of(offer: Offer) -> Terms | None:
            earlier = None if offer.name in present else self._remembered.get((self._subject, offer.name))
            return self._pasted.get(offer.name) or offer.terms or earlier

        offers = tuple(offer.replace(terms=terms_of(offer)) for offer in self._read_rows(rows))
        # A cell's downtime is read as a share of all hours, which of fewer hours would allow less than was typed.
        limited = {it.name for it in offers if (it.terms or self._inherited or NO_TERMS).covered_hours}
        written = {cells[1] for cells in self._applied}
        for number, (name, figure, *_) in enumerate(rows):
            if name in limited and figure not in written and is_downtime(figure):
                raise typed_offers.CellError("this level covers only some hours, so type a percentage", number, 1)
        return offers

    def _hold(self, offers: tuple[Offer, ...]) -> None:
        self._offers = offers
        self._remembered |= {(self._subject, offer.name): offer.terms for offer in offers}

    def _paste_offers(self, offers: tuple[Offer, ...]) -> None:
        self._pasted = {offer.name: offer.terms for offer in offers if offer.terms is not None}
        self.paste_rows(self._rows_of(offers))
        self._pasted = {}

    @property
    def _current(self) -> Offer | None:
        """The level that the current row belongs to."""
        by_name = {offer.name: offer for offer in self._offers}
        above = self.table.grid.cells[: max(self.table.currentIndex().row(), 0) + 1]
        return by_name.get(next((cells[0] for cells in reversed(above) if cells[0]), ""))

    def _echo(self) -> None:
        offer = self._current
        self.terms.setEnabled(offer is not None)
        if offer is not None and not self.unfinished:
            terms = offer.terms or self._inherited
            small_print = describe_terms(terms, self._frame)
            sentence = f"{offer.name} may fail for {stated_downtime(offer.availability, self._frame, terms)}."
            self.hint.say(f"{sentence} Terms: {small_print}." if small_print else sentence)

    def _edit_terms(self) -> None:
        self.table.commit()
        if (offer := self._current) is None:
            return

        def take(terms: Terms | None) -> None:
            offers = tuple(it.replace(terms=terms) if it.name == offer.name else it for it in self._offers)
            self.reshow(offers)
            self._accept(offers)

        TermsDialog(
            self.window(),
            offer.name,
            offer.terms,
            self._frame,
            take,
            inherited=self._inherited,
            remark=self.terms_remark,
        ).open()


class OptionTable(_LevelTable[Option]):
    """`edited` gives a tuple of `Option`."""

    def __init__(self) -> None:
        super().__init__("Options", typed_offers.OPTION_COLUMNS)
        self.table.take_paste = lambda block: _paste_price_list(block, self._frame, self._take_pasted, self.hint)
        self.column.addLayout(row(self.terms, None))

    def set_options(
        self, options: tuple[Option, ...], frame: Frame, subject: Hashable = None, inherited: Terms | None = None
    ) -> None:
        """`subject` says whose they are, so that unfinished rows wait for it. `inherited` are the node's own terms."""
        # A warning about what was pasted must outlast the refresh that comes with the next results.
        keeps_warning = self.hint.warning and (options, subject) == (self._offers, self._subject)
        self._offers, self._frame, self._inherited = options, frame, inherited
        self.show_value(options, subject)
        self._hold(options)
        if not keeps_warning:
            self._echo()

    def options(self) -> tuple[Option, ...]:
        return tuple(self.value())

    def _read_rows(self, rows: _Rows) -> tuple[Option, ...]:
        return typed_offers.read_options(rows, self._frame, self._offers)

    def _rows_of(self, offers: tuple[Option, ...]) -> list[list[str]]:
        return typed_offers.option_rows(offers, self._frame)

    def _accept(self, value: tuple[Option, ...]) -> None:
        self._hold(value)
        self._echo()
        self.edited.emit(value)

    def _echo(self) -> None:
        super()._echo()
        self.terms.setVisible(bool(self._offers))
        if not self._offers and not self.unfinished:
            self.hint.say("Type each level on offer, or paste them from a spreadsheet.")

    def _take_pasted(self, catalogue: Catalogue) -> None:
        if any(len(level.prices) > 1 for level in catalogue.levels):
            raise InputError("quantity discounts need a catalogue, which several nodes can buy from")
        self._paste_offers(
            tuple(
                Option(it.name, it.availability, it.unit_price(), it.terms or catalogue.terms)
                for it in catalogue.levels
            )
        )


class CatalogueTable(_LevelTable[Level]):
    """A catalogue's levels and tiers, with its terms, time frame and shared discount. `edited` gives a `Catalogue`."""

    def __init__(self) -> None:
        super().__init__("Levels", _LEVEL_COLUMNS)
        self._catalogue = Catalogue(())
        self._period = Frame.MONTH
        self.table.take_paste = self._paste
        self.table.grid.right_aligned = range(_LEVEL_COLUMNS.figure, _TERMS_COLUMN)
        self.table.doubleClicked.connect(self._open_cell)
        self.all_terms = make_button("Terms of the catalogue…", self._edit_all_terms)
        self.all_terms.setToolTip("The small print of every level that has none of its own")
        self.frame_box = ChoiceBox("Time frame of the figures")
        self.frame_box.chosen.connect(lambda frame: self._change(per=frame))
        self.pool = Field("Shared discount")
        self.pool.edit.setPlaceholderText("none, or a name")
        self.pool.setToolTip("Catalogues with the same name here count their same-named levels together for discounts")
        self.pool.entered.connect(lambda pool: self._change(pool=pool or None))
        settings = QHBoxLayout()
        settings.setSpacing(16)
        for label, widget in (("&Figures are for", self.frame_box), ("&Shared discount", self.pool)):
            form = QFormLayout()
            form.addRow(label, widget)
            settings.addLayout(form, 1)
        self.column.addLayout(row(self.terms, self.all_terms, None))
        self.column.addLayout(settings)

    def set_catalogue(self, catalogue: Catalogue | None, period: Frame, subject: Hashable = None) -> None:
        """None is a catalogue that has no level yet. Unfinished rows wait for their own `subject`."""
        self._period = period
        self._take_catalogue(self._catalogue if catalogue is None and not self._offers else catalogue or Catalogue(()))
        self.frame_box.show_frames(self._catalogue.per, f"the model's period (a {period})")
        self.pool.set_text(self._catalogue.pool or "")
        self.show_value(self._offers, subject)
        self._hold(self._offers)
        self._echo()

    def catalogue(self) -> Catalogue:
        self.pool.commit()
        return self._catalogue.replace(levels=self.value())

    def _take_catalogue(self, catalogue: Catalogue) -> None:
        self._catalogue, self._offers = catalogue, catalogue.levels
        self._frame, self._inherited = catalogue.per or self._period, catalogue.terms
        self.table.setColumnHidden(_TERMS_COLUMN, not any(it.terms or catalogue.terms for it in catalogue.levels))

    def _read_rows(self, rows: _Rows) -> tuple[Level, ...]:
        return typed_offers.read_levels(rows, self._frame, self._offers)

    def _rows_of(self, offers: tuple[Level, ...]) -> list[list[str]]:
        shared = "the catalogue's" if self._inherited else ""
        terms = {
            it.name: shared if it.terms is None else describe_terms(it.terms, self._frame) or "none" for it in offers
        }
        levels = [it.replace(terms=it.terms or self._inherited) for it in offers]
        return [[*cells, terms.get(cells[0], "")] for cells in typed_offers.level_rows(levels, self._frame)]

    def _accept(self, value: tuple[Level, ...]) -> None:
        self._change(levels=value)

    def _change(self, **changes: object) -> None:
        self._take_catalogue(self._catalogue.replace(**changes))
        self._hold(self._offers)
        self.reshow(self._offers)
        self._echo()
        if self._offers:
            self.edited.emit(self._catalogue)

    def _open_cell(self, index: QModelIndex) -> None:
        if index.column() == _TERMS_COLUMN:
            self._edit_terms()

    def _edit_all_terms(self) -> None:
        def take(terms: Terms | None) -> None:
            self._change(terms=terms)

        self.table.commit()
        remark = f"They hold at each level that has no terms of its own. {self.terms_remark}"
        TermsDialog(self.window(), "the catalogue", self._inherited, self._frame, take, remark=remark.strip()).open()

    def _take_pasted(self, catalogue: Catalogue) -> None:
        pool, terms = catalogue.pool or self._catalogue.pool, catalogue.terms or self._catalogue.terms
        self._take_catalogue(self._catalogue.replace(pool=pool, terms=terms))
        self.pool.set_text(pool or "")
        self._paste_offers(catalogue.levels)

    def _paste(self, block: list[list[str]]) -> bool:
        if _paste_price_list(block, self._frame, self._take_pasted, self.hint):
            return True
        at = self.table.currentIndex()
        # Level, availability and price, with no quantities: no list of tiers could start above quantity 1.
        if at.column() > 0 or {len(cells) for cells in block} != {3} or block[0][2] in ("", "1"):
            return False
        rows, top = self.table.rows(), max(at.row(), 0)
        rows[top : top + len(block)] = [[name, figure, "", price] for name, figure, price in block]
        self.paste_rows(rows)
        return True


def _paste_price_list(block: list[list[str]], frame: Frame, take: Callable[[Catalogue], None], hint: Hint) -> bool:
    """Whether the cells have headings. If so, `take` gets their catalogue, or the hint says why it does not."""
    try:
        if (pasted := read_pasted_catalogue(block, frame)) is None:
            return False
        catalogue, warnings = pasted
        take(catalogue)
        if warnings:
            hint.warn(f"Pasted, but check it: {'; '.join(warnings)}.")
    except InputError as error:
        hint.warn(f"Nothing was pasted: {error.cause}{f' ({error.place})' if error.place else ''}.")
    return True
