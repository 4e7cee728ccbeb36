"""A service as a reliability block diagram: it is up while a way of working blocks leads from left to right."""

import math
from dataclasses import dataclass, field
from statistics import median

from a2thos_gui.model.graph import describe_gate
from a2thos_gui.report.palette import Palette
from a2thos_gui.report.pictures import cards
from a2thos_gui.report.pictures.cards import CARD_HEIGHT, CARD_WIDTH, MARGIN, TOP, Card
from a2thos_gui.report.pictures.shapes import BoxShape, Picture, Point, Rect, Spot
from a2thos_gui.report.pictures.unfolding import Branch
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
    """One card, or else a group that works while `needed` of its members do."""

    card: Card | None = None
    members: list["Block"] = field(default_factory=list, repr=False)
    needed: int | None = None
    """None in a series, which needs them all."""
    caption: Card | None = None
    """For a group that is drawn in a frame."""


def blocks_of(branches: list[Branch]) -> Block:
    """The block of the whole service."""
    blocks: dict[Branch, Block] = {}
    for branch in reversed(branches):
        node = branch.node
        if not branch.children:
            blocks[branch] = Block(cards.part_card(branch) if branch.is_part else cards.reference_card(branch))
            continue
        members = [blocks.pop(child) for child in branch.children]
        if branch.left_out:
            members.append(Block(cards.left_out_card(branch)))
        own = [] if branch.figure is None else [Block(cards.part_card(branch, "itself · {}"))]
        redundant = node.needed < len(node.depends_on)
        if redundant and not own:
            block = Block(None, members, node.needed)
        elif redundant:
            block = Block(None, [*own, Block(None, members, node.needed)])
        else:
            # A series within a series reads the same without its frame, and a long chain can then wrap.
            spliced = (inner for member in members for inner in (member.members if _bare_series(member) else [member]))
            block = Block(None, [*own, *spliced])
        if branch is not branches[0] and (redundant or branch.shared or not own):
            block.caption = Card(node.id, describe_gate(node) if redundant else "", node.id, branch.uses)
        blocks[branch] = block
    return blocks[branches[0]]


def _bare_series(block: Block) -> bool:
    return block.card is None and block.needed is None and block.caption is None


@dataclass
class _BlockLayout:
    """The room that a block takes. Places are measured from its top left corner."""

    width: float
    height: float
    way_in: float
    way_out: float
    members: list[tuple[Block, float, float]] = field(default_factory=list)
    wires: list[list[Point]] = field(default_factory=list)
    voter: Point | None = None


def block_diagram(branches: list[Branch], palette: Palette) -> Picture:
    whole = blocks_of(branches)
    blocks = [whole]
    for block in blocks:
        blocks += block.members
    plots: dict[Block, _BlockLayout] = {}
    for block in reversed(blocks):
        if block.card is not None:
            plots[block] = _BlockLayout(CARD_WIDTH, CARD_HEIGHT, CARD_HEIGHT / 2, CARD_HEIGHT / 2)
        else:
            plot = _in_series(block, plots) if block.needed is None else _in_parallel(block, plots)
            plots[block] = plot if block.caption is None else _framed(plot, block.caption)
    plot = plots[whole]
    title = f"Reliability block diagram of {branches[0].node.id}"
    picture = cards.headed_picture(title, _KEY, branches, palette, (plot.width + 2 * _WIRE + 8, plot.height))
    start = MARGIN + 4 + _WIRE
    picture.start = (start, TOP + plot.way_in)
    for x, y, lead in ((start, TOP + plot.way_in, -_WIRE), (start + plot.width, TOP + plot.way_out, _WIRE)):
        picture.line(palette.muted, (x, y), (x + lead, y), weight=1.4)
        picture.circle((x + lead, y), 4.5, palette.accent)
    waiting: list[tuple[Block, float, float]] = [(whole, start, TOP)]
    for block, x, y in waiting:
        _draw(picture, palette, block, plots[block], (x, y))
        waiting += [(member, x + across, y + down) for member, across, down in plots[block].members]
    return picture


def _in_series(block: Block, plots: dict[Block, _BlockLayout]) -> _BlockLayout:
    area = sum((plots[member].width + _WIRE) * (plots[member].height + 2 * _GAP) for member in block.members)
    wrap = max(_LEAST_WRAP, math.sqrt(2 * area), *(plots[member].width for member in block.members))
    rows: list[list[Block]] = [[]]
    filled = 0.0
    for member in block.members:
        if filled + plots[member].width > wrap:
            rows.append([])
            filled = 0
        rows[-1].append(member)
        filled += plots[member].width + _WIRE
    indent = _WIRE if len(rows) > 1 else 0
    plot = _BlockLayout(0, -2 * _GAP, 0, 0)
    loose_end: list[Point] = []
    for row in rows:
        # Each member is placed so that the wire runs straight into it.
        level, tops = 0.0, []
        for member in row:
            tops.append(level - plots[member].way_in)
            level = tops[-1] + plots[member].way_out
        row_top, x = plot.height + 2 * _GAP, float(indent)
        shift = row_top - min(tops)
        if loose_end:
            turn, lane = loose_end[0][0] + _WIRE / 2, row_top - _GAP
            loose_end += [(turn, loose_end[0][1]), (turn, lane), (_WIRE / 2, lane), (_WIRE / 2, shift)]
        else:
            plot.way_in, loose_end = shift, [(0, shift)]
        for member, top in zip(row, tops, strict=True):
            inner, y = plots[member], top + shift
            plot.members.append((member, x, y))
            plot.wires.append([*loose_end, (x, y + inner.way_in)])
            loose_end = [(x + inner.width, y + inner.way_out)]
            plot.width, plot.height = max(plot.width, x + inner.width + indent), max(plot.height, y + inner.height)
            x += inner.width + _WIRE
    plot.way_out = loose_end[0][1]
    plot.wires.append([*loose_end, (plot.width, plot.way_out)])
    return plot


def _in_parallel(block: Block, plots: dict[Block, _BlockLayout]) -> _BlockLayout:
    widest = max(plots[member].width for member in block.members)
    left, right = _RAIL / 2, widest + 2.5 * _RAIL
    plot = _BlockLayout(right + (_RAIL / 2 if block.needed == 1 else _VOTER), -_GAP, 0, 0)
    ins, outs = [], []
    for member in block.members:
        inner, y = plots[member], plot.height + _GAP
        x = left + _RAIL + (widest - inner.width) / 2
        plot.members.append((member, x, y))
        ins.append(y + inner.way_in)
        outs.append(y + inner.way_out)
        plot.wires += [[(left, ins[-1]), (x, ins[-1])], [(x + inner.width, outs[-1]), (right, outs[-1])]]
        plot.height = y + inner.height
    plot.way_in, plot.way_out = median(ins), median(outs)
    plot.wires += [
        [(0, plot.way_in), (left, plot.way_in)],
        [(left, ins[0]), (left, ins[-1])],
        [(right, outs[0]), (right, outs[-1])],
        [(right, plot.way_out), (plot.width, plot.way_out)],
    ]
    if block.needed != 1:
        plot.voter = (right + _VOTER / 2 + 2, plot.way_out)
    return plot


def _framed(inner: _BlockLayout, caption: Card) -> _BlockLayout:
    caption_width = min(text_width(_caption_text(caption), 11.7), 320) + (_TAG_ROOM if caption.uses > 1 else 0)
    width = max(inner.width, caption_width) + 2 * _PAD
    left = (width - inner.width) / 2
    way_in, way_out = inner.way_in + _CAPTION, inner.way_out + _CAPTION
    leads: list[list[Point]] = [[(0, way_in), (left, way_in)], [(width - left, way_out), (width, way_out)]]
    return _BlockLayout(
        width,
        inner.height + _CAPTION + _PAD,
        way_in,
        way_out,
        [(member, x + left, y + _CAPTION) for member, x, y in inner.members],
        [*leads, *([(x + left, y + _CAPTION) for x, y in wire] for wire in inner.wires)],
        inner.voter and (inner.voter[0] + left, inner.voter[1] + _CAPTION),
    )


def _caption_text(caption: Card) -> str:
    return f"{caption.name} · {caption.detail}" if caption.detail else caption.name


def _draw(picture: Picture, palette: Palette, block: Block, plot: _BlockLayout, corner: Point) -> None:
    x, y = corner
    if block.card is not None:
        cards.draw_card(picture, palette, corner, block.card)
    if (caption := block.caption) is not None:
        shared = caption.uses > 1
        outline = cards.shared_colour(palette) if shared else palette.line
        picture.shapes.append(BoxShape(Rect(x, y, plot.width, plot.height), None, outline, 8, 1.5 if shared else 0.6))
        room = plot.width - _PAD - (_TAG_ROOM if shared else 0)
        picture.label((x + 10, y + 13), _caption_text(caption), palette.muted, 11, "start", bold=True, room=room)
        picture.spots.append(Spot(Rect(x + 4, y + 3, room, 19), caption.name))
        if shared:
            cards.draw_shared_tag(picture, palette, (x + plot.width - 8, y), caption.uses)
    for wire in plot.wires:
        if wire[0] != wire[-1]:
            picture.line(palette.muted, *((x + across, y + down) for across, down in wire), weight=1.4)
    if plot.voter is not None and block.needed is not None:
        centre = (x + plot.voter[0], y + plot.voter[1])
        picture.circle(centre, 16, palette.canvas, palette.accent)
        picture.label(centre, f"≥ {block.needed}", palette.ink, 10, bold=True)
