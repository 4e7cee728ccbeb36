"""How large each card is. The standard size holds a name of two lines, and a longer name asks for more."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import COLUMN_PITCH, NODE_HEIGHT, NODE_SIZE, NODE_WIDTH, ROW_PITCH, Rect, RectGrid, Size
from a2thos_gui.text.fitting import text_width, widest_word, wrapped

NAME_SIZE, NAME_LINE = 13, 14
LARGE_NAME_SIZE = 21
"""Zoomed out, names grow to this size and are still whole."""
LARGE_LINE = 1.04
"""From line to line, as a share of the size of the type."""
LONGEST_NAME = 200
"""In characters; a card shows no more."""

_BESIDE_NAME = 42
_STANDARD_LINES = 2
_SURELY_FITS = 7
_CONDENSED = 1.06
_LARGER = tuple((NODE_WIDTH + wider, NODE_HEIGHT + NAME_LINE) for wider in (0, 16, 80, 160))
"""The first two fit wherever nodes stand at the standard pitch."""
_CLEARANCE = 4


def name_lines(name: str, size: Size) -> tuple[str, ...]:
    """The name as a card of this size shows it."""
    most = _STANDARD_LINES + round((size[1] - NODE_HEIGHT) / NAME_LINE)
    return wrapped(name[:LONGEST_NAME], NAME_SIZE, size[0] - _BESIDE_NAME, most, True)


def large_name_lines(name: str, size: Size, type_size: int) -> tuple[str, ...]:
    """The same for a card that is zoomed out. A line may be a little condensed, which is better than a broken word."""
    return wrapped(name[:LONGEST_NAME], type_size, _large_room(size), _large_lines(size, type_size), True)


def wanted_sizes(names: Iterable[str]) -> dict[str, Size]:
    """The size that shows each name whole, for those that need more than the standard."""
    return {name: size for name in names if len(name) > _SURELY_FITS and (size := _wanted(name)) != NODE_SIZE}


def card_sizes(centres: Mapping[str, Point]) -> dict[str, Size]:
    """As `wanted_sizes`, but no card grows into another, so a layout made for the standard size stays clear."""
    if not (wanted := wanted_sizes(centres)):
        return {}
    grid, sizes = RectGrid((2 * COLUMN_PITCH, 2 * ROW_PITCH)), dict[str, Size]()
    for centre in centres.values():
        grid.add(Rect.around(centre))
    for name, most in wanted.items():
        own = {Rect.around(centres[name])}
        for size in reversed(_LARGER[: _LARGER.index(most) + 1]):
            rect = Rect.around(centres[name], size)
            if grid.overlapping(rect.grown(_CLEARANCE, _CLEARANCE)) <= own:
                grid.add(rect)
                sizes[name] = size
                break
    return sizes


@lru_cache(maxsize=65_536)
def _wanted(name: str) -> Size:
    if text_width(name, LARGE_NAME_SIZE, True) <= _large_room(NODE_SIZE):
        return NODE_SIZE
    word = widest_word(name[:LONGEST_NAME], LARGE_NAME_SIZE, bold=True)
    # What is whole in large type is whole in full detail too.
    for size in (NODE_SIZE, *_LARGER):
        room, most = _large_room(size), _large_lines(size, LARGE_NAME_SIZE)
        if word <= room and len(wrapped(name[:LONGEST_NAME], LARGE_NAME_SIZE, room, most + 1, True)) <= most:
            return size
    return _LARGER[-1]


def _large_room(size: Size) -> float:
    return _CONDENSED * (size[0] - 8)


def _large_lines(size: Size, type_size: int) -> int:
    return int((size[1] - 4) / (LARGE_LINE * type_size))
