"""Reading draw.io diagrams: telling parts from decoration, and giving each part a name of its own."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from msgspec import UNSET

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.formats.drawio.pages import MxCell, read_pages
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.fields import gate_fields, property_fields
from a2thos_gui.formats.importing.positions import spread
from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import COLUMN_PITCH
from a2thos_gui.text.lists import counted, first_few, quoted

_GATE_LABEL = re.compile(r"and|or|∧|∨|needs (?:all|any|any one)|(?:needs )?\d{1,3} of \d{1,3}", re.IGNORECASE)
_DECORATION = ("text", "edgeLabel", "group", "swimlane", "line")
_DEEPEST_GROUP = 200


def read(sources: Sequence[Source], draft: Draft) -> None:
    for source in sources:
        draft.begin_account()
        with naming_file(source.path):
            _Diagram(source.path, draft).read(source)


class _PageReader:
    """The shapes and arrows of one page, and how they nest."""

    def __init__(self, cells: dict[str, MxCell]) -> None:
        self.cells = cells
        self.shapes = [cell for cell in cells.values() if cell.is_shape]
        self.arrows = [cell for cell in cells.values() if cell.is_arrow]
        self.contents: dict[MxCell | None, list[MxCell]] = defaultdict(list)
        for shape in self.shapes:
            self.contents[self.parent(shape)].append(shape)
        self._captions = {
            holder: named[0]
            for holder, inside in self.contents.items()
            if holder and not holder.label and len(inside) <= 3 and len(named := [it for it in inside if it.label]) == 1
        }

    def parent(self, cell: MxCell) -> MxCell | None:
        """The shape or arrow that the cell is in; None for one that lies straight on a layer."""
        parent = self.cells.get(cell.attributes.get("parent", ""))
        return parent if parent is not None and (parent.is_shape or parent.is_arrow) else None

    def is_on_arrow(self, shape: MxCell) -> bool:
        return (parent := self.parent(shape)) is not None and parent.is_arrow

    def end(self, arrow: MxCell, key: str) -> MxCell | None:
        """The shape at an arrow's "source" or "target". An icon grouped with its caption is that caption."""
        shape = self.cells.get(arrow.attributes.get(key, ""))
        if shape is None or not shape.is_shape or self.is_on_arrow(shape):
            return None
        if shape.label:
            return shape
        parent = self.parent(shape)
        return self._captions.get(shape) or (parent and self._captions.get(parent)) or shape

    def is_decoration(self, shape: MxCell) -> bool:
        style = shape.style
        return (
            not any(sign.isalpha() for sign in shape.label)
            or shape in self.contents
            or self.is_on_arrow(shape)
            or any(name in style for name in _DECORATION)
            or style.get("container") == "1"
            or shape.properties.get("c4Type", "").endswith("Boundary")
            or any(word in style.get("shape", "") for word in ("group", "note", "callout"))
        )

    def centre(self, shape: MxCell) -> Point:
        x, y = shape.size[0] / 2, shape.size[1] / 2
        cell: MxCell | None = shape
        for _ in range(_DEEPEST_GROUP):
            if cell is None:
                break
            x, y, cell = x + cell.corner[0], y + cell.corner[1], self.parent(cell)
        return x, y


class _Diagram:
    """Reads all the pages of one file into the draft, and gathers what to warn of."""

    def __init__(self, path: Path, draft: Draft) -> None:
        self._path = path
        self._draft = draft
        self._taken: set[str] = set()
        self._numbers: Counter[str] = Counter()
        self._unique_labels: set[str] = set()
        """Labels that stood once on a page. The same again on another page is the same part."""
        self._right_edge: float | None = None
        self._to_warn_of: dict[str, list[str]] = defaultdict(list)

    def read(self, source: Source) -> None:
        pages = [(name, _PageReader(cells)) for name, cells in read_pages(source, self._draft)]
        self._taken = {shape.label for _, page in pages for shape in page.shapes}
        for name, page in pages:
            self._read_page(page, f' on page "{name}"' if len(pages) > 1 else "")
        shapes, arrows = sum(len(page.shapes) for _, page in pages), sum(len(page.arrows) for _, page in pages)
        held = f"{counted(len(pages), 'page')}, {counted(shapes, 'shape')}, {counted(arrows, 'arrow')}"
        self._draft.report(self._path, f"draw.io diagram, {held}")
        self._warn()

    def _read_page(self, page: _PageReader, where: str) -> None:
        joined: list[tuple[MxCell, MxCell, bool]] = []
        for arrow in page.arrows:
            tail, head = page.end(arrow, "source"), page.end(arrow, "target")
            if tail is None or head is None:
                self._to_warn_of["loose"].append(_loose(arrow, tail, head) + where)
                continue
            style = arrow.style
            at_start, at_end = style.get("startArrow", "none") != "none", style.get("endArrow") != "none"
            joined.append((head, tail, True) if at_start and not at_end else (tail, head, at_start != at_end))
        connected = {shape for tail, head, _ in joined for shape in (tail, head)}
        parts = [shape for shape in page.shapes if shape in connected or not page.is_decoration(shape)]
        kept = set(parts)
        self._to_warn_of["decoration"] += [shape.label for shape in page.shapes if shape not in kept]

        repeats = Counter(shape.label for shape in parts)
        ids = {shape: self._id_of(shape, repeats[shape.label] == 1) for shape in parts}
        for shape, node_id in ids.items():
            self._draft.describe(node_id, **self._fields(shape, node_id))
            if shape.label and shape in page.contents:
                self._to_warn_of["holder"].append(node_id)
        for tail, head, directed in joined:
            self._draft.arrow(ids[tail], ids[head])
            if not directed:
                self._to_warn_of["undirected"].append(f'"{ids[tail]}" → "{ids[head]}"')
        self._place(
            {node_id: page.centre(shape) for shape, node_id in ids.items() if node_id not in self._draft.layout}
        )

    def _id_of(self, shape: MxCell, alone: bool) -> str:
        """The shape's node id: its label, numbered where that is taken. `alone`: no other on its page has the label."""
        name = shape.label
        if name and alone and not _GATE_LABEL.fullmatch(name):
            if name in self._unique_labels:
                self._to_warn_of["shared"].append(name)
                return name
            if not self._numbers[name]:
                self._unique_labels.add(name)
        if not name:
            style = shape.style
            name = (style.get("resIcon") or style.get("shape") or "shape").rpartition(".")[2][:40].replace("_", " ")
        # An unnamed shape, or a gate, is never the same as one of that name elsewhere.
        private = not shape.label or bool(_GATE_LABEL.fullmatch(name))
        while True:
            self._numbers[name] += 1
            node_id = name if self._numbers[name] == 1 else f"{name} ({self._numbers[name]})"
            anothers_label = node_id in self._taken and node_id != shape.label
            if not anothers_label and not (private and node_id in self._draft.stated):
                break
        if not shape.label:
            self._to_warn_of["unnamed"].append(node_id)
        elif node_id != name and not private:
            self._to_warn_of["numbered"].append(node_id)
        return node_id

    def _fields(self, shape: MxCell, node_id: str) -> dict[str, Any]:
        try:
            fields = property_fields(shape.properties, self._draft.period)
        except InputError as error:
            raise InputError(error.cause, node_place(node_id)) from error
        if _GATE_LABEL.fullmatch(shape.label):
            fields = {"availability": UNSET} | gate_fields(shape.label) | fields
        return fields | ({"note": note} if (note := shape.properties.get("tooltip")) else {})

    def _place(self, centres: dict[str, Point]) -> None:
        """Pages go side by side."""
        if positions := spread(centres):
            left = min(x for x, _ in positions.values())
            shift = 0 if self._right_edge is None else self._right_edge + 2 * COLUMN_PITCH - left
            self._draft.layout |= {node_id: (x + shift, y) for node_id, (x, y) in positions.items()}
            self._right_edge = max(x for x, _ in positions.values()) + shift

    def _warn(self) -> None:
        draft, path, found = self._draft, self._path, self._to_warn_of
        if loose := found["loose"]:
            what = f"skipped {counted(len(loose), 'arrow')} not attached to a shape at both ends"
            draft.warn_of(path, f"{what}, so dependencies may be missing", _tallied(loose), quote=False)
        if decoration := found["decoration"]:
            labels = dict.fromkeys(label for label in decoration if label and not label.isdecimal())
            what = f"skipped {counted(len(decoration), 'caption, frame or mark', 'captions, frames and marks')}"
            draft.warn(path, f"{what} that no arrow touches" + (f": {first_few(labels)}" if labels else ""))
        draft.warn_of(path, "lines with no arrowhead, or two, are read as drawn", found["undirected"], quote=False)
        draft.warn_of(path, "shapes that share a label are separate parts, and are numbered", found["numbered"])
        draft.warn_of(path, "shapes with no label are named after their icon", found["unnamed"])
        draft.warn_of(path, "a label that comes again on another page is the same part", dict.fromkeys(found["shared"]))
        draft.warn_of(path, "a container does not depend on the shapes inside it unless arrows say so", found["holder"])


def _tallied(items: list[str]) -> list[str]:
    return [item if count == 1 else f"{item} ({count:,} times)" for item, count in Counter(items).items()]


def _loose(arrow: MxCell, tail: MxCell | None, head: MxCell | None) -> str:
    words = [quoted(arrow.label)] if arrow.label else []
    words += [f"{word} {quoted(end.label)}" for word, end in (("from", tail), ("to", head)) if end and end.label]
    return " ".join(words) or "unlabelled"
