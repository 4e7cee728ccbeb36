"""The editor of a generalised stochastic Petri net."""

from collections import defaultdict
from collections.abc import Collection
from functools import partial

from a2thos_gui.estimates.solution import SolvedEstimate
from a2thos_gui.model.estimate import PetriNet
from a2thos_gui.model.estimate.net import Arc, Condition, NetTransition, Place
from a2thos_gui.text.figures import parse_weight
from a2thos_gui.text.numbers import format_number, parse_count
from a2thos_gui.text.rates import format_rate, parse_rate
from a2thos_gui.text.spelling import name_meant
from a2thos_gui.ui.dialogs.estimates.arcs import arcs_text, names_text, parse_arcs, parse_names, with_place_renamed
from a2thos_gui.ui.dialogs.estimates.chain import hourly_text
from a2thos_gui.ui.dialogs.estimates.editor import Editor
from a2thos_gui.ui.dialogs.estimates.input_table import InputColumn, InputRow
from a2thos_gui.ui.widgets.boxes import column, tabs_of
from a2thos_gui.ui.widgets.state_diagram import Arrow, StateDiagram, Vertex, VertexShape, VertexTone
from a2thos_gui.ui.widgets.text import plain_label

_PLACE, _TOKENS, _MEAN = range(3)
_NAME, _RATE, _WEIGHT, _INPUTS, _OUTPUTS, _INHIBITORS, _SERVERS, _PRIORITY = range(8)
_CASE, _PLACES, _AT_LEAST, _AT_MOST = range(4)
_UNLIMITED = ("all", "∞", "inf", "infinite", "unlimited")


class NetEditor(Editor[PetriNet]):
    introduction = (
        "Tokens move between places when transitions fire. In the drawing, places are round, "
        "timed transitions are hollow boxes, and immediate ones are filled."
    )
    dialog_size = 1240, 680

    def build(self) -> None:
        self.transitions = self.add_table(
            "Transitions",
            *(InputColumn("Transition"), InputColumn("Rate /h", 7), InputColumn("Weight", 6)),
            *(InputColumn("Takes from"), InputColumn("Puts in"), InputColumn("Blocked by", 11)),
            *(InputColumn("Servers", 6), InputColumn("Priority", 6)),
        )
        mean = InputColumn("Mean tokens", 18, result=True)
        self.places = self.add_table("Places", InputColumn("Place"), InputColumn("Tokens at the start", 18), mean)
        bounds = InputColumn("At least", 10), InputColumn("At most", 10)
        self.conditions = self.add_table("Up when", InputColumn("Case", 6), InputColumn("The tokens in"), *bounds)
        self.places.renamed.connect(self._rename)
        self.diagram = StateDiagram("Drawing of the net")
        pages = {
            self.transitions: "A timed transition has a rate (0.01, 8 a year or 20 min), an immediate one a weight. "
            'List places as: working, 2 × spare. Servers is how many firings run at once, or "all".',
            self.places: "Renaming a place renames it everywhere.",
            self.conditions: "The part is up when every row of any one case holds. "
            "Where a row lists several places, their tokens are added.",
        }
        tabs = {it.accessibleName(): column(it, plain_label(text, muted=True), grow=it) for it, text in pages.items()}
        self.tabs = tabs_of("Parts of the net", tabs)
        self.set_beside_drawing(column(self.tabs), self.diagram, input_share=60)
        self.setFocusProxy(self.transitions)

    def read(self) -> PetriNet:
        places = tuple(
            Place(line.required(_PLACE, str), line.optional(_TOKENS, parse_count) or 0) for line in self.places.lines()
        )
        names = dict.fromkeys(place.name for place in places)
        self.transitions.completions = dict.fromkeys((_INPUTS, _OUTPUTS, _INHIBITORS), tuple(names))
        self.conditions.completions = {_PLACES: tuple(names)}
        transitions = tuple(_transition(line, names) for line in self.transitions.lines())
        cases = defaultdict(list)
        case = "1"
        for line in self.conditions.lines():
            case = line.cells[_CASE] or case
            counted = line.required(
                _PLACES, lambda text: tuple(name_meant(it, names, "place") for it in parse_names(text))
            )
            cases[case].append(
                Condition(counted, line.optional(_AT_LEAST, parse_count), line.optional(_AT_MOST, parse_count))
            )
        return PetriNet(places, transitions, tuple(map(tuple, cases.values())))

    def write(self, estimate: PetriNet) -> None:
        self.places.show_rows([[place.name, str(place.tokens)] for place in estimate.places])
        self.transitions.show_rows([_transition_row(transition) for transition in estimate.transitions])
        self.conditions.show_rows(
            [
                [str(number), names_text(it.places), *("" if n is None else str(n) for n in (it.at_least, it.at_most))]
                for number, case in enumerate(estimate.up_when, 1)
                for it in case
            ]
        )

    def show_results(self, estimate: PetriNet | None, solution: SolvedEstimate | None) -> None:
        self.places.show_results(_MEAN, [f"{mean:.6g}" for mean in (solution.shares if solution else ())])
        self.diagram.setEnabled(estimate is not None)
        if estimate is not None:
            self.diagram.show_graph(*_drawing(estimate))

    def _rename(self, old: str, new: str) -> None:
        places = {line.cells[_PLACE] for line in self.places.lines()}
        rename = partial(with_place_renamed, old=old, new=new, places=places)
        self.transitions.rewrite((_INPUTS, _OUTPUTS, _INHIBITORS), rename)
        self.conditions.rewrite((_PLACES,), rename)


def _transition(line: InputRow, places: Collection[str]) -> NetTransition:
    name, weight = line.required(_NAME, str), line.optional(_WEIGHT, parse_weight)
    if weight is not None and line.cells[_RATE]:
        raise line.fault(_WEIGHT, "it has both a rate (timed) and a weight (immediate); keep one")
    parse = partial(parse_arcs, places=places)
    servers, priority = line.cells[_SERVERS].casefold(), line.optional(_PRIORITY, parse_count)
    return NetTransition(
        name,
        rate_per_hour=float(line.required(_RATE, parse_rate)) if weight is None else None,
        servers=None if servers in _UNLIMITED else line.required(_SERVERS, parse_count) if servers else 1,
        weight=weight,
        priority=1 if priority is None else priority,
        inputs=line.optional(_INPUTS, parse) or (),
        outputs=line.optional(_OUTPUTS, parse) or (),
        inhibitors=line.optional(_INHIBITORS, parse) or (),
    )


def _transition_row(transition: NetTransition) -> list[str]:
    return [
        transition.name,
        "" if transition.immediate else format_rate(transition.speed),
        format_number(transition.speed) if transition.immediate else "",
        *map(arcs_text, (transition.inputs, transition.outputs, transition.inhibitors)),
        "" if transition.servers == 1 else str(transition.servers or _UNLIMITED[0]),
        "" if transition.priority == 1 else str(transition.priority),
    ]


def _drawing(net: PetriNet) -> tuple[list[Vertex], list[Arrow]]:
    vertices = []
    arrows: list[Arrow] = []
    for place in net.places:
        tokens = "●" * place.tokens if place.tokens <= 3 else f"{place.tokens:,} ●"
        tone = VertexTone.ACCENT if place.tokens else VertexTone.PLAIN
        vertices.append(
            Vertex(f"place {place.name}", f"{place.name} {tokens}", VertexShape.CIRCLE, tone, on_top=place.tokens > 0)
        )
    for transition in net.transitions:
        own = f"transition {transition.name}"
        speed = f"{transition.speed:.4g}" if transition.immediate else hourly_text(transition.speed)
        vertices.append(
            Vertex(own, transition.name, VertexShape.BAR if transition.immediate else VertexShape.BOX, detail=speed)
        )
        arrows += (Arrow(f"place {arc.place}", own, _arc_label(arc)) for arc in transition.inputs)
        arrows += (Arrow(own, f"place {arc.place}", _arc_label(arc)) for arc in transition.outputs)
        arrows += (Arrow(f"place {arc.place}", own, _arc_label(arc), blocking=True) for arc in transition.inhibitors)
    return vertices, arrows


def _arc_label(arc: Arc) -> str:
    return "" if arc.tokens == 1 else str(arc.tokens)
