"""What one page shows: its parts, its frames, what joins them, and what is only decoration."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from a2thos_gui.formats.drawio.attaching import Attacher
from a2thos_gui.formats.drawio.cells import MxCell
from a2thos_gui.formats.drawio.habits import absorb_stubs, add_straddlers, braces_at_ends, bus_taps, overlaps
from a2thos_gui.formats.drawio.lines import Line, LineEnd, block_arrow, connector
from a2thos_gui.formats.drawio.shapes import Shape, Shapes
from a2thos_gui.formats.drawio.symbols import Look
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.scene.geometry import Rect, span, union

_LARGEST_STEP_NUMBER = 45
_MOST_LEGENDS = 10
_LARGEST_DOT = 16
_SWATCH_HEIGHT = 25
_LARGEST_TAG = 32


class Connection(NamedTuple):
    tail: Shape
    head: Shape
    line: Line


class Page:
    """Reads a page in three steps: its shapes, then its lines, then which of the shapes are parts."""

    def __init__(self, cells: Mapping[str, MxCell], draft: Draft) -> None:
        self._draft = draft
        self._cells = cells
        connectors = [it for it in cells.values() if it.is_arrow]
        shown = {it: None for it in connectors if not any(cell.hidden for cell in (it, *self._glued_to(it)))}
        drawn = [it for it in cells.values() if it.is_shape and not _on_line(it)]
        self.hidden = [it for it in drawn if it.hidden]
        self.hidden_arrows = [self._glued_to(it) for it in connectors if it not in shown]
        glued = [(it.attributes.get("source", "\0"), it.attributes.get("target", "\0")) for it in shown]
        shapes = Shapes((it for it in drawn if not it.hidden), glued, draft)
        self.crowded = shapes.crowded
        self._shapes = [it for it in shapes.all if it.piece_of is None]
        self._legend = {it for it in self._shapes if any(at.is_frame and at.is_legend for at in [it, *it.around])}
        self._read_lines([connector(it, cells, shapes.by_cell) for it in shown], shapes.all)
        self._sort_shapes(shapes.all)

    def _read_lines(self, lines: list[Line], pieces: list[Shape]) -> None:
        self._pointers = {it: block_arrow(it) for it in self._shapes if it.look is Look.POINTER and not it.joined}
        lines += [it for it in self._pointers.values() if it is not None]
        self.unread_pointers = [it for it, line in self._pointers.items() if line is None and it not in self._legend]
        self.loose = {line: None for line in lines if any(end.shape is None for end in line.ends)}
        """The lines that the file does not glue to a shape at both ends."""
        self.guessed: Mapping[Line, None] = {}
        stubs: list[Line] = []
        if self.loose:
            self._join_glued_lines(lines)
            attacher = Attacher(pieces, lines, self._draft)
            attacher.attach()
            self.guessed = attacher.guessed
            self.crowded |= attacher.gave_up
            stubs = absorb_stubs(list(self.loose))
        legends = [it.box for it in self._shapes if it.is_frame and it.is_legend][:_MOST_LEGENDS]
        self.annotations = {it: None for it in lines if self._annotates(it, legends)} | dict.fromkeys(stubs)
        self._lines = [it for it in lines if it not in self.annotations]
        self._lines += list(bus_taps(self._lines, self._shapes))
        self.at_braces = set(braces_at_ends(self._shapes, self._lines))
        self._find_buses()
        self._dissolve_junctions()
        self.connections = list(self._connections())
        plain = (it for it in self._lines if not it.arrowheads)
        self.directed = {it for it in plain if any(met.arrowheads == 1 for met in it.head.lines)}
        """The lines with no arrowhead that run on into an arrow."""
        used = {it.line for it in self.connections}
        self.unused = [it for it in self._lines if it not in used and it not in self._buses]

    def _sort_shapes(self, pieces: list[Shape]) -> None:
        ends = {end for it in self.connections for end in (it.tail, it.head)}
        ends.update(end.shape for it in self.unused for end in it.ends if end.shape and end.shape.is_thing)
        extent = [it.box for it in self._shapes if (it in ends or it.is_frame) and it not in self._legend]
        self._extent = union(extent) if extent else None
        self.frames = [it for it in self._shapes if it.is_frame and (it in ends or it not in self._legend)]
        self.parts = [it for it in self._shapes if not it.is_frame and (it in ends or self._stands_alone(it, ends))]
        # Parts that share a label are numbered in the order of the cells that name them.
        order = {it: index for index, it in enumerate(pieces)}
        order |= {it.whole: order[it] for it in reversed(pieces) if it.cell.label}
        self.parts.sort(key=lambda it: order.get(it, len(order)))
        self.overlapping = [it for line in overlaps(self.parts, ends) for it in self._connections_of(line)]
        self.connections += self.overlapping
        add_straddlers(self.parts, (it for it in self.frames if it in ends))
        kept = {*self.parts, *self.frames, *self._pointers}
        self.decoration = [it for it in self._shapes if it not in kept]

    def _glued_to(self, cell: MxCell) -> list[MxCell]:
        return [end for key in ("source", "target") if (end := self._cells.get(cell.attributes.get(key, "\0")))]

    def _join_glued_lines(self, lines: list[Line]) -> None:
        """A connector may be glued to another, or to the label on one."""
        by_cell = {line.cell: line for line in lines}
        for line in self.loose:
            free = [end for end in line.ends if end.shape is None and end.point is None]
            others = [by_cell.get(it.parent if it.parent and _on_line(it) else it) for it in self._glued_to(line.cell)]
            met = [it for it in others if it is not None]
            for end in free:
                end.lines = met

    def _annotates(self, line: Line, legends: list[Rect]) -> bool:
        """Whether it is a loop, a sample in a legend, or ties a remark to what that is about."""
        if line.tail.shape is line.head.shape is not None:
            return True
        points = [end.point for end in line.ends if end.point is not None]
        if line in self.loose and points and any(it.holds(span(points)) for it in legends):
            return True
        # What an arrow points at may be needed, however wordy it is.
        shapes = [end.shape for end in (line.ends if line.arrowheads == 0 else [line.tail]) if end.shape is not None]
        remarks = [it for it in shapes if it.look in (Look.NOTE, Look.TEXT) and not it.has_data]
        return any(it.is_prose or (it.look is Look.NOTE and not line.arrowheads) for it in remarks)

    def _find_buses(self) -> None:
        """A plain line that leads nowhere, and on which several others end, is a network of its own."""
        self._buses: dict[Line, Shape] = {}
        stubs: dict[Line, list[LineEnd]] = defaultdict(list)
        for line in self._lines:
            for end, other in (line.ends, line.ends[::-1]):
                for met in end.lines if other.shape is not None else ():
                    stubs[met].append(end)
        for line, ends in stubs.items():
            plain = not line.arrowheads and not any(it.shape for it in line.ends)
            if plain and len(ends) > 1 and line.tail.point and line.head.point:
                box = span([line.tail.point, line.head.point])
                bus = self._buses[line] = Shape(line.cell, Look.RULE, box, line.cell.label, "", line.cell.properties)
                self._shapes.append(bus)
                for end in ends:
                    end.shape, end.lines = bus, []
                line.tail.lines = line.head.lines = []

    def _dissolve_junctions(self) -> None:
        """Lines run on through a dot, a bracket or a step's number."""
        arriving: dict[Shape, list[Line]] = defaultdict(list)
        leaving: dict[Shape, list[Line]] = defaultdict(list)
        for line in self._lines:
            for end, lines_at in ((line.tail, leaving), (line.head, arriving)):
                if end.shape is not None:
                    lines_at[end.shape].append(line)
        worded = sum(it.has_words for it in self._shapes if it.is_thing)
        numbered = sum(it.label.isdecimal() for it in self._shapes if it.joined)
        for shape in [it for it in arriving if it in leaving and not (it.has_words or it.has_data or it.icon)]:
            size = max(shape.box.width, shape.box.height)
            is_step = shape.label.isdecimal() and 0 < size <= _LARGEST_STEP_NUMBER and worded > numbered
            if is_step or shape.look in (Look.JUNCTION, Look.POINTER) or (not shape.label and 0 < size <= _LARGEST_DOT):
                for line in arriving[shape]:
                    line.head.shape, line.head.lines = None, leaving[shape]
                for line in leaving[shape]:
                    line.tail.shape, line.tail.lines = None, arriving[shape]

    def _connections(self) -> Iterator[Connection]:
        for line in self._lines:
            _orient(line)
        for line in self._lines:
            yield from self._connections_of(line)

    def _connections_of(self, line: Line) -> Iterator[Connection]:
        tails, heads = self._reached(line, 0), self._reached(line, 1)
        if line.tail.shape is None or line.head.shape is None:
            self._draft.spend(len(tails) * len(heads))
        return (Connection(tail, head, line) for tail in tails for head in heads if tail is not head)

    def _reached(self, start: Line, side: int) -> list[Shape]:
        """The shapes that a line comes from (side 0) or goes to (side 1), following the lines that it ends on."""
        found: dict[Shape, None] = {}
        seen, queue = {start}, [start]
        for line in queue:
            end = line.ends[side]
            if end.shape is not None:
                found[end.shape] = None
            elif end.lines:
                self._draft.spend(len(end.lines))
                queue += [it for it in end.lines if it not in seen]
                seen.update(end.lines)
        return list(found)

    def _stands_alone(self, shape: Shape, ends: set[Shape]) -> bool:
        """Whether a shape that no line touches is a part all the same."""
        if shape.has_data:
            return True
        if not shape.is_thing or shape in self._legend or shape.look in (Look.TEXT, Look.NOTE, Look.RULE):
            return False
        if any(frame in ends or frame.has_data for frame in shape.around):
            return shape.has_words or shape.look is Look.ICON or bool(shape.icon)
        if _is_tag(shape):
            return False
        is_plain = shape.look is not Look.ICON and not shape.icon
        is_empty_frame = shape.look is Look.CONTAINER and not shape.icon
        return shape.has_words and not is_empty_frame and not (is_plain and self._is_lettering(shape))

    def _is_lettering(self, shape: Shape) -> bool:
        """Whether a plain box is a title bar, a remark, or a colour's swatch in a legend."""
        box, extent = shape.box, self._extent
        is_swatch = 0 < box.height <= _SWATCH_HEIGHT and shape.cell.style.get("labelPosition") in ("left", "right")
        is_bar = box.width >= max(300, 7 * box.height)
        outside = extent is not None and (box.bottom <= extent.top or box.top >= extent.bottom)
        return is_swatch or shape.is_prose or shape.is_legend or (is_bar and outside)


def _on_line(cell: MxCell) -> bool:
    return cell.parent is not None and cell.parent.is_arrow


def _is_tag(shape: Shape) -> bool:
    """Whether it is a small icon that hangs from the top of a frame with no name, to name a zone of it."""
    frame = shape.around[0] if shape.around else None
    is_small = shape.look is Look.ICON and max(shape.box.width, shape.box.height) <= _LARGEST_TAG
    return (
        is_small
        and frame is not None
        and frame.look is not Look.INVISIBLE
        and not frame.label
        and abs(shape.box.top - frame.box.top) <= 2
    )


def _are_alike(one: LineEnd, other: LineEnd) -> bool:
    names = [end.shape and (end.shape.icon or end.shape.label.rstrip("0123456789")) for end in (one, other)]
    return bool(names[0]) and names[0] == names[1]


def _orient(line: Line) -> None:
    """Give a line with no arrowhead the direction that the lines or the bus which it meets suggest."""
    if line.arrowheads:
        return
    tail, head = line.ends
    if tail.shape is not None and head.shape is not None:
        if tail.shape.look is Look.RULE and head.shape.look is not Look.RULE:
            line.turn()
    elif (tail.shape is None) != (head.shape is None):
        free, fixed = (tail, head) if tail.shape is None else (head, tail)
        # It feeds a line that is an arrow to a shape, or starts at one like its own. From any other it branches off.
        feeds = any(it.head.shape and (it.arrowheads == 1 or _are_alike(it.tail, fixed)) for it in free.lines)
        branches = any(it.tail.shape and (it.head.shape or it.arrowheads == 1) for it in free.lines)
        if (feeds and free is tail) or (not feeds and branches and free is head):
            line.turn()
