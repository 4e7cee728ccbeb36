"""The editor of recovery that escalates."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QFormLayout

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.recovery import as_rates, as_shares, step_of
from a2thos_gui.estimates.solution import SolvedEstimate
from a2thos_gui.model.estimate import Recovery
from a2thos_gui.model.estimate.recovery import RecoveryLevel
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_proportion, parse_proportion
from a2thos_gui.text.rates import format_hours, format_rate, parse_hours, parse_rate
from a2thos_gui.ui.dialogs.estimates.editor import Editor, Snapshot
from a2thos_gui.ui.dialogs.estimates.input_table import InputColumn, InputRow
from a2thos_gui.ui.dialogs.estimates.recovery_pages import LevelsPage, OrdersPage, SweepPage
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, row, tabs_of
from a2thos_gui.ui.widgets.text import Hint

_BY_SHARES = "Level", "Mean time", "Recovers", "To last level", "To next level"
_BY_RATES = "Level", "Recovers /h", "To next /h", "To last /h", "Mean time"
_WORKED_OUT = 4


class RecoveryEditor(Editor[Recovery]):
    introduction = (
        "A failure is tried at one level of recovery after another until one ends it; the last level always does. "
        "A level that switches over is how warm and cold standby are described."
    )

    def build(self) -> None:
        form = QFormLayout()
        self.failures = self.add_field(
            form, "Failures a year", partial(parse_rate, unit="year"), lambda rate: f"{float(rate):,.6g} a year"
        )
        self.first = self.add_field(form, "Start at the first level", parse_proportion, _first_level_text)
        self.given_by = self.add_choice("Levels given by", ["mean time and shares", "rates"])
        form.addRow("Levels given by", self.given_by)
        headings = (InputColumn(title, 11, result=at == _WORKED_OUT) for at, title in enumerate(_BY_SHARES) if at)
        self.table = self.add_table("Levels", InputColumn(_BY_SHARES[0]), *headings)
        self._by_rates = False
        self.given_by.activated.connect(self._convert)
        self.note = Hint()
        earlier = make_button("Try earlier", partial(self._move, -1), icon="up")
        later = make_button("Try later", partial(self._move, 1), icon="down")
        self.levels, self.sweep, self.orders = LevelsPage(), SweepPage(), OrdersPage()
        self.orders.picked.connect(self._reorder)
        self.tabs = tabs_of("Results", {"By level": self.levels, "Sweep": self.sweep, "Order of levels": self.orders})
        inputs = column(form, self.table, row(earlier, later, None), self.note, grow=self.table)
        self.set_sides(inputs, self.tabs)
        self.setFocusProxy(self.failures)

    def read(self) -> Recovery:
        failures, first = float(self.failures.value()), self.first.value()
        lines = list(self.table.lines())
        level = _level_by_rates if self._by_rates else _level_by_shares
        levels = tuple(level(line, line is lines[-1]) for line in lines)
        return Recovery(failures_per_year=failures, first_level_share=first, levels=levels)

    def write(self, estimate: Recovery) -> None:
        self.failures.show_text(format_rate(estimate.failures_per_year, "year"))
        self.first.show_text(format_proportion(estimate.first_level_share))
        *early, last = estimate.levels
        by_rates = all(level.by_rates for level in early or [last]) and last.minutes != 0
        self._write_levels(estimate.levels, by_rates)

    def restore(self, snapshot: Snapshot) -> None:
        super().restore(snapshot)
        self._set_mode(self.given_by.currentIndex() == 1)

    def show_results(self, estimate: Recovery | None, solution: SolvedEstimate | None) -> None:
        steps = [step_of(level) for level in estimate.levels] if estimate else []
        times = [format_duration(step.minutes * 60) for step in steps]
        passing = [f"{float(step.passes) * 100:.6g}%" for step in steps[:-1]]
        self.table.show_results(_WORKED_OUT, times if self._by_rates else passing)
        for page in (self.levels, self.sweep, self.orders):
            page.follow(estimate)

    def _write_levels(self, levels: Sequence[RecoveryLevel], by_rates: bool) -> None:
        rows = [_row(as_rates(it) if by_rates else as_shares(it), it is levels[-1]) for it in levels]
        self._set_mode(by_rates)
        self.table.show_rows(rows)
        self.note.say("")

    def _set_mode(self, by_rates: bool) -> None:
        self._by_rates = by_rates
        self.given_by.setCurrentIndex(by_rates)
        self.table.grid.set_headers(_BY_RATES if by_rates else _BY_SHARES)

    def _convert(self, index: int) -> None:
        try:
            levels: Sequence[RecoveryLevel] = ()
            if any(self.table.lines()):
                estimate = self.read()
                estimate.check()
                levels = estimate.levels
            self._write_levels(levels, index == 1)
        except InputError as error:
            self._set_mode(self._by_rates)
            self.note.warn(f"The levels cannot be converted yet. {error}")
        else:
            self.edited.emit()

    def _move(self, by: int) -> None:
        self.table.commit()
        at = self.table.currentIndex()
        order = list(range(len(list(self.table.lines()))))
        if at.row() not in order[:-1] or at.row() + by not in order[:-1]:
            self.note.say("Select a level to move among the others. The last level stays last.")
            return
        order.insert(at.row() + by, order.pop(at.row()))
        self._reorder(order)
        self.table.setCurrentIndex(at.siblingAtRow(at.row() + by))

    def _reorder(self, positions: Sequence[int]) -> None:
        lines = list(self.table.lines())
        self.table.show_rows([lines[position].cells for position in positions])
        self.note.say("")
        self.edited.emit()


def _level_by_shares(line: InputRow, last: bool) -> RecoveryLevel:
    name, minutes = line.required(0, str), float(line.required(1, partial(parse_hours, unit="min")) * 60)
    recovers = line.optional(2, parse_proportion) if last else line.required(2, parse_proportion)
    if last and recovers not in (None, 1):
        raise line.fault(2, "the last level always recovers; empty this cell, or add a level below")
    return RecoveryLevel(name, minutes, None if last else recovers, line.optional(3, parse_proportion) or 0.0)


def _level_by_rates(line: InputRow, _last: bool) -> RecoveryLevel:
    name, recovers = line.required(0, str), float(line.required(1, parse_rate))
    following, last = (float(line.optional(at, parse_rate) or 0) for at in (2, 3))
    return RecoveryLevel(name, recover_per_hour=recovers, next_per_hour=following, last_per_hour=last)


def _row(level: RecoveryLevel, last: bool) -> list[str]:
    if level.minutes is None:
        cells = [format_rate(rate) for rate in (level.recover_per_hour or 0, level.next_per_hour, level.last_per_hour)]
    else:
        shares = map(format_proportion, (level.recover_share or 0, level.last_share))
        cells = [format_hours(level.minutes, "min"), *shares]
    return [level.name, *cells[: 1 if last else 3]]


def _first_level_text(share: float) -> str:
    return f"{share * 100:.8g}%; the other {100 - share * 100:.8g}% go straight to the last level"
