"""The model's graph, with its results."""

from collections.abc import Mapping

from a2thos_gui.analysis.result import NodeResult, Verdict
from a2thos_gui.model.figures import OwnFigure
from a2thos_gui.model.graph import Model, Node, Point, describe_gate
from a2thos_gui.report.palette import Palette
from a2thos_gui.report.pictures.shapes import BoxShape, Path, Picture, Rect, Spot
from a2thos_gui.report.services import judged_cell
from a2thos_gui.scene.geometry import NODE_HEIGHT, NODE_WIDTH, bounds
from a2thos_gui.scene.routing import routes
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.fitting import text_width, two_lines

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
        picture.shapes.append(BoxShape(rect, fill, stroke, 8, 1 if result.target is None else 2))
        details = _details(model.nodes[node_id], figures.get(node_id), result)
        _write(
            picture, (x, y), node_id, details, palette, palette.muted if result.verdict is Verdict.NO_TARGET else stroke
        )
        picture.spots.append(Spot(rect, node_id))
    return picture


def _write(picture: Picture, centre: Point, name: str, details: list[str], palette: Palette, last_ink: str) -> None:
    """Four lines fit in a node if they are set small, and a long name takes two of them where it can."""
    room = NODE_WIDTH - 12
    name_size = 15 if text_width(name, 16) <= room else 12.5
    names = two_lines(name, 13.3, room) if name_size < 15 and len(details) < 3 else [name]
    count = len(names) + len(details)
    pitch, size = (18, 12.5) if count < 4 else (14.5, 11.5)
    x, y = centre[0], centre[1] - pitch * (count - 1) / 2
    for index, line in enumerate(names):
        picture.label((x, y - 1 + pitch * index), line, palette.ink, name_size, bold=True, room=room)
    for index, line in enumerate(details, len(names)):
        picture.label((x, y + pitch * index), line, last_ink if index == count - 1 else palette.muted, size, room=room)


def _details(node: Node, figure: OwnFigure | None, result: NodeResult) -> list[str]:
    own = [] if figure is None else ["no figure" if figure.missing else format_percent(figure.availability)]
    guarantee = f"guarantee {judged_cell(result).text}"
    about = " · ".join([describe_gate(node), *own] if node.depends_on else own)
    if result.target is not None:
        return [about, f"target {format_percent(result.target)}", guarantee]
    return [about, guarantee] if node.depends_on else [about]
