"""What a recovery comes to: by level, as one input is swept, and with its levels in other orders."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.recovery import YEAR_MINUTES, breakdown
from a2thos_gui.estimates.recovery_studies import Input, Unit, inputs_of, orders, sweep
from a2thos_gui.model.estimate import Recovery
from a2thos_gui.reporting.table import BLANK, Cell, Column, ColumnKind, Table, share_cell
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_proportion, parse_proportion
from a2thos_gui.text.numbers import format_number
from a2thos_gui.text.rates import parse_hours, parse_rate
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, fill, row
from a2thos_gui.ui.widgets.charts import Axis, Bar, BarChart, Guide, LineChart, Point, Series
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import Hint, plain_label

_METHODS = "Segregated failures", "Markov chain"
_MINUTES = Column("Min a year", ColumnKind.NUMBER, "Downtime in minutes a year, as rate × time")
_MARKOV = Column("Markov", ColumnKind.NUMBER, "The same by a Markov chain, in which a skipped level takes no time")
_PARSERS: dict[Unit, Callable[[str], float | Fraction]] = {
    "a year": partial(parse_rate, unit="year"),
    "an hour": parse_rate,
    "min": lambda text: parse_hours(text, "min") * 60,
    "share": parse_proportion,
}


class _RecoveryPage(QWidget):
    """It is dimmed while the inputs cannot be read, and does no work while it is hidden."""

    def __init__(self) -> None:
        super().__init__()
        self._recovery: Recovery | None = None

    def follow(self, recovery: Recovery | None) -> None:
        self._recovery = recovery
        self.setEnabled(recovery is not None)
        if self.isVisible():
            self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self._recovery is not None:
            self._show(self._recovery)

    def _show(self, recovery: Recovery) -> None:
        raise NotImplementedError


class LevelsPage(_RecoveryPage):
    """The downtime that each level of recovery accounts for."""

    def __init__(self) -> None:
        super().__init__()
        self.table = ResultsTable("Downtime by level", sortable=False)
        self.chart = BarChart("Chart of the downtime by level")
        self.note = Hint()
        fill(self, column(self.table, self.chart, self.note))

    def _show(self, recovery: Recovery) -> None:
        result = breakdown(recovery)
        rows, bars = [], []
        for kind, markov in zip(result.types, result.markov_minutes_by_type, strict=True):
            minutes = _minutes_cell(kind.minutes_a_year), _minutes_cell(markov)
            each = Cell(format_duration(kind.minutes_each * 60), kind.minutes_each)
            rows.append((Cell(kind.level), _rate_cell(kind.per_year), each, *minutes))
            bars += [Bar(kind.level, float(it.value or 0), f"{it.text} min", at) for at, it in enumerate(minutes)]
        failures = _rate_cell(sum((kind.per_year for kind in result.types), Fraction(0)))
        total = Cell("Total"), failures, BLANK, _minutes_cell(result.minutes), _minutes_cell(result.markov_minutes)
        columns = (
            Column("Ended by"),
            Column("Failures a year", ColumnKind.NUMBER),
            Column("Each takes", ColumnKind.NUMBER),
        )
        self.table.set_table(Table("Downtime by level", (*columns, _MINUTES, _MARKOV), rows, total))
        # Past a handful of levels, two bars for each would not fit the dialog.
        self.chart.set_bars(*((bars, _METHODS) if len(rows) <= 6 else (bars[::2], _METHODS[:1])))
        self.note.say(
            "The node takes the higher total, which also charges the levels that a failure skips. Allowing that a part "
            f"cannot fail while it is down makes that {_minutes_cell(result.exact_form_minutes).text} min."
        )


class SweepPage(_RecoveryPage):
    """The downtime as one input runs through a range."""

    def __init__(self) -> None:
        super().__init__()
        self._chosen = 0
        self.input = ChoiceBox("Input to sweep")
        self.input.chosen.connect(self._choose)
        self.low, self.high = QLineEdit(), QLineEdit()
        for field, name in ((self.low, "Sweep from"), (self.high, "Sweep to")):
            field.setAccessibleName(name)
            field.setMaximumWidth(80)
            field.textEdited.connect(self._refresh)
        self.chart = LineChart("Downtime against the swept input")
        self.table = ResultsTable("Figures of the sweep", sortable=False)
        ends = plain_label("from", wrap=False), self.low, plain_label("to", wrap=False), self.high
        layout = column(row(self.input, *ends, grow=self.input), self.chart, self.table)
        layout.setStretch(1, 3)
        layout.setStretch(2, 2)
        fill(self, layout)

    def _choose(self, chosen: int) -> None:
        self._chosen = chosen
        self.low.clear()
        self.high.clear()
        self._refresh()

    def _show(self, recovery: Recovery) -> None:
        inputs = inputs_of(recovery)
        self._chosen = min(self._chosen, len(inputs) - 1)
        self.input.show_choices([(it.label, at) for at, it in enumerate(inputs)], self._chosen)
        swept = inputs[self._chosen]
        try:
            low, high = self._range(swept)
            results = sweep(swept, low, high)
        except InputError as error:
            self.chart.show_message(f"This cannot be swept: {error}.")
            self.table.show_message("")
            return
        label = partial(_value_text, unit=swept.unit)
        series = [
            Series(_METHODS[0], [Point(value, float(result.minutes)) for value, result in results]),
            Series(_METHODS[1], [Point(value, float(result.markov_minutes)) for value, result in results]),
        ]
        now = [Guide("now", swept.value, vertical=True)] if results[0][0] <= swept.value <= results[-1][0] else []
        self.chart.set_series(series, Axis("", label), Axis("Minutes down a year", from_zero=True), now)
        rows = []
        for value, it in results:
            figure = share_cell(max(1 - it.minutes / YEAR_MINUTES, Fraction(0)))
            minutes = _minutes_cell(it.minutes), _minutes_cell(it.markov_minutes)
            rows.append((Cell(label(value), value), *minutes, figure))
        columns = Column("Value", ColumnKind.NUMBER), _MINUTES, _MARKOV, Column("Availability", ColumnKind.SHARE)
        self.table.set_table(Table(swept.label, columns, rows))

    def _range(self, swept: Input) -> list[float]:
        """As typed, and otherwise the usual range."""
        ends = []
        for field, usual in zip((self.low, self.high), swept.usual_range, strict=True):
            field.setPlaceholderText(format_proportion(usual) if swept.unit == "share" else format_number(usual))
            ends.append(float(_PARSERS[swept.unit](field.text())) if field.text().strip() else usual)
        return ends


class OrdersPage(_RecoveryPage):
    """The orders in which the levels could be tried, the best first."""

    picked = Signal(object)
    """The positions of the levels, in the order that the user wants."""

    def __init__(self) -> None:
        super().__init__()
        self.table = ResultsTable("Orders of the levels", sortable=False)
        self.table.opened.connect(self.picked)
        self.summary = Hint()
        use = make_button("Use this order", self._use)
        note = Hint("Each level keeps its time and its shares wherever it is tried.")
        fill(self, column(self.summary, self.table, row(note, use, grow=note), grow=self.table))

    def _use(self) -> None:
        if self.table.current_key is not None:
            self.picked.emit(self.table.current_key)

    def _show(self, recovery: Recovery) -> None:
        found, now = orders(recovery), breakdown(recovery).minutes
        rows = []
        for positions, result in found:
            change = result.minutes - now
            present = list(positions) == sorted(positions)
            names = " → ".join(recovery.levels[position].name for position in positions[:-1] or positions)
            difference = Cell("as now" if present else f"{float(change):+,.2f}".replace("-", "−"), change)
            rows.append((Cell(names), _minutes_cell(result.minutes), difference))
        columns = Column("Order before the last level"), _MINUTES, Column("Change", ColumnKind.NUMBER)
        self.table.set_table(Table("Orders of the levels", columns, rows), [order.positions for order in found])
        self.table.set_current_key(found[0].positions)
        saved = now - found[0].result.minutes
        self.summary.say(
            f"The best order saves {format_duration(saved * 60)} a year." if saved else "No order is better."
        )


def _minutes_cell(minutes: Fraction) -> Cell:
    return Cell(f"{float(minutes):,.2f}", minutes)


def _rate_cell(rate: Fraction) -> Cell:
    return Cell(f"{float(rate):,.3f}", rate)


def _value_text(value: float, unit: Unit) -> str:
    return f"{value * 100:.6g}%" if unit == "share" else f"{value:,.6g} {unit}"
