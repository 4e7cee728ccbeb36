"""The editor of a Markov chain."""

from functools import partial

from a2thos_gui.estimates.solution import SolvedEstimate
from a2thos_gui.model.estimate import MarkovChain
from a2thos_gui.model.estimate.chain import ChainTransition, State
from a2thos_gui.text.durations import format_duration
from a2thos_gui.text.rates import format_rate, parse_rate
from a2thos_gui.text.spelling import name_meant
from a2thos_gui.ui.dialogs.estimates.editor import Editor
from a2thos_gui.ui.dialogs.estimates.input_table import InputColumn, tick_text
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.state_diagram import Arrow, StateDiagram, Vertex, VertexTone

_NAME, _UP, _SHARE, _TIME = range(4)
_FROM, _TO, _RATE, _MEAN_TIME = range(4)


class ChainEditor(Editor[MarkovChain]):
    introduction = (
        "List the states, tick those in which the part works, and give the rate of each move between them: "
        "a number an hour (0.01), a number a year (8 a year) or a mean time (20 min)."
    )

    def build(self) -> None:
        results = InputColumn("Share of time", 14, result=True), InputColumn(f"In a {self.frame}", 14, result=True)
        self.states = self.add_table("States", InputColumn("State"), InputColumn("Up", 6, tick=True), *results)
        rate = InputColumn("Rate (an hour)", 14), InputColumn("Mean time", 14, result=True)
        self.moves = self.add_table("Transitions", InputColumn("From"), InputColumn("To"), *rate)
        self.moves.follow_renames(self.states, _FROM, _TO)
        self.diagram = StateDiagram("Drawing of the chain")
        tables = column(self.states, self.moves, spacing=10)
        tables.setStretch(0, 2)
        tables.setStretch(1, 3)
        self.set_beside_drawing(tables, self.diagram)
        self.setFocusProxy(self.states)

    def read(self) -> MarkovChain:
        states = tuple(State(line.required(_NAME, str), line.ticked(_UP)) for line in self.states.lines())
        names = dict.fromkeys(state.name for state in states)
        self.moves.completions = dict.fromkeys((_FROM, _TO), tuple(names))
        state = partial(name_meant, known=names, what="state")
        moves = (
            ChainTransition(
                line.required(_FROM, state), line.required(_TO, state), float(line.required(_RATE, parse_rate))
            )
            for line in self.moves.lines()
        )
        return MarkovChain(states, tuple(moves))

    def write(self, estimate: MarkovChain) -> None:
        self.states.show_rows([[state.name, tick_text(state.up)] for state in estimate.states])
        self.moves.show_rows(
            [[it.source, it.destination, format_rate(it.rate_per_hour)] for it in estimate.transitions]
        )

    def show_results(self, estimate: MarkovChain | None, solution: SolvedEstimate | None) -> None:
        shares = solution.shares if solution else ()
        self.states.show_results(_SHARE, [_share_text(share) for share in shares])
        self.states.show_results(_TIME, [format_duration(share * self.frame.seconds) for share in shares])
        moves = estimate.transitions if estimate else ()
        self.moves.show_results(_MEAN_TIME, [mean_time_text(move.rate_per_hour) for move in moves])
        self.diagram.setEnabled(estimate is not None)
        if estimate is not None:
            arrows = (Arrow(move.source, move.destination, hourly_text(move.rate_per_hour)) for move in moves)
            self.diagram.show_graph(map(_vertex, estimate.states), arrows)


def _vertex(state: State) -> Vertex:
    tone, detail = (VertexTone.GOOD, "✓ up") if state.up else (VertexTone.BAD, "✗ down")
    return Vertex(state.name, state.name, tone=tone, detail=detail)


def hourly_text(rate: float) -> str:
    return f"{rate:.4g}/h"


def mean_time_text(rate: float) -> str:
    if not rate:
        return "never"
    return f"{1 / rate / 8760:,.3g} years" if 1 / rate > 8760 else format_duration(3600 / rate)


def _share_text(share: float) -> str:
    text = f"{share * 100:.6g}%"
    return "over 99.9999%" if text == "100%" and share < 1 else text
