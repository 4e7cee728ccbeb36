"""Positions from another program's drawing."""

import math
from collections.abc import Mapping

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import COLUMN_PITCH, ROW_PITCH

_FARTHEST = 1e7
_MOST_STRETCH = 4.0
_NEIGHBOURS = 50


def point_of(x: str, y: str) -> Point | None:
    try:
        point = float(x.replace(",", ".")), float(y.replace(",", "."))
    except ValueError:
        return None
    return point if math.hypot(*point) <= _FARTHEST else None


def spread(centres: Mapping[str, Point]) -> dict[str, Point]:
    """The drawing stretched until our nodes, which are larger than most icons, have room.

    A node that would still cover another gets no position, and so is placed automatically.
    """
    ordered = sorted(centres.items(), key=lambda entry: entry[1])
    stretch, crowded = 1.0, set()
    for index, (node_id, (x, y)) in enumerate(ordered):
        for other_id, (other_x, other_y) in ordered[max(0, index - _NEIGHBOURS) : index]:
            room = max((x - other_x) / COLUMN_PITCH, abs(y - other_y) / ROW_PITCH)
            if room < 1 and other_id not in crowded:
                if room * _MOST_STRETCH < 1:
                    crowded.add(node_id)
                    break
                stretch = max(stretch, 1 / room)
    return {
        node_id: (float(round(x * stretch)), float(round(y * stretch)))
        for node_id, (x, y) in centres.items()
        if node_id not in crowded and math.hypot(x, y) <= _FARTHEST
    }
