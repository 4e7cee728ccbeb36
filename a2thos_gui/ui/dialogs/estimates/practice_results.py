"""What the missing practices would gain, and the combinations of them that are worth their cost."""

from decimal import Decimal
from fractions import Fraction

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from a2thos_gui.estimates.practice_options import MOST_OPTIONS, worthwhile_options
from a2thos_gui.estimates.practices import Forecast, adopted_practices
from a2thos_gui.model.catalogue import IN_HOUSE
from a2thos_gui.model.estimate import Practices
from a2thos_gui.model.estimate.practices import PracticeStatus
from a2thos_gui.periods.frames import Frame
from a2thos_gui.reporting.table import Cell, Column, ColumnKind, Table, price_cell, share_cell
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import counted
from a2thos_gui.text.prices import format_price
from a2thos_gui.ui.widgets.boxes import column, tabs_of
from a2thos_gui.ui.widgets.charts import Bar, BarChart
from a2thos_gui.ui.widgets.results.table import ResultsTable
from a2thos_gui.ui.widgets.text import Hint


class PracticeResults(QWidget):
    toggled = Signal(str)
    """The user wants this practice adopted, or no longer."""

    def __init__(self, frame: Frame, currency: str) -> None:
        super().__init__()
        self._frame, self._currency = frame, currency
        self._estimate: Practices | None = None
        self.chart = BarChart("Gain of each missing practice")
        self.chart.opened.connect(self._toggle)
        self.chart.show_message("The missing practices are ranked here, once today's availability is known.")
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setAccessibleName("Gains")
        scroller.setWidget(self.chart)
        self.combination, self.advice = Hint(), Hint()
        self.options = ResultsTable("Worthwhile combinations", sortable=False)
        caption = Hint(f"The downtime a {frame} that each would save by itself. Double-click one to adopt it.")
        gains, options = column(caption, scroller, self.combination), column(self.advice, self.options)
        self.tabs = tabs_of("Results", {"Gains": gains, "Worthwhile combinations": options})
        self.tabs.currentChanged.connect(self._refresh)
        self.setLayout(column(self.tabs))

    def follow(self, estimate: Practices | None) -> None:
        self._estimate = estimate
        self.setEnabled(estimate is not None)
        self._refresh()

    def _toggle(self, bar: int) -> None:
        self.toggled.emit(self.chart.bars[bar].label)
        self.chart.set_current(bar)

    def _refresh(self) -> None:
        if self._estimate is not None:
            (self._show_options if self.tabs.currentIndex() else self._show_gains)(self._estimate)

    def _show_gains(self, estimate: Practices) -> None:
        forecast, adopted = Forecast(estimate), adopted_practices(estimate)
        bars = []
        for name, gain in forecast.ranked_gains():
            tip = f"{name}: {format_percent(estimate.today + gain)}"
            bars.append(Bar(name, float(gain), self._time(gain), int(name in adopted), tip))
        self.chart.show_message("Every practice is in place.")
        if bars:
            self.chart.set_bars(bars, ("missing", "adopted"))
        prices = [it.price for it in estimate.practices if it.status is PracticeStatus.ADOPTED]
        total = sum(filter(None, prices), Decimal(0))
        cost = "" if None in prices else f", and costs {format_price(total, self._currency)}"
        saved = self._time(forecast.availability(adopted) - estimate.today)
        together = f"Adopting {counted(len(adopted), 'practice')} saves {saved} a {self._frame}{cost}."
        self.combination.say(together if adopted else "Nothing is adopted, so the figure is today's.")

    def _show_options(self, estimate: Practices) -> None:
        options, complete = worthwhile_options(estimate)
        if all(it.price is None or it.status is PracticeStatus.IN_PLACE for it in estimate.practices):
            self.advice.say("Give the missing practices a cost to see which combinations are worth it.")
        else:
            spread = (
                "" if complete else f" There are too many to list, so these are a spread of {MOST_OPTIONS} at most."
            )
            self.advice.say(f"No other combination of the practices with a cost gives as much for less.{spread}")
        rows = [
            (price_cell(it.price, self._currency), share_cell(it.availability), Cell(it.name.removesuffix(IN_HOUSE)))
            for it in options
        ]
        columns = Column("Cost", ColumnKind.PRICE), Column("Availability", ColumnKind.SHARE), Column("Practices")
        self.options.set_table(Table("Worthwhile combinations", columns, rows))

    def _time(self, share: Fraction) -> str:
        return format_duration(share * self._frame.seconds)
