"""The tables in which a node's own options and a catalogue are typed or pasted."""

from collections.abc import Callable, Hashable

from PySide6.QtWidgets import QFormLayout, QHBoxLayout

from a2thos_gui.errors import InputError
from a2thos_gui.formats.spreadsheets import typed_offers
from a2thos_gui.formats.spreadsheets.pasted_prices import read_pasted_catalogue
from a2thos_gui.model.catalogue import Catalogue, Level, Option
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_downtime
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.editing.fields import Field
from a2thos_gui.ui.widgets.editing.value_table import ValueTable
from a2thos_gui.ui.widgets.text import Hint


class OptionTable(ValueTable):
    """`edited` gives a tuple of `Option`."""

    def __init__(self) -> None:
        super().__init__(
            "Options",
            typed_offers.OPTION_COLUMNS,
            lambda rows: typed_offers.read_options(rows, self._frame, self._options),
            lambda options: typed_offers.option_rows(options, self._frame),
        )
        self._options: tuple[Option, ...] = ()
        self._frame = Frame.MONTH
        self.table.take_paste = lambda block: _paste_price_list(block, self._frame, self._take_pasted, self.hint)
        self.table.selectionModel().currentChanged.connect(self._echo)

    def set_options(self, options: tuple[Option, ...], frame: Frame, subject: Hashable = None) -> None:
        """`subject` says whose they are, so that unfinished rows wait for their own node."""
        self._options, self._frame = options, frame
        self.show_value(options, subject)
        self._echo()

    def options(self) -> tuple[Option, ...]:
        return tuple(self.value())

    def _accept(self, value: tuple[Option, ...]) -> None:
        self._options = value
        self._echo()
        self.edited.emit(value)

    def _echo(self) -> None:
        if self.unfinished:
            return
        if not self._options:
            self.hint.say("Type each level on offer, or paste them from a spreadsheet.")
        else:
            option = self._options[min(max(self.table.currentIndex().row(), 0), len(self._options) - 1)]
            self.hint.say(f"{option.name} may be down {format_downtime(option.availability, self._frame)}")

    def _take_pasted(self, catalogue: Catalogue) -> None:
        if any(len(level.prices) > 1 for level in catalogue.levels):
            raise InputError("quantity discounts need a catalogue, which several nodes can buy from")
        options = [Option(level.name, level.availability, level.unit_price()) for level in catalogue.levels]
        self.paste_rows(typed_offers.option_rows(options, self._frame))


class CatalogueTable(ValueTable):
    """A catalogue's levels and quantity tiers, with its time frame and pool. `edited` gives a `Catalogue`."""

    def __init__(self) -> None:
        super().__init__(
            "Levels",
            typed_offers.LEVEL_COLUMNS,
            lambda rows: typed_offers.read_levels(rows, self._frame, self._catalogue.levels),
            lambda levels: typed_offers.level_rows(levels, self._frame),
        )
        self._catalogue = Catalogue(())
        self._period = Frame.MONTH
        self.table.take_paste = self._paste
        self.frame_box = ChoiceBox("Time frame of the figures")
        self.frame_box.chosen.connect(lambda frame: self._change(per=frame))
        self.pool = Field("Pool")
        self.pool.edit.setPlaceholderText("none")
        self.pool.setToolTip("Catalogues with the same pool count their same-named levels together for discounts")
        self.pool.entered.connect(lambda pool: self._change(pool=pool or None))
        row = QHBoxLayout()
        row.setSpacing(16)
        for label, widget in (("&Figures are for", self.frame_box), ("Discount &pool", self.pool)):
            form = QFormLayout()
            form.addRow(label, widget)
            row.addLayout(form, 1)
        self.column.addLayout(row)

    def set_catalogue(self, catalogue: Catalogue | None, period: Frame, subject: Hashable = None) -> None:
        """None is a catalogue that has no level yet. Unfinished rows wait for their own `subject`."""
        if catalogue is not None or self._catalogue.levels:
            self._catalogue = catalogue or Catalogue(())
        self._period = period
        self.frame_box.show_frames(self._catalogue.per, f"the model's period (a {period})")
        self.pool.set_text(self._catalogue.pool or "")
        self.show_value(self._catalogue.levels, subject)

    def catalogue(self) -> Catalogue:
        self.pool.commit()
        return self._catalogue.replace(levels=self.value())

    @property
    def _frame(self) -> Frame:
        return self._catalogue.per or self._period

    def _accept(self, value: tuple[Level, ...]) -> None:
        self._change(levels=value)

    def _change(self, **changes: object) -> None:
        self._catalogue = self._catalogue.replace(**changes)
        self.reshow(self._catalogue.levels)
        if self._catalogue.levels:
            self.edited.emit(self._catalogue)

    def _take_pasted(self, catalogue: Catalogue) -> None:
        if catalogue.pool is not None:
            self._catalogue = self._catalogue.replace(pool=catalogue.pool)
            self.pool.set_text(catalogue.pool)
        self.paste_rows(typed_offers.level_rows(catalogue.levels, self._frame))

    def _paste(self, block: list[list[str]]) -> bool:
        if _paste_price_list(block, self._frame, self._take_pasted, self.hint):
            return True
        at = self.table.currentIndex()
        # Level, availability and price, with no quantities: no list of tiers could start above quantity 1.
        if at.column() > 0 or {len(row) for row in block} != {3} or block[0][2] in ("", "1"):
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
