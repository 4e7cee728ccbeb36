"""A function's interaction diagram and a user class's operational profile, as vertices and arrows."""

from collections import defaultdict
from decimal import Decimal

from a2thos_gui.model.usage import BEGIN, END, EXIT, START, Function, UserClass
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.panels.users.cells import share_text
from a2thos_gui.ui.widgets.state_diagram import Arrow, Vertex, VertexShape, VertexTone

Drawing = tuple[list[Vertex], list[Arrow]]


def diagram_drawing(function: Function) -> Drawing:
    """Each arrow carries its share of the moves from its step. A listed step says what it needs."""
    needs = {step.id: f"needs {listed(step.nodes) or 'nothing'}" for step in function.steps}
    steps = [Vertex(name, name, detail=needs.get(name, "")) for name in function.step_needs]
    arrows = [Arrow(move.source, move.destination, share_text(move.probability)) for move in function.moves]
    return [_end(BEGIN, BEGIN), *steps, _end(END, END)], arrows


def paths_drawing(function: Function) -> Drawing:
    """Paths that begin alike share their first steps. Each arrow carries its share of all uses."""
    steps: dict[tuple[str, str], str] = {}
    flows: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for path in function.paths:
        here = "begin"
        for node_id in path.nodes:
            onward = steps.setdefault((here, node_id), f"step {len(steps)}")
            flows[here, onward] += path.probability
            here = onward
        flows[here, "end"] += path.probability
    vertices = [_end("begin", BEGIN), *(Vertex(step, name) for (_, name), step in steps.items()), _end("end", END)]
    return vertices, [Arrow(source, target, share_text(share)) for (source, target), share in flows.items()]


def profile_drawing(user_class: UserClass) -> Drawing:
    names = dict.fromkeys(name for move in user_class.moves for name in (move.source, move.destination))
    functions = [Vertex(name, name) for name in names if name not in (START, EXIT)]
    vertices = [_end(START, START), *functions, _end(EXIT, EXIT)]
    return vertices, [Arrow(move.source, move.destination, share_text(move.probability)) for move in user_class.moves]


def _end(vertex_id: str, label: str) -> Vertex:
    return Vertex(vertex_id, label, VertexShape.CIRCLE, VertexTone.ACCENT)
