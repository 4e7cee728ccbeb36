"""A service as a fault tree: the same graph in failure logic, where "needs all" is an OR and "needs any one" an AND."""

import math
from dataclasses import dataclass, field

from a2thos_gui.model.graph import Point
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures import boxes
from a2thos_gui.reporting.pictures.boxes import BOX_HEIGHT, BOX_WIDTH, TOP, DiagramBox
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.reporting.pictures.unfolding import Branch
from a2thos_gui.scene.shapes import Path

_KEY = (
    "OR: down if any input is.   AND: down if all are.   2/3: down if two of three are.   Circle: a failure by itself."
)
_GAP = 16
_GATE_TOP, _GATE_HEIGHT = BOX_HEIGHT + 8, 34
_BUS = _GATE_TOP + _GATE_HEIGHT + 10
_LEVEL = _BUS + 18
_END_HEIGHT = BOX_HEIGHT + 24
_STACK_STEP, _STACK_INDENT = _END_HEIGHT + 14, 14
_MOST_ENDS_IN_A_ROW = 5


@dataclass(eq=False)
class Event:
    """An event of the tree, with the gate below it."""

    box: DiagramBox
    fails_at: int = 0
    """How many inputs must be down; 0 for an event that has none."""
    of: int = 0
    inputs: list["Event"] = field(default_factory=list, repr=False)


def events_of(branches: list[Branch]) -> Event:
    """The top event of the tree."""
    events: dict[Branch, Event] = {}
    for branch in reversed(branches):
        node = branch.node
        if not branch.children:
            events[branch] = Event(boxes.leaf_box(branch, "fails (up {})"))
            continue
        inputs = [events[child] for child in branch.children]
        if branch.undrawn:
            inputs.append(Event(boxes.undrawn_box(branch)))
        count = len(node.depends_on)
        fails_at = count - node.needed + 1
        if branch.figure is not None:
            if fails_at > 1:
                inputs = [Event(DiagramBox(node.id, "loses what it needs", node.id), fails_at, count, inputs)]
                fails_at = count = 1
            inputs, count = [Event(boxes.part_box(branch, "itself (up {})")), *inputs], count + 1
        events[branch] = Event(DiagramBox(node.id, "is down", node.id, branch.uses), fails_at, count, inputs)
    return events[branches[0]]


@dataclass
class _EventLayout:
    """The room that an event takes with all below it. Places are measured from its top left corner."""

    width: float
    height: float
    middle: float
    """Where its own box hangs."""
    row: list[tuple[Event, float]] = field(default_factory=list)
    stacks: list[tuple[list[Event], float]] = field(default_factory=list)


def fault_tree(branches: list[Branch], palette: Palette) -> Picture:
    """Laid out in two passes: each subtree's size from the leaves up, then its place from the top down."""
    top = events_of(branches)
    events = [top]
    for event in events:
        events += event.inputs
    layouts: dict[Event, _EventLayout] = {}
    for event in reversed(events):
        layouts[event] = _lay_out(event, layouts)
    title = f"Fault tree of {branches[0].node.id}"
    picture = boxes.headed_picture(title, _KEY, branches, palette, (layouts[top].width, layouts[top].height))
    waiting = [(top, (picture.width - layouts[top].width) / 2, float(TOP))]
    for event, left, y in waiting:
        layout = layouts[event]
        x = left + layout.middle
        drops = [left + offset + layouts[below].middle for below, offset in layout.row]
        for drop in drops:
            picture.line(palette.line, (drop, y + _BUS), (drop, y + _LEVEL))
        waiting += [(below, left + offset, y + _LEVEL) for below, offset in layout.row]
        for stack, offset in layout.stacks:
            drops.append(spine := left + offset)
            for index, below in enumerate(stack):
                box_y = y + _LEVEL + index * _STACK_STEP
                level = box_y + BOX_HEIGHT / 2
                above = level - _STACK_STEP if index else y + _BUS
                picture.line(palette.line, (spine, above), (spine, level), (spine + _STACK_INDENT, level))
                waiting.append((below, spine + _STACK_INDENT, box_y))
        if drops:
            picture.line(palette.line, (min(*drops, x), y + _BUS), (max(*drops, x), y + _BUS))
            picture.line(palette.line, (x, y + BOX_HEIGHT), (x, y + _BUS))
            _draw_gate(picture, palette, (x, y + _GATE_TOP), event)
        else:
            _draw_end(picture, palette, (x, y + BOX_HEIGHT), event.box)
        boxes.draw_box(picture, palette, (x - BOX_WIDTH / 2, y), event.box, strong=event is top)
    return picture


def _lay_out(event: Event, layouts: dict[Event, _EventLayout]) -> _EventLayout:
    if not event.inputs:
        return _EventLayout(BOX_WIDTH, _END_HEIGHT, BOX_WIDTH / 2)
    ends = [below for below in event.inputs if not below.inputs]
    # Many failures side by side would make the tree a thin ribbon, so they hang in columns.
    stacked = len(ends) > _MOST_ENDS_IN_A_ROW
    layout, x, drops = _EventLayout(0, 0, 0), 0.0, []
    if stacked:
        depth = math.ceil(math.sqrt(len(ends)))
        for start in range(0, len(ends), depth):
            layout.stacks.append((ends[start : start + depth], x))
            drops.append(x)
            x += _STACK_INDENT + BOX_WIDTH + _GAP
        layout.height = (depth - 1) * _STACK_STEP + _END_HEIGHT
    for below in event.inputs:
        if below.inputs or not stacked:
            layout.row.append((below, x))
            drops.append(x + layouts[below].middle)
            x += layouts[below].width + _GAP
            layout.height = max(layout.height, layouts[below].height)
    layout.width, layout.height = x - _GAP, layout.height + _LEVEL
    layout.middle = max((drops[0] + drops[-1]) / 2, BOX_WIDTH / 2)
    return layout


def _draw_gate(picture: Picture, palette: Palette, top: Point, event: Event) -> None:
    x, y = top
    left, right, bottom = x - 19, x + 19, y + _GATE_HEIGHT
    steps: tuple[tuple[Point, ...], ...]
    if event.fails_at == event.of > 1:
        text = "AND"
        steps = (((left, y + 17),), ((left, y - 5), (right, y - 5), (right, y + 17)), ((right, bottom),))
    else:
        text = "OR" if event.fails_at == 1 else f"{event.fails_at}/{event.of}"
        steps = (
            ((left, y + 16), (x - 13, y + 6), (x, y)),
            ((x + 13, y + 6), (right, y + 16), (right, bottom)),
            ((x + 9, bottom - 8), (x - 9, bottom - 8), (left, bottom)),
        )
    picture.shapes.append(Path((left, bottom), steps, palette.accent, palette.canvas, 1.4))
    if len(text) <= 4:
        picture.label((x, y + 19), text, palette.ink, 10, bold=True)
    else:
        picture.label((right + 5, y + 19), text, palette.ink, 10, "start", bold=True)


def _draw_end(picture: Picture, palette: Palette, top: Point, box: DiagramBox) -> None:
    """The usual signs: a house for what is certain, a triangle for a transfer, a diamond for what is not known."""
    x, y = top
    picture.line(palette.line, top, (x, y + 6))
    if box.left_out:
        house = (x, y + 5), (x + 10, y + 13), (x + 10, y + 23), (x - 10, y + 23), (x - 10, y + 13)
        picture.line(palette.muted, *house, fill=palette.canvas)
    elif box.dashed:
        picture.line(palette.muted, (x, y + 5), (x + 11, y + 23), (x - 11, y + 23), fill=palette.canvas)
    elif box.missing:
        picture.line(palette.muted, (x, y + 5), (x + 13, y + 14), (x, y + 23), (x - 13, y + 14), fill=palette.canvas)
    else:
        picture.circle((x, y + 14), 9, palette.canvas, palette.muted)
