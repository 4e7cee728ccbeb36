"""The cells of a page: its shapes, connectors and layers, each with its place on the page."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.html_label import label_text
from a2thos_gui.formats.importing.positions import point_of
from a2thos_gui.formats.importing.xml_tree import Element
from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import Rect, shifted
from a2thos_gui.text.spelling import tidy

_PLACEHOLDER = re.compile(r"%([^%\s]{1,80})%")
_LONGEST_LABEL = 200
_LONGEST_SHARED_STYLE = 2000
_NOWHERE = Rect(0, 0, 0, 0)


@dataclass(eq=False, slots=True)
class MxCell:
    """draw.io's record for a shape, a connector or a layer."""

    id: str
    label: str
    attributes: dict[str, str]
    properties: dict[str, str]
    """What the user entered under Edit Data."""
    style: dict[str, str]
    """A named style, such as "text", is a key with an empty value. Cells may share one."""
    geometry: Element | None
    parent: "MxCell | None" = None
    box: Rect = _NOWHERE
    """On the page, before any rotation. For a connector, only the origin of its points."""
    hidden: bool = False
    depth: int = 0

    @property
    def is_shape(self) -> bool:
        return self.attributes.get("vertex") in ("1", "true")

    @property
    def is_arrow(self) -> bool:
        return self.attributes.get("edge") in ("1", "true")

    def number(self, key: str, default: float = 0) -> float:
        """A number in its style."""
        point = point_of(self.style[key], "0") if key in self.style else None
        return default if point is None else point[0]

    def loose_point(self, end: str) -> Point | None:
        """Where a connector's "source" or "target" end lies while it is glued to nothing."""
        point = _point_as(self.geometry, f"{end}Point")
        return point and shifted(point, self.box[:2])

    def waypoints(self) -> list[Point]:
        array = self.geometry and self.geometry.find("Array")
        return [shifted(_point(it), self.box[:2]) for it in array.all("mxPoint")] if array else []


def read_cells(root: Element | None) -> dict[str, MxCell]:
    cells: dict[str, MxCell] = {}
    for outer in [] if root is None else root.children:
        inner = outer if outer.tag == "mxCell" else outer.find("mxCell")
        if inner is None:
            continue
        cell = _cell(outer, inner)
        if cell.id in cells:
            raise InputError(f'two cells have the id "{cell.id}"', outer.place)
        cells[cell.id] = cell
    _place(cells)
    return cells


def _cell(outer: Element, inner: Element) -> MxCell:
    properties = {} if outer is inner else outer.attributes
    text = inner.attributes.get("style", "")
    style = _style(text) if len(text) < _LONGEST_SHARED_STYLE else _style.__wrapped__(text)
    label = properties.get("label", inner.attributes.get("value", ""))
    if properties.get("placeholders") == "1":
        label = _PLACEHOLDER.sub(lambda it: properties.get(it[1], it[0])[:_LONGEST_LABEL], label, count=20)
    if name := tidy(properties.get("c4Name", "")):
        # The label of a C4 shape also holds its type and description, which change from one export to the next.
        label = name[:_LONGEST_LABEL]
    elif label:
        label = label_text(label) if style.get("html") == "1" or style.get("whiteSpace") == "wrap" else tidy(label)
        if len(label) > _LONGEST_LABEL:
            label = label[:_LONGEST_LABEL] + "…"
    cell_id = outer.attributes.get("id") or f"\0{id(outer)}"
    return MxCell(cell_id, label, inner.attributes, properties, style, inner.find("mxGeometry"))


@lru_cache(maxsize=256)
def _style(text: str) -> dict[str, str]:
    entries = (entry.partition("=") for entry in text.split(";"))
    return {key.strip(): value.strip() for key, _, value in entries}


def _place(cells: dict[str, MxCell]) -> None:
    """Work out parents, places and what is hidden, from the layers down."""
    children: dict[str | None, list[MxCell]] = defaultdict(list)
    for cell in cells.values():
        parent_id = cell.attributes.get("parent")
        children[parent_id if parent_id in cells else None].append(cell)
    queue = children.pop(None, [])
    for cell in queue:
        parent = cell.parent = cells.get(cell.attributes.get("parent", "\0"))
        cell.hidden = cell.attributes.get("visible") in ("0", "false") or (parent is not None and parent.hidden)
        cell.box = _box(cell, parent.box if parent else _NOWHERE)
        cell.depth = parent.depth + 1 if parent else 0
        queue += children.pop(cell.id, [])
    if children:
        raise InputError(f'the cell "{next(iter(children))}" is in a ring of cells that lie inside each other')


def _box(cell: MxCell, around: Rect) -> Rect:
    if not cell.is_shape or cell.geometry is None:
        return Rect.of_size(around.left, around.top, 0, 0)
    given = cell.geometry.attributes
    x, y = _point(cell.geometry)
    if given.get("relative") == "1":
        x, y = shifted((x * around.width, y * around.height), _point_as(cell.geometry, "offset") or (0, 0))
    width, height = point_of(given.get("width", "0"), given.get("height", "0")) or (0, 0)
    left, top = point_of(str(around.left + x), str(around.top + y)) or (0, 0)
    return Rect.of_size(left, top, max(0, width), max(0, height))


def _point_as(geometry: Element | None, role: str) -> Point | None:
    points = geometry.all("mxPoint") if geometry else ()
    return next((_point(it) for it in points if it.attributes.get("as") == role), None)


def _point(element: Element) -> Point:
    return point_of(element.attributes.get("x", "0"), element.attributes.get("y", "0")) or (0, 0)
