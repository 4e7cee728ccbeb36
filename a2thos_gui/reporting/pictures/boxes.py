"""What the fault tree and the block diagram draw alike: a node's box, the mark of sharing, and the heading."""

from typing import NamedTuple

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.model.graph import Point
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures.picture import Hotspot, Picture
from a2thos_gui.reporting.pictures.unfolding import Branch
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import Label, RectShape
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.fitting import text_width, two_lines

BOX_WIDTH, BOX_HEIGHT = 132, 52
MARGIN = 20
TOP = 78
"""Where the diagram starts, below its heading."""


class DiagramBox(NamedTuple):
    """The label of an event in a fault tree, or a block in a block diagram."""

    name: str
    detail: str = ""
    node_id: str | None = None
    uses: int = 1
    missing: bool = False
    dashed: bool = False
    """It stands for more than is drawn here."""
    left_out: bool = False


def part_box(branch: Branch, detail: str) -> DiagramBox:
    """The box of a node's own failure; `detail` is the place for its figure."""
    missing = branch.figure is None or branch.figure.missing
    if branch.figure is None or missing:
        text = "too few inputs" if branch.node.unfinished else "no figure known"
    else:
        text = detail.format(format_percent(branch.figure.availability))
    # The mark of a shared node with dependencies goes on the whole of it, not on its own failure.
    return DiagramBox(branch.node.id, text, branch.node.id, branch.uses if branch.is_part else 1, missing)


def leaf_box(branch: Branch, detail: str = "{}") -> DiagramBox:
    """The box of a branch with no children: a part, or a node whose dependencies are not drawn at this place."""
    if branch.node.left_out:
        return DiagramBox(branch.node.id, "left out: always down", branch.node.id, dashed=True, left_out=True)
    if branch.is_part:
        return part_box(branch, detail)
    why = "drawn elsewhere" if branch.repeat else "inputs not drawn"
    return DiagramBox(branch.node.id, why, branch.node.id, branch.uses, dashed=True)


def undrawn_box(branch: Branch) -> DiagramBox:
    return DiagramBox(f"{branch.undrawn:,} more", "too many to draw", dashed=True)


def draw_box(picture: Picture, palette: Palette, corner: Point, box: DiagramBox, *, strong: bool = False) -> None:
    rect = Rect.of_size(*corner, BOX_WIDTH, BOX_HEIGHT)
    stroke, fill = palette.verdicts[Verdict.MISSING] if box.missing else (palette.line, palette.surface)
    outline = shared_colour(palette) if box.uses > 1 else palette.accent if strong else stroke
    picture.shapes.append(RectShape(rect, fill, outline, 5, 1.8 if box.uses > 1 or strong else 1.1, box.dashed))
    (x, y), room = rect.centre, rect.width - 12
    lines = two_lines(box.name, 13, room)
    y -= 7 * (len(lines) - 1 + bool(box.detail))
    for line in lines:
        picture.shapes.append(
            Label(x, y, line, palette.muted if box.left_out else palette.ink, 12, "middle", True, room)
        )
        y += 14
    if box.detail:
        picture.label((x, y + 1), box.detail, stroke if box.missing else palette.muted, 10.5, room=room)
    if box.uses > 1:
        draw_shared_tag(picture, palette, (rect.right + 4, rect.top - 2), box.uses)
    if box.node_id is not None:
        picture.hotspots.append(Hotspot(rect, box.node_id))


def shared_colour(palette: Palette) -> str:
    return palette.verdicts[Verdict.UNDECIDED][0]


def draw_shared_tag(picture: Picture, palette: Palette, right_middle: Point, uses: int) -> None:
    text = f"shared ×{uses}"
    width = text_width(text, 9.5) + 10
    x, y = right_middle
    picture.bar(x - width, y - 7, width, 14, shared_colour(palette), 7)
    picture.label((x - width / 2, y), text, palette.surface, 9.5, room=width)


def headed_picture(title: str, key: str, branches: list[Branch], palette: Palette, size: Point) -> Picture:
    """An empty picture with its title and key, and room for a diagram of this size at (MARGIN, TOP)."""
    notes = []
    if any(branch.shared and not branch.node.left_out for branch in branches):
        notes.append(
            "Whatever is marked shared is one thing shown in several places, and fails in all of them at once."
        )
    if any(branch.undrawn for branch in branches):
        notes.append(f"Only the {len(branches):,} items nearest to the service are drawn.")
    note = " ".join(notes)
    width = max(size[0], text_width(key, 11), text_width(note, 11), min(text_width(title, 17), 900))
    picture = Picture(title, palette.surface, width + 2 * MARGIN, size[1] + TOP + MARGIN)
    picture.label((MARGIN, 22), title, palette.ink, 16, "start", bold=True, room=width + MARGIN)
    picture.label((MARGIN, 42), key, palette.muted, 11, "start")
    if note:
        picture.label((MARGIN, 57), note, shared_colour(palette), 11, "start")
    return picture
