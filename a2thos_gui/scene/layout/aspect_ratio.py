"""Brings a layered drawing nearer to the shape of a screen. Estates have few layers and very wide ones."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from a2thos_gui.model.graph import Point
from a2thos_gui.scene.geometry import COLUMN_PITCH, ROW_PITCH, bounds

_WIDEST_UNFOLDED = 3.5
"""As width to height."""
_FEWEST_COLUMNS_FOLDED = 12
_WANTED_SHAPE = 2.2
_MOST_STRETCH = 4.0


def to_screen_shape(centres: Mapping[str, Point]) -> dict[str, Point]:
    """The layout, folded if it is very wide and then stretched downwards. Layers keep their order."""
    box = bounds(centres.values())
    if box.width > _WIDEST_UNFOLDED * box.height and box.width > _FEWEST_COLUMNS_FOLDED * COLUMN_PITCH:
        centres = _folded(centres, box.width / 2)
        box = bounds(centres.values())
    # Rows far apart keep long edges from running nearly level, where they would merge.
    stretch = min(max(1.0, box.width / box.height / _WANTED_SHAPE), _MOST_STRETCH)
    return {node_id: (float(round(x)), float(round(y * stretch))) for node_id, (x, y) in centres.items()}


def _folded(centres: Mapping[str, Point], width: float) -> dict[str, Point]:
    """The drawing at half its width. A row that no longer fits is staggered over two, so edges pass between nodes."""
    rows = defaultdict(list)
    for node_id, (_, y) in sorted(centres.items(), key=lambda entry: entry[1]):
        rows[y].append(node_id)
    folded = {}
    top = 0.0
    for _, row in sorted(rows.items()):
        subrows = 1 if len(row) * COLUMN_PITCH <= width else 2
        places = _spaced([centres[node_id][0] / 2 for node_id in row], COLUMN_PITCH / subrows)
        for index, (node_id, x) in enumerate(zip(row, places, strict=True)):
            folded[node_id] = x, top + index % subrows * ROW_PITCH
        top += (subrows + 0.25) * ROW_PITCH
    return {node_id: folded[node_id] for node_id in centres}


def _spaced(wanted: Sequence[float], pitch: float) -> list[float]:
    """The increasing places, at least `pitch` apart, that are nearest to `wanted` by least squares.

    Less `index × pitch`, this is isotonic regression, solved by the pool adjacent violators algorithm (Ayer, Brunk,
    Ewing, Reid and Silverman, 1955). Invariant: the means of the pools, each a (sum, count), never decrease.
    """
    pools: list[tuple[float, int]] = []
    for index, x in enumerate(wanted):
        total, count = x - index * pitch, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            earlier_total, earlier_count = pools.pop()
            total, count = total + earlier_total, count + earlier_count
        pools.append((total, count))
    starts = [round(total / count) for total, count in pools for _ in range(count)]
    return [start + index * pitch for index, start in enumerate(starts)]
