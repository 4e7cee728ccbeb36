"""The model's graph, with its results."""

from collections.abc import Mapping

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.arrangement.boxes import NODE_HEIGHT, NODE_WIDTH, bounds
from a2thos_gui.arrangement.routing import routes
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Node, Point
from a2thos_gui.model.notation import describe_gate, format_percent
from a2thos_gui.report.palette import MARKS, Palette
from a2thos_gui.report.pictures.shapes import Box, Path, Picture, Rect, Spot
from a2thos_gui.report.services import guarantee_cell

_MARGIN = 16


def drawing_picture(
    model: Model,
    centres: Mapping[str, Point],
    figures: Mapping[str, OwnFigure],
    results: Mapping[str, NodeResult],
    palette: Palette,
) -> Picture:
    """The nodes in `centres`, of which there is at least one."""
    edge = bounds(centres.values()).grown(_MARGIN, _MARGIN)
    places = {node_id: (x - edge.left, y - edge.top) for node_id, (x, y) in centres.items()}
    picture = Picture("What each service depends on", palette.surface, edge.width, edge.height)
    for route in routes(model, places).values():
        picture.shapes.append(Path(route.points[0], tuple(route.curves()), palette.line))
        picture.line(None, *route.arrow(), fill=palette.line)
    for node_id, (x, y) in places.items():
        result = results[node_id]
        stroke, fill = palette.verdicts[result.verdict]
        rect = Rect(x - NODE_WIDTH / 2, y - NODE_HEIGHT / 2, NODE_WIDTH, NODE_HEIGHT)
        picture.shapes.append(Box(rect, fill, stroke, 8, 1 if result.target is None else 2))
        lines = _details(model.nodes[node_id], figures.get(node_id), result)
        line_y, room = y - 9 * len(lines), NODE_WIDTH - 12
        picture.label((x, line_y), node_id, palette.ink, 15, bold=True, room=room)
        for index, line in enumerate(lines, 1):
            judged = index == len(lines) and result.verdict is not Verdict.NO_TARGET
            picture.label((x, line_y + 1 + 18 * index), line, stroke if judged else palette.muted, 12.5, room=room)
        picture.spots.append(Spot(rect, node_id))
    return picture


def _details(node: Node, figure: OwnFigure | None, result: NodeResult) -> list[str]:
    own = [] if figure is None else ["no figure" if figure.missing else format_percent(figure.availability)]
    guarantee = guarantee_cell(result).text
    about = " · ".join([describe_gate(node), *own] if node.depends_on else own)
    if result.target is not None:
        return [about, f"{MARKS[result.verdict]} {guarantee} for {format_percent(result.target)}".replace("≥ ≥", "≥")]
    return [about, f"guarantee {guarantee}"] if node.depends_on else [about]
