"""Telling a page's parts, frames and captions apart, by what lies inside or beside what."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from a2thos_gui.formats.drawio.cells import MxCell
from a2thos_gui.formats.drawio.spatial import RTree, area_of, gap
from a2thos_gui.formats.drawio.symbols import Look, icon_name, look_of
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import names_availability
from a2thos_gui.scene.geometry import Rect

# Lengths are draw.io's pixels, in which a line of text is about 15 high and an icon 50 to 80 wide.
_CAPTION_GAP = 25
_BADGE = 32
_EMBLEM = 60
_CORNER = 25
_OVERHANG = 0.2
"""The share of a shape's width or height that may stick out of a frame that holds it."""
_LONGEST_CAPTION = 12
"""In words."""
_LARGEST_CAPTION_FONT = 20
_HOLDERS = (Look.BOX, Look.ICON, Look.CONTAINER, Look.INVISIBLE)
_BRACKETS = ("partialRectangle", "curlyBracket")
_LEGEND = re.compile(r"(?:(?:diagram|colou?r) )?(?:legend[ae]?|légende|leyenda|key)\W*", re.IGNORECASE)


@dataclass(eq=False, slots=True)
class Shape:
    cell: MxCell
    look: Look
    box: Rect
    label: str
    """Its own, or its caption's."""
    icon: str
    properties: dict[str, str]
    joined: bool = False
    """Whether a line ends on it."""
    around: list["Shape"] = field(default_factory=list)
    """The shapes that it lies in, the smallest first. Frames may cross, so these need not lie in each other."""
    inside: list["Shape"] = field(default_factory=list)
    """The shapes of which it is the first in `around`."""
    piece_of: "Shape | None" = None
    """The shape whose caption, icon or badge it is."""
    is_frame: bool = False

    @property
    def whole(self) -> "Shape":
        shape = self
        while shape.piece_of is not None:
            shape = shape.piece_of
        return shape

    @property
    def has_words(self) -> bool:
        return any(sign.isalpha() for sign in self.label)

    @property
    def has_data(self) -> bool:
        keys = map(str.lower, self.properties)
        return any(key in ("target", "gate") or names_availability(key) for key in keys)

    @property
    def is_prose(self) -> bool:
        return self.label.count(" ") >= _LONGEST_CAPTION

    @property
    def is_legend(self) -> bool:
        return bool(_LEGEND.fullmatch(self.label)) and not self.joined

    @property
    def is_thing(self) -> bool:
        """Whether it may be a part or a frame, as far as can be told before loose ends are attached."""
        if self.piece_of is not None:
            return False
        if self.joined or self.is_frame or self.has_data or self.look is Look.ICON or self.icon:
            return self.look not in (Look.POINTER, Look.JUNCTION) or self.has_words
        return self.look in (Look.BOX, Look.CONTAINER) and self.has_words

    def absorb(self, piece: "Shape") -> None:
        piece.piece_of = self
        self.label = self.label or piece.label
        self.icon = self.icon if self.look is Look.ICON and self.icon else piece.icon or self.icon
        self.properties = piece.properties | self.properties
        self.joined |= piece.joined


class Shapes:
    """The visible shapes of a page, in the file's order, each knowing what it lies in and what it is a piece of."""

    def __init__(self, cells: Iterable[MxCell], glued: Collection[tuple[str, str]], draft: Draft) -> None:
        """`glued` has the ids at the two ends of each connector."""
        self._draft = draft
        self._glued = set(glued)
        ends = {cell_id for pair in glued if pair[0] != pair[1] for cell_id in pair}
        self.by_cell = {cell: _shape(cell, cell.id in ends) for cell in cells}
        self.all = list(self.by_cell.values())
        self._texts = RTree((it.box, it) for it in self.all if _is_caption(it) and area_of(it.box))
        self.crowded = False
        """Whether so many shapes lie on one spot that some were not looked at."""
        self._holds_others: set[Shape] = set()
        self._titles: set[Shape] = set()
        inner_first = self._nest()
        self._caption([it for it in self.all if not it.label and self._takes_caption_first(it)])
        for shape in inner_first:
            draft.control.check()
            self._settle(shape)
        self._caption([it for it in self.all if not it.label and it.is_thing and it.look is not Look.RULE])
        _join_brackets(self.all)
        for shape in self.all:
            shape.around = [it for it in shape.around if it.is_frame and it.piece_of is None]

    def _nest(self) -> list[Shape]:
        """Fill in `around` and `inside`. Returns the shapes, each after all that it holds."""
        holders = RTree((it.box, it) for it in self.all if it.look in _HOLDERS and area_of(it.box))
        parents = {it: self.by_cell.get(it.cell.parent) for it in self.all if it.cell.parent}
        # A child belongs to its parent whatever their sizes, as in a collapsed container; so a parent counts as larger.
        size = {it: area_of(it.box) for it in self.all}
        for shape in sorted(self.all, key=lambda it: -it.cell.depth):
            if parent := parents.get(shape):
                size[parent] = max(size[parent], size[shape] + 1)
        order = sorted(self.all, key=size.__getitem__)
        for shape in reversed(order):
            self._draft.control.check()
            box, parent = shape.box, parents.get(shape)
            found = holders.holding(box.grown(-box.width * _OVERHANG, -box.height * _OVERHANG)) if area_of(box) else []
            around = {it: None for it in found if size[it] > size[shape] and _can_hold(it, shape)}
            if parent is not None:
                self._draft.spend(len(parent.around) // 10)
                around |= dict.fromkeys([parent, *(it for it in parent.around if _is_within(shape, parent, it))])
            shape.around = sorted(around, key=size.__getitem__)
        for shape in self.all:
            if shape.around:
                shape.around[0].inside.append(shape)
        self._holds_others = {holder for it in self.all if it.is_thing for holder in it.around}
        self._titles = {title for it in self.all if (title := _only_text_among_icons(it))}
        self.crowded = holders.gave_up
        return order

    def _takes_caption_first(self, shape: Shape) -> bool:
        return shape.is_thing and shape not in self._holds_others and shape.look is not Look.RULE

    def _caption(self, unnamed: list[Shape]) -> None:
        """Give each shape the text that fits it best, the best fits first."""
        fits = []
        for shape in unnamed:
            self._draft.control.check()
            for text in self._texts.touching(shape.box.grown(_CAPTION_GAP, _CAPTION_GAP)):
                if text not in self._titles and (misfit := _misfit(text, shape)) is not None:
                    fits.append((misfit + 10 * (not shape.joined), text, shape))
        for _, text, shape in sorted(fits, key=lambda fit: fit[0]):
            if text.piece_of is None and not shape.label:
                shape.absorb(text)

    def _settle(self, shape: Shape) -> None:
        """Decide whether a shape is one part with what it holds, as a card is with its icon, or a frame round it."""
        if not shape.inside and shape not in self._holds_others:
            return
        things = [it for it in shape.inside if it.is_thing]
        texts = [it for it in shape.inside if it.piece_of is None and _is_caption(it)]
        for emblem in (
            [it for it in things if _is_emblem(it, shape) or _is_header(it, shape)] if len(things) > 1 else []
        ):
            shape.absorb(emblem)
        things = [it for it in things if it.piece_of is None]
        is_list = len(texts) > 3 and not (things or shape.joined)
        if (
            texts
            and not (shape.label or is_list)
            and not (things and shape.look is Look.INVISIBLE and _is_named(things))
        ):
            titles = [it for it in texts if len(things) < 2 or it in self._titles or _is_at_edge(it, shape)]
            titles = [it for it in titles if not it.is_legend or it.box.top - shape.box.top <= 2 * _CORNER]
            if titles:
                shape.absorb(min(titles, key=lambda it: (it.box.top, it.box.left)))
        if things and self._is_card(shape, things):
            for piece in things:
                shape.absorb(piece)
        else:
            # It may also hold things that lie in a smaller frame which crosses it.
            shape.is_frame = shape in self._holds_others and (bool(things) or not shape.inside or _is_roomy(shape))
        if shape.is_thing:
            self._holds_others.update(shape.around[:1])

    def _is_card(self, shape: Shape, things: list[Shape]) -> bool:
        named = [it for it in things if it.label or it.has_data]
        ends = [it for it in things if it.joined]
        if any(it.is_frame for it in things) or len(named) + bool(shape.label or shape.has_data) > 1 or len(ends) > 1:
            return False
        if any({(it.cell.id, shape.cell.id), (shape.cell.id, it.cell.id)} & self._glued for it in ends):
            return False
        large = [it for it in things if it in named or it.joined or max(it.box.width, it.box.height) > _BADGE]
        if shape.look is Look.INVISIBLE and len(things) == 2 and named and named[0].look is Look.TEXT:
            return True
        if 1 < len(large) <= 3 and all(it.look is Look.ICON and gap(it.box, large[0].box) <= 2 for it in large):
            return shape.look is Look.INVISIBLE or shape.look is Look.BOX  # A stack of icons.
        # A zone with one machine in it is far larger than a card is round its icon.
        return len(large) < 2 and not (ends and area_of(shape.box) > 30 * area_of(ends[0].box) > 0)


def _shape(cell: MxCell, joined: bool) -> Shape:
    look, box = look_of(cell.style, labelled=bool(cell.label)), cell.box
    if cell.properties.get("c4Type", "").endswith("Boundary"):
        look = Look.CONTAINER
    if 45 < cell.number("rotation") % 180 < 135:
        box = Rect.around(box.centre, (box.height, box.width))
    icon = icon_name(cell.style) if look is Look.ICON else ""
    return Shape(cell, look, box, cell.label, icon, cell.properties, joined)


def _join_brackets(shapes: list[Shape]) -> None:
    """A bracket along the side of a frame is a piece of it, so a line to the bracket is one to the frame."""
    brackets = [it for it in shapes if it.cell.style.get("shape") in _BRACKETS and not (it.label or it.is_frame)]
    frames = RTree((it.box, it) for it in shapes if brackets and it.is_frame)
    for bracket in (it for it in brackets if it.joined and it.piece_of is None):
        box = bracket.box
        for frame in frames.touching(box.grown(_CORNER, _CORNER)):
            ours, theirs = (box, frame.box) if box.height > box.width else (box.transposed(), frame.box.transposed())
            spans = max(abs(ours.top - theirs.top), abs(ours.bottom - theirs.bottom)) <= _CORNER
            if spans and ours.height > 3 * ours.width and frame not in bracket.around:
                frame.absorb(bracket)
                break


def _can_hold(holder: Shape, shape: Shape) -> bool:
    if holder.look is Look.INVISIBLE:
        return False  # It holds only its children: nobody sees what else lies within its bounds.
    if shape.look is Look.TEXT:
        return True
    if holder.joined and shape.joined and holder.box[:2] == shape.box[:2]:
        return False  # A program has put them all on one spot, to be laid out later.
    wider, higher = holder.box.width - shape.box.width, holder.box.height - shape.box.height
    ratio = 4 if holder.look is Look.ICON else 1.15
    return min(wider, higher) >= 0 and area_of(holder.box) >= ratio * area_of(shape.box)


def _is_within(shape: Shape, parent: Shape, outer: Shape) -> bool:
    """Whether a child lies in what its parent lies in. A frame may cover only a part of a loose group."""
    return parent.look is not Look.INVISIBLE or outer.look is Look.INVISIBLE or not gap(shape.box, outer.box)


def _is_caption(shape: Shape) -> bool:
    return shape.look is Look.TEXT and shape.has_words and not (shape.joined or shape.is_prose or shape.has_data)


def _is_named(things: list[Shape]) -> bool:
    return len(things) == 1 and bool(things[0].label)


def _is_roomy(shape: Shape) -> bool:
    return shape.look is Look.CONTAINER or min(shape.box.width, shape.box.height) > 100


def _only_text_among_icons(frame: Shape) -> Shape | None:
    """One text among several unnamed icons is about them all, and so is the title of their frame."""
    if frame.label or frame.look is Look.ICON:
        return None
    texts = [it for it in frame.inside if _is_caption(it)]
    icons = sum(it.is_thing and not it.label and max(it.box.width, it.box.height) > _BADGE for it in frame.inside)
    return texts[0] if len(texts) == 1 and icons > 1 else None


def _is_at_edge(text: Shape, frame: Shape) -> bool:
    inner, outer = text.box, frame.box
    return min(inner.top - outer.top, outer.bottom - inner.bottom) <= 2 * _CORNER


def _is_emblem(icon: Shape, frame: Shape) -> bool:
    """Whether it is the logo in a frame's top corner."""
    inner, outer = icon.box, frame.box
    if icon.look is not Look.ICON or icon.joined or icon.has_data or frame.look is Look.INVISIBLE:
        return False
    across, down = min(inner.left - outer.left, outer.right - inner.right), inner.top - outer.top
    size = max(inner.width, inner.height)
    if icon.label:
        return not frame.label and size <= _EMBLEM and max(across, down) <= 5
    return max(across, down) <= _CORNER and (size <= _BADGE or (size <= _EMBLEM and max(across, down) <= 10))


def _is_header(bar: Shape, frame: Shape) -> bool:
    """Whether it is a box that fills the top of an unnamed frame, to name it."""
    if frame.label or frame.look is Look.INVISIBLE or bar.look is not Look.BOX or bar.joined or bar.has_data:
        return False
    return not bar.is_frame and all(
        abs(ours - theirs) <= 2 for ours, theirs in zip(bar.box[:3], frame.box[:3], strict=True)
    )


def _misfit(text: Shape, shape: Shape) -> float | None:
    """How badly a text is placed to be a shape's caption; None if it cannot be."""
    words, box = text.box, shape.box
    (x, y), (middle_x, middle_y) = words.centre, box.centre
    in_column, in_row = box.left <= x <= box.right, box.top <= y <= box.bottom
    if in_column and in_row:
        return None if shape.is_frame else (words.top - box.top) / 100
    distance = gap(words, box)
    is_title = text.cell.number("fontSize") > _LARGEST_CAPTION_FONT and not shape.joined
    if distance > _CAPTION_GAP or is_title or words.width > max(300, 2 * box.width):
        return None
    if text.around and text.around[0].look is not Look.INVISIBLE and text.around[0] not in shape.around:
        return None
    # Captions mostly stand below, then to the right.
    if in_column or (not in_row and words.left - 5 <= box.left and box.right <= words.right + 5):
        return distance + abs(x - middle_x) / 4 + (5 if y > middle_y else 25)
    if in_row:
        return distance + abs(y - middle_y) / 4 + (15 if x > middle_x else 25)
    return None
