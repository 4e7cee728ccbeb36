"""Reading draw.io diagrams: giving each part a name of its own, and accounting for the rest."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from msgspec import UNSET

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.formats.drawio.lines import Line
from a2thos_gui.formats.drawio.page import Page
from a2thos_gui.formats.drawio.pages import read_pages
from a2thos_gui.formats.drawio.shapes import Shape
from a2thos_gui.formats.drawio.symbols import Look, icon_name
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.arrows import Arrows, Enclosure, End, arrow_text, gate_in_label
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.fields import property_fields
from a2thos_gui.formats.importing.kinds import guess_kind
from a2thos_gui.formats.importing.positions import spread
from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import COLUMN_PITCH
from a2thos_gui.text.lists import counted, first_few, quoted

_HEADING_RISE = 10


def read(sources: Sequence[Source], draft: Draft) -> None:
    for source in sources:
        draft.begin_account()
        with naming_file(source.path):
            _Diagram(source.path, draft).read(source)


class _Diagram:
    """Reads all the pages of one file into the draft, and gathers what to warn of."""

    def __init__(self, path: Path, draft: Draft) -> None:
        self._path = path
        self._draft = draft
        self._arrows = Arrows(path, draft)
        self._taken: set[str] = set()
        self._numbers: Counter[str] = Counter()
        self._unique_labels: set[str] = set()
        """Labels that stood once on a page. The same again on another page is the same part."""
        self._right_edge: float | None = None
        self._to_warn_of: dict[str, list[str]] = defaultdict(list)

    def read(self, source: Source) -> None:
        pages, shapes, arrows = [], 0, 0
        for name, cells in read_pages(source, self._draft):
            pages.append((name, Page(cells, self._draft)))
            self._taken.update(cell.label for cell in cells.values() if cell.is_shape)
            shapes += sum(cell.is_shape for cell in cells.values())
            arrows += sum(cell.is_arrow for cell in cells.values())
        for name, page in pages:
            self._account_for(page, self._read_page(page), f' on page "{name}"' if len(pages) > 1 else "")
        held = f"{counted(len(pages), 'page')}, {counted(shapes, 'shape')}, {counted(arrows, 'arrow')}"
        self._draft.report(self._path, f"draw.io diagram, {held}")
        self._arrows.finish()
        for name in self._draft.layout.keys() - self._draft.stated.keys():
            # A frame that is needed only from inside has not become a node.
            del self._draft.layout[name]
        for name in self._draft.group_of.keys() - self._draft.stated.keys():
            del self._draft.group_of[name]
        self._warn()

    def _read_page(self, page: Page) -> Mapping[Shape, End]:
        draft = self._draft
        members: dict[Shape, list[Shape]] = defaultdict(list)
        for part in page.parts:
            for frame in part.around:
                members[frame].append(part)
        joined = {end for it in page.connections for end in (it.tail, it.head)}
        frames = [it for it in page.frames if it in joined or it.has_data]
        # A frame with only decoration in it is a part like any other.
        parts = page.parts + [it for it in frames if it not in members]
        frames = [it for it in frames if it in members]
        repeats = Counter(shape.label for shape in parts)
        ids = {shape: self._id_of(shape, repeats[shape.label] == 1) for shape in parts}
        for shape, node_id in ids.items():
            draft.describe(node_id, **self._fields(shape, node_id))
            draft.suggest_kind(node_id, guess_kind(shape.icon or "bus" * (shape.look is Look.RULE)))
        ends: dict[Shape, End] = dict(ids)
        centres = {node_id: shape.box.centre for shape, node_id in ids.items()}
        needed = {it.tail if draft.options.reverse else it.head for it in page.connections}
        repeats.update(frame.label for frame in frames)
        for frame in frames:
            enclosure = ends[frame] = self._enclosure(
                frame, [ids[it] for it in members[frame]], repeats[frame.label] == 1
            )
            if enclosure.stands_as_node and (frame in needed or frame.has_data):
                # The node that stands for a frame heads it.
                ids[frame], centres[enclosure.name] = (
                    enclosure.name,
                    (frame.box.centre[0], frame.box.top - _HEADING_RISE),
                )
        self._place({node_id: centre for node_id, centre in centres.items() if node_id not in draft.layout})
        self._group(page, ids, members)
        for tail, head, line in page.connections:
            directed = line.arrowheads == 1 or line in page.directed
            self._arrows.add(ends[tail], ends[head], directed=directed, sure=line not in page.loose)
        return ends

    def _enclosure(self, frame: Shape, members: list[str], alone: bool) -> Enclosure:
        if not (frame.label or frame.has_data):
            return Enclosure(f"frame round {members[0]}", dict.fromkeys(members), stands_as_node=False)
        enclosure = Enclosure(self._id_of(frame, alone), dict.fromkeys(members))
        if frame.has_data:
            fields = self._fields(frame, enclosure.name)
            self._draft.describe(enclosure.name, **fields)
            self._arrows.add_gate(enclosure)
            if fields.get("availability", UNSET) is not UNSET:
                doubt = "it is a frame with a figure, and what lies inside does not need it; add that if it runs on it"
                self._draft.doubt(self._path, doubt, enclosure.name)
        return enclosure

    def _group(self, page: Page, ids: Mapping[Shape, str], members: Mapping[Shape, list[Shape]]) -> None:
        groups: dict[Shape, str] = {}
        for frame in sorted(page.frames, key=lambda it: len(it.around)):
            if frame in members and (frame.label or frame.look is not Look.INVISIBLE):
                parent = next((groups[it] for it in frame.around if it in groups), None)
                collapsed = frame.cell.attributes.get("collapsed") == "1"
                groups[frame] = self._draft.add_group(frame.label, parent, collapsed=collapsed)
        for shape, node_id in ids.items():
            if group := next((groups[it] for it in [shape, *shape.around] if it in groups), None):
                self._draft.put_in_group(node_id, group)

    def _id_of(self, shape: Shape, alone: bool) -> str:
        """The shape's node id: its label, numbered where that is taken. `alone`: no other on its page has the label."""
        name = shape.label
        if name and alone and not gate_in_label(name):
            if name in self._unique_labels:
                self._to_warn_of["shared"].append(name)
                return name
            if not self._numbers[name]:
                self._unique_labels.add(name)
        if not name:
            name = _unlabelled_name(shape)
        # An unnamed shape, or a gate, is never the same as one of that name elsewhere.
        private = not shape.label or bool(gate_in_label(name))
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

    def _fields(self, shape: Shape, node_id: str) -> dict[str, Any]:
        try:
            fields = property_fields(shape.properties, self._draft.period)
        except InputError as error:
            raise InputError(error.cause, node_place(node_id)) from error
        fields = gate_in_label(shape.label) | fields
        return fields | ({"note": note} if (note := shape.properties.get("tooltip")) else {})

    def _place(self, centres: dict[str, Point]) -> None:
        """Pages go side by side."""
        if positions := spread(centres):
            left = min(x for x, _ in positions.values())
            shift = 0 if self._right_edge is None else self._right_edge + 2 * COLUMN_PITCH - left
            self._draft.layout |= {node_id: (x + shift, y) for node_id, (x, y) in positions.items()}
            self._right_edge = max(x for x, _ in positions.values()) + shift

    def _account_for(self, page: Page, ends: Mapping[Shape, End], where: str) -> None:
        found = self._to_warn_of
        for tail, head, line in page.connections:
            if line in page.loose:
                found["guessed" if line in page.guessed else "attached"].append(arrow_text(ends[tail], ends[head]))
        found["braces"] += [arrow_text(ends[a], ends[b]) for a, b, line in page.connections if line in page.at_braces]
        found["overlapping"] += [arrow_text(ends[tail], ends[head]) for tail, head, _ in page.overlapping]
        for line in page.unused:
            touches = line.arrowheads or any(end.shape or end.lines for end in line.ends)
            found["loose" if touches else "plain"].append(_line_text(line, ends) + where)
        found["plain"] += [_line_text(line, ends) + where for line in page.annotations]
        found["pointers"] += [(icon_name(it.cell.style) or "arrow") + where for it in page.unread_pointers]
        found["decoration"] += [it.label or it.icon for it in page.decoration]
        found["hidden"] += [cell.label or "unlabelled" for cell in page.hidden]
        for glued in page.hidden_arrows:
            text = " – ".join(quoted(it.label or "unlabelled") for it in glued) or "unlabelled"
            found["hidden arrows" if any(not it.hidden for it in glued) else "plain"].append(text + where)
        if page.crowded:
            self._draft.doubt(
                self._path, f"too many shapes lie on each other{where} to tell what touches or holds what"
            )

    def _warn(self) -> None:
        draft, path, found = self._draft, self._path, self._to_warn_of
        for key, what in (
            ("loose", "{} not attached to a shape at both ends"),
            ("pointers", "{} drawn as a shape that bends or has no clear ends"),
            ("hidden arrows", "{} hidden from view"),
        ):
            what = f"{what.format(counted(len(found[key]), 'arrow'))}, so dependencies may be missing"
            draft.leave_out(path, what, _tallied(found[key]), quote=False, doubt=True)
        if guessed := dict.fromkeys(found["guessed"]):
            what = "arrows that stop short are attached to what they point at; check these"
            draft.doubt(path, f"{what}: {first_few(guessed, quote=False)}")
        for key, what in (
            ("overlapping", "icons that lie on each other are taken as linked"),
            ("braces", "a line that ends at a brace may be meant for all that it gathers"),
        ):
            if found[key]:
                draft.doubt(path, f"{what}; check these: {first_few(dict.fromkeys(found[key]), quote=False)}")
        attached = dict.fromkeys(found["attached"])
        draft.warn_of(path, "loose ends are attached to what they touch", attached, quote=False)
        draft.leave_out(path, "hidden shapes and layers", found["hidden"])
        draft.leave_out(path, "lines that do not join two parts", _tallied(found["plain"]), quote=False)
        if decoration := found["decoration"]:
            labels = [quoted(it) if it else "unlabelled" for it in sorted(decoration, key=lambda it: not it[1:])]
            what = f"{counted(len(labels), 'shape')} taken for a title, caption, legend or decoration"
            draft.leave_out(path, what, _tallied(labels), quote=False)
        draft.warn_of(path, "shapes that share a label are separate parts, and are numbered", found["numbered"])
        draft.warn_of(path, "shapes with no label are named after their icon", found["unnamed"])
        draft.warn_of(path, "a label that comes again on another page is the same part", dict.fromkeys(found["shared"]))


def _unlabelled_name(shape: Shape) -> str:
    return shape.icon or ("bus" if shape.look is Look.RULE else icon_name(shape.cell.style)) or "shape"


def _tallied(items: list[str]) -> list[str]:
    return [item if count == 1 else f"{item} ({count:,} times)" for item, count in Counter(items).items()]


def _line_text(line: Line, ends: Mapping[Shape, End]) -> str:
    words = [quoted(line.cell.label)] if line.cell.label else []
    for word, end in zip(("from", "to"), line.ends, strict=True):
        if end.shape is not None and (name := it if isinstance(it := ends.get(end.shape), str) else end.shape.label):
            words.append(f"{word} {quoted(name)}")
    return " ".join(words) or "unlabelled"
