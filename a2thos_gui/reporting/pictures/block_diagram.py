"""A service as a reliability block diagram: it is up while a way of working blocks leads from left to right."""

import math
from dataclasses import dataclass, field
from statistics import median

from a2thos_gui.model.graph import Point, describe_gate
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures import boxes
from a2thos_gui.reporting.pictures.boxes import BOX_HEIGHT, BOX_WIDTH, MARGIN, TOP, DiagramBox
from a2thos_gui.reporting.pictures.picture import Hotspot, Picture
from a2thos_gui.reporting.pictures.unfolding import Branch
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import RectShape
from a2thos_gui.text.fitting import text_width

_KEY = "It is up while working blocks join the two ends. Blocks in a row are all needed; stacked ones are spares."
_WIRE = 22
_GAP = 16
_RAIL = 16
_VOTER = 44
_PAD, _CAPTION = 12, 28
_TAG_ROOM = 70
_LEAST_WRAP = 1250


@dataclass(eq=False)
class Block:
    """One box, or else a group that works while `needed` of its members do."""

    box: DiagramBox | None = None
    members: list["Block"] = field(default_factory=list, repr=False)
    needed: int | None = None
    """None in a series, which needs them all."""
    caption: DiagramBox | None = None
    """For a group that is drawn in a frame."""


def blocks_of(branches: list[Branch]) -> Block:
    """The block of the whole service."""
    blocks: dict[Branch, Block] = {}
    for branch in reversed(branches):
        node = branch.node
        if not branch.children:
            blocks[branch] = Block(boxes.leaf_box(branch))
            continue
        members = [blocks.pop(child) for child in branch.children]
        if branch.undrawn:
            members.append(Block(boxes.undrawn_box(branch)))
        own = [] if branch.figure is None else [Block(boxes.part_box(branch, "itself · {}"))]
        redundant = node.needed < len(node.depends_on)
        if redundant:
            spares = Block(None, members, node.needed)
            block = Block(None, [*own, spares]) if own else spares
        else:
            # A series within a series reads the same without its frame, and a long chain can then wrap.
            spliced = (inner for member in members for inner in (member.members if _bare_series(member) else [member]))
            block = Block(None, [*own, *spliced])
        if branch is not branches[0] and (redundant or branch.shared or not own):
            block.caption = DiagramBox(node.id, describe_gate(node) if redundant else "", node.id, branch.uses)
        blocks[branch] = block
    return blocks[branches[0]]


def _bare_series(block: Block) -> bool:
    return block.box is None and block.needed is None and block.caption is None


@dataclass
class _BlockLayout:
    """The room that a block takes. Places are measured from its top left corner."""

    width: float
    height: float
    entry_y: float
    exit_y: float
    members: list[tuple[Block, float, float]] = field(default_factory=list)
    wires: list[list[Point]] = field(default_factory=list)
    voter: Point | None = None


def block_diagram(branches: list[Branch], palette: Palette) -> Picture:
    """Laid out as nested series and parallel groups: sizes from the inside out, then places from the outside in."""
    whole = blocks_of(branches)
    blocks = [whole]
    for block in blocks:
        blocks += block.members
    layouts: dict[Block, _BlockLayout] = {}
    for block in reversed(blocks):
        if block.box is not None:
            layouts[block] = _BlockLayout(BOX_WIDTH, BOX_HEIGHT, BOX_HEIGHT / 2, BOX_HEIGHT / 2)
        else:
            layout = _in_series(block, layouts) if block.needed is None else _in_parallel(block, layouts)
            layouts[block] = layout if block.caption is None else _framed(layout, block.caption)
    layout = layouts[whole]
    title = f"Reliability block diagram of {branches[0].node.id}"
    picture = boxes.headed_picture(title, _KEY, branches, palette, (layout.width + 2 * _WIRE + 8, layout.height))
    start = MARGIN + 4 + _WIRE
    for x, y, lead in ((start, TOP + layout.entry_y, -_WIRE), (start + layout.width, TOP + layout.exit_y, _WIRE)):
        picture.line(palette.muted, (x, y), (x + lead, y), weight=1.4)
        picture.circle((x + lead, y), 4.5, palette.accent)
    waiting: list[tuple[Block, float, float]] = [(whole, start, TOP)]
    for block, x, y in waiting:
        _draw(picture, palette, block, layouts[block], (x, y))
        waiting += [(member, x + across, y + down) for member, across, down in layouts[block].members]
    return picture


def _in_series(block: Block, layouts: dict[Block, _BlockLayout]) -> _BlockLayout:
    area = sum((layouts[member].width + _WIRE) * (layouts[member].height + 2 * _GAP) for member in block.members)
    wrap = max(_LEAST_WRAP, math.sqrt(2 * area), *(layouts[member].width for member in block.members))
    rows: list[list[Block]] = [[]]
    filled = 0.0
    for member in block.members:
        if filled + layouts[member].width > wrap:
            rows.append([])
            filled = 0
        rows[-1].append(member)
        filled += layouts[member].width + _WIRE
    indent = _WIRE if len(rows) > 1 else 0
    layout = _BlockLayout(0, -2 * _GAP, 0, 0)
    loose_end: list[Point] = []
    for row in rows:
        # Each member is placed so that the wire runs straight into it.
        level, tops = 0.0, []
        for member in row:
            tops.append(level - layouts[member].entry_y)
            level = tops[-1] + layouts[member].exit_y
        row_top, x = layout.height + 2 * _GAP, float(indent)
        shift = row_top - min(tops)
        if loose_end:
            turn, lane = loose_end[0][0] + _WIRE / 2, row_top - _GAP
            loose_end += [(turn, loose_end[0][1]), (turn, lane), (_WIRE / 2, lane), (_WIRE / 2, shift)]
        else:
            layout.entry_y, loose_end = shift, [(0, shift)]
        for member, top in zip(row, tops, strict=True):
            inner, y = layouts[member], top + shift
            layout.members.append((member, x, y))
            layout.wires.append([*loose_end, (x, y + inner.entry_y)])
            loose_end = [(x + inner.width, y + inner.exit_y)]
            layout.width = max(layout.width, x + inner.width + indent)
            layout.height = max(layout.height, y + inner.height)
            x += inner.width + _WIRE
    layout.exit_y = loose_end[0][1]
    layout.wires.append([*loose_end, (layout.width, layout.exit_y)])
    return layout


def _in_parallel(block: Block, layouts: dict[Block, _BlockLayout]) -> _BlockLayout:
    widest = max(layouts[member].width for member in block.members)
    left, right = _RAIL / 2, widest + 2.5 * _RAIL
    layout = _BlockLayout(right + (_RAIL / 2 if block.needed == 1 else _VOTER), -_GAP, 0, 0)
    ins, outs = [], []
    for member in block.members:
        inner, y = layouts[member], layout.height + _GAP
        x = left + _RAIL + (widest - inner.width) / 2
        layout.members.append((member, x, y))
        ins.append(y + inner.entry_y)
        outs.append(y + inner.exit_y)
        layout.wires += [[(left, ins[-1]), (x, ins[-1])], [(x + inner.width, outs[-1]), (right, outs[-1])]]
        layout.height = y + inner.height
    layout.entry_y, layout.exit_y = median(ins), median(outs)
    layout.wires += [
        [(0, layout.entry_y), (left, layout.entry_y)],
        [(left, ins[0]), (left, ins[-1])],
        [(right, outs[0]), (right, outs[-1])],
        [(right, layout.exit_y), (layout.width, layout.exit_y)],
    ]
    if block.needed != 1:
        layout.voter = (right + _VOTER / 2 + 2, layout.exit_y)
    return layout


def _framed(inner: _BlockLayout, caption: DiagramBox) -> _BlockLayout:
    caption_width = min(text_width(_caption_text(caption), 11.7), 320) + (_TAG_ROOM if caption.uses > 1 else 0)
    width = max(inner.width, caption_width) + 2 * _PAD
    left = (width - inner.width) / 2
    entry_y, exit_y = inner.entry_y + _CAPTION, inner.exit_y + _CAPTION
    leads: list[list[Point]] = [[(0, entry_y), (left, entry_y)], [(width - left, exit_y), (width, exit_y)]]
    return _BlockLayout(
        width,
        inner.height + _CAPTION + _PAD,
        entry_y,
        exit_y,
        [(member, x + left, y + _CAPTION) for member, x, y in inner.members],
        [*leads, *([(x + left, y + _CAPTION) for x, y in wire] for wire in inner.wires)],
        inner.voter and (inner.voter[0] + left, inner.voter[1] + _CAPTION),
    )


def _caption_text(caption: DiagramBox) -> str:
    return f"{caption.name} · {caption.detail}" if caption.detail else caption.name


def _draw(picture: Picture, palette: Palette, block: Block, layout: _BlockLayout, corner: Point) -> None:
    x, y = corner
    if block.box is not None:
        boxes.draw_box(picture, palette, corner, block.box)
    if (caption := block.caption) is not None:
        shared = caption.uses > 1
        outline = boxes.shared_colour(palette) if shared else palette.line
        picture.shapes.append(
            RectShape(Rect.of_size(x, y, layout.width, layout.height), None, outline, 8, 1.5 if shared else 0.6)
        )
        room = layout.width - _PAD - (_TAG_ROOM if shared else 0)
        picture.label((x + 10, y + 13), _caption_text(caption), palette.muted, 11, "start", bold=True, room=room)
        picture.hotspots.append(Hotspot(Rect.of_size(x + 4, y + 3, room, 19), caption.name))
        if shared:
            boxes.draw_shared_tag(picture, palette, (x + layout.width - 8, y), caption.uses)
    for wire in layout.wires:
        if wire[0] != wire[-1]:
            picture.line(palette.muted, *((x + across, y + down) for across, down in wire), weight=1.4)
    if layout.voter is not None and block.needed is not None:
        centre = (x + layout.voter[0], y + layout.voter[1])
        picture.circle(centre, 16, palette.canvas, palette.accent)
        picture.label(centre, f"≥ {block.needed}", palette.ink, 10, bold=True)
