"""How a timeline shows why a part is down: each cause has a colour and a pattern of its own."""

from a2thos_gui.analysis.result import Cause
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.scene.colours import blend
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import Path, RectShape, Shape

_SERIES = {Cause.FAILURE: 0, Cause.WINDOW: 1, Cause.MAINTENANCE: 2, Cause.UNCOVERED: 3}
_PITCH = 6


def cause_bar(rect: Rect, cause: Cause, palette: Palette) -> list[Shape]:
    """A failure is solid, a window is hatched, an allowance has upright stripes, and uncovered hours are dotted."""
    if cause is Cause.LEFT_OUT:
        return [RectShape(rect, palette.surface, palette.line, dashed=True)]
    colour = palette.series[_SERIES[cause]]
    if cause is Cause.FAILURE:
        return [RectShape(rect, colour)]
    shapes: list[Shape] = [RectShape(rect, blend(palette.surface, colour, 0.25), colour)]
    left, top, right, bottom = rect
    if cause is Cause.WINDOW:
        for step in range(_PITCH, int(rect.width + rect.height), _PITCH):
            # A diagonal from the top edge down to the left, cut off where it leaves the bar.
            start, end = max(0, step - rect.width), min(rect.height, step)
            line = (left + step - start, top + start), (left + step - end, top + end)
            shapes.append(Path(line[0], ((line[1],),), colour, None, 1.5))
        return shapes
    for number, x in enumerate(range(int(left) + _PITCH // 2 + 1, int(right) - 1, _PITCH)):
        if cause is Cause.MAINTENANCE:
            shapes.append(Path((x, top), (((x, bottom),),), colour, None, 1.5))
        else:
            y = top + rect.height * (0.7 if number % 2 else 0.3)
            shapes.append(RectShape(Rect.around((x, y), (3, 3)), colour, None, 1.5))
    return shapes
