"""The editor of a measured history."""

from functools import partial
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.edits import with_estimate
from a2thos_gui.estimates.solution import SolvedEstimate
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.spreadsheets.history import MeasuredHistory, history_in, history_in_sheets, parse_measured
from a2thos_gui.formats.table_io.reader import read_sheets
from a2thos_gui.formats.table_io.rows import rows_of_text
from a2thos_gui.model.estimate import History
from a2thos_gui.model.estimate.parts import Period
from a2thos_gui.model.graph import Model
from a2thos_gui.periods.frames import Frame
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.figures import counts_in_percent, format_figure, format_percent
from a2thos_gui.ui.dialogs.estimates.editor import CHANNEL, Editor
from a2thos_gui.ui.dialogs.estimates.input_table import InputColumn, Unfinished
from a2thos_gui.ui.widgets.actions import make_button
from a2thos_gui.ui.widgets.boxes import column, row
from a2thos_gui.ui.widgets.charts import Axis, Guide, LineChart, Point, Series
from a2thos_gui.ui.widgets.editing.text_grid import to_clipboard_text
from a2thos_gui.ui.widgets.file_dialogs import choose_open_paths
from a2thos_gui.ui.widgets.text import Hint, plain_label

_NAME, _MEASURED, _AVAILABILITY, _DOWN = range(4)
_FRAMES = list(Frame)


class HistoryEditor(Editor[History]):
    introduction = (
        "The figure is that of the lowest period on record. Type or paste each period's availability (99.95) "
        "or downtime (20 min), or read them from a monitoring tool's export."
    )
    dialog_size = 1000, 560

    def build(self) -> None:
        self.covers = self.add_choice("Each row covers", [f"a {frame}" for frame in _FRAMES])
        own_frame = self.node.estimate.per if isinstance(self.node.estimate, History) else None
        self.covers.setCurrentIndex(_FRAMES.index(own_frame or self.node.per or self.workspace.model.period))
        self.covers.activated.connect(self.edited)
        results = InputColumn("Availability", 12, result=True), InputColumn("Down for", 12, result=True)
        self.table = self.add_table("Periods", InputColumn("Period"), InputColumn("Measured", 12), *results)
        self.table.take_paste = self._paste
        self.note = Hint()
        self.chart = LineChart("Availability by period")
        load = make_button("Read a file…", self._choose_file, icon="import")
        top = row(plain_label("Each row covers", wrap=False), self.covers, None, load)
        self.set_sides(column(top, self.table, self.note, grow=self.table), self.chart)
        self.setFocusProxy(self.table)

    @property
    def frame(self) -> Frame:
        return _FRAMES[self.covers.currentIndex()]

    def read(self) -> History:
        lines = list(self.table.lines())
        if not lines:
            raise Unfinished("type or paste the first period")
        in_percent = counts_in_percent(line.cells[_MEASURED] for line in lines)
        parse = partial(parse_measured, frame=self.frame, in_percent=in_percent)
        return History(tuple(Period(name=it.cells[_NAME], availability=it.required(_MEASURED, parse)) for it in lines))

    def write(self, estimate: History) -> None:
        self.table.show_rows([[it.name, format_figure(it.availability, self.frame)] for it in estimate.periods])

    def echo(self, estimate: History) -> None:
        """The cells stay as typed, so that "43 min" is still 43 min if the time frame is put right afterwards."""

    def show_results(self, estimate: History | None, solution: SolvedEstimate | None) -> None:
        periods = estimate.periods if estimate else ()
        percents = [format_percent(it.availability) for it in periods]
        self.table.show_results(_AVAILABILITY, percents)
        self.table.show_results(_DOWN, [format_duration((1 - it.availability) * self.frame.seconds) for it in periods])
        if solution is None:
            self.chart.show_message("The periods are charted here.")
            return
        names = [period.name or str(number) for number, period in enumerate(periods, 1)]
        points = [Point(at, float(it.availability), f"{names[at]}: {percents[at]}") for at, it in enumerate(periods)]
        across = Axis("", lambda at: names[int(at)] if at == int(at) and 0 <= at < len(names) else "")
        up = Axis("Availability", lambda share: f"{share * 100:.8g}%" if share <= 1 else "")
        self.chart.set_series([Series("Measured", points)], across, up, [Guide("lowest", float(solution.availability))])

    def applied(self, model: Model, estimate: History) -> Model:
        return with_estimate(model, self.node.id, estimate, frame=self.frame)

    def read_file(self, path: Path) -> None:
        frame = self.frame

        def work(_: Control) -> MeasuredHistory:
            with naming_file(path):
                return history_in_sheets(read_sheets(path), frame)

        self.workspace.jobs.start(CHANNEL, "Reading the history", work, self._take, on_error=self.note.warn)

    def _choose_file(self) -> None:
        filters = {"Tables": ["csv", "tsv", "txt", "xlsx"], "Any file": ["*"]}
        for path in choose_open_paths(self, "Read a measured history", filters)[:1]:
            self.read_file(path)

    def _paste(self, block: list[list[str]]) -> bool:
        """Several rows are a piece of history, unless they go into one column of rows that are there already."""
        at, one_column = self.table.currentIndex(), all(len(cells) == 1 for cells in block)
        if len(block) == 1 or (one_column and 0 <= at.row() < len(self.table.grid.cells)):
            return False
        try:
            text = "\n".join(cells[0] for cells in block) if one_column else to_clipboard_text(block)
            self._take(history_in(rows_of_text(text, None if one_column else "\t"), self.frame), max(at.row(), 0))
        except InputError as error:
            self.note.warn(f"Nothing was pasted: {error}")
        return True

    def _take(self, found: MeasuredHistory, first_row: int | None = None) -> None:
        """Write over the rows from `first_row` on, or else take the place of them all."""
        rows, top = [] if first_row is None else self.table.typed_rows(), first_row or 0
        rows[top : top + len(found.periods)] = map(list, found.periods)
        self.covers.setCurrentIndex(_FRAMES.index(found.frame))
        self.table.show_rows(rows)
        self.note.say(found.note)
        self.edited.emit()
