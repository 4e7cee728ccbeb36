"""A picture as SVG."""

from html import escape

from a2thos_gui.model.graph import Point
from a2thos_gui.reporting.pictures.picture import FONT_FAMILIES, Hotspot, Picture
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import Label, Path, RectShape, Shape
from a2thos_gui.text.escaping import in_sentence, printable

_FONTS = ", ".join(f"'{family}'" for family in FONT_FAMILIES) + ", sans-serif"


def to_svg(picture: Picture) -> str:
    """An element that stands alone as a file, or inside an HTML page. Pointing at a node shows its whole name."""
    width, height, title = _number(picture.width), _number(picture.height), escape(printable(picture.title))
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="{_point(picture.origin)} {width} {height}" '
            f'role="img" aria-label="{title}" font-family="{_FONTS}" stroke-linejoin="round">',
            _element(RectShape(Rect.of_size(*picture.origin, picture.width, picture.height), picture.background)),
            *map(_element, picture.shapes),
            *map(_tooltip, picture.hotspots),
            "</svg>",
        ]
    )


def _element(shape: Shape) -> str:
    if isinstance(shape, Label):
        if not shape.text:
            return ""
        weight = ' font-weight="600"' if shape.bold else ""
        # Few programs besides browsers honour dominant-baseline, so the baseline is placed here.
        return (
            f'<text x="{_number(shape.x)}" y="{_number(shape.y + 0.35 * shape.size)}" font-size="{shape.size:g}" '
            f'fill="{shape.colour}" text-anchor="{shape.anchor}"{weight}>{escape(in_sentence(shape.text))}</text>'
        )
    paint = f'fill="{shape.fill or "none"}"'
    if shape.stroke:
        paint += f' stroke="{shape.stroke}" stroke-width="{shape.weight:g}"'
    if shape.dashed:
        paint += ' stroke-dasharray="5 3"'
    if isinstance(shape, Path):
        steps = "".join(("L" if len(step) == 1 else "C") + " ".join(map(_point, step)) for step in shape.steps)
        return f'<path d="M{_point(shape.start)}{steps}{"Z" if shape.fill else ""}" {paint}/>'
    return f'<rect {_place(shape.rect)} rx="{shape.radius:g}" {paint}/>'


def _tooltip(spot: Hotspot) -> str:
    name = escape(printable(spot.node_id))
    return f'<rect {_place(spot.rect)} fill="none" pointer-events="all"><title>{name}</title></rect>'


def _place(rect: Rect) -> str:
    return 'x="{}" y="{}" width="{}" height="{}"'.format(*map(_number, (rect.left, rect.top, rect.width, rect.height)))


def _point(point: Point) -> str:
    return f"{_number(point[0])},{_number(point[1])}"


def _number(length: float) -> str:
    return f"{length:.1f}".removesuffix(".0")
