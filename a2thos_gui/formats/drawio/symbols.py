"""What a shape looks like, told from its style."""

import re
from collections.abc import Mapping
from enum import Enum, auto
from urllib.parse import unquote


class Look(Enum):
    BOX = auto()
    """A rectangle, ellipse or other plain outline."""
    ICON = auto()
    TEXT = auto()
    NOTE = auto()
    CONTAINER = auto()
    """Made to hold other shapes, such as a swimlane or a cloud's region."""
    INVISIBLE = auto()
    """What draw.io's Group command makes."""
    RULE = auto()
    """A straight line, which may be a network's bus."""
    POINTER = auto()
    """An arrow that is a shape, not a connector."""
    JUNCTION = auto()


_PLAIN = re.compile(
    r"|(?:double|rounded_?)?(?:rect|rectangle|ellipse)\d?|ext|label|rhombus|hexagon|triangle|parallelogram|trapezoid"
    r"|process|step|card|plus|or|xor|partialRectangle|image|stencil\(.*",
    re.IGNORECASE,
)
_NAMED_STYLES = ("ellipse", "rhombus", "triangle", "line", "swimlane", "text", "edgeLabel", "group")
_CONTAINER = re.compile(r"swimlane|table|pool|umlFrame|group(?:Center)?")
_POINTER = re.compile(r"(?<![nN])[aA]rrow|[a-z]Edge\d?$")
_NOTE = re.compile(r"note\d?|.*callout.*|annotation.*|title.*", re.IGNORECASE)
_SIZE_IN_NAME = re.compile(r"[-_ ]*\d+x\d+$|^\d{4,}-icon-service-")


def look_of(style: Mapping[str, str], *, labelled: bool) -> Look:
    shape = _shape(style).rpartition(".")[2]
    unseen = style.get("fillColor") == style.get("strokeColor") == "none"
    if shape in ("text", "edgeLabel", "tableRow") or (shape == "partialRectangle" and labelled):
        return Look.TEXT
    if "group" in style and "shape" not in style and style.get("strokeColor", "none") == "none" and not labelled:
        return Look.INVISIBLE
    if _CONTAINER.fullmatch(shape):
        return Look.CONTAINER
    if shape in ("line", "bus"):
        return Look.RULE
    if shape in ("waypoint", "curlyBracket"):
        return Look.JUNCTION
    if _NOTE.fullmatch(shape):
        return Look.NOTE
    if _POINTER.search(shape):
        return Look.POINTER
    if "image" in style or not _PLAIN.fullmatch(shape):
        return Look.ICON
    if unseen:
        return Look.TEXT if labelled else Look.INVISIBLE
    return Look.CONTAINER if style.get("container") == "1" else Look.BOX


def icon_name(style: Mapping[str, str]) -> str:
    """What the library calls the icon; empty for a plain shape or a pasted picture.

    >>> icon_name({"shape": "mxgraph.aws4.resourceIcon", "resIcon": "mxgraph.aws4.api_gateway"})
    'api gateway'
    >>> icon_name({"image": "img/lib/clip_art/computers/Server_Tower_128x128.png"})
    'Server Tower'
    """
    name = (style.get("resIcon") or style.get("prIcon") or style.get("shape", "")).rpartition(".")[2]
    if (image := style.get("image")) and _PLAIN.fullmatch(name):
        file = "" if image.startswith("data:") else unquote(image[:500].partition("?")[0].rpartition("/")[2])
        name = _SIZE_IN_NAME.sub("", file.rpartition(".")[0])
    return "" if name.startswith("stencil(") else " ".join(name[:40].replace("_", " ").split())


def _shape(style: Mapping[str, str]) -> str:
    return style.get("shape") or next((name for name in _NAMED_STYLES if name in style), "")
