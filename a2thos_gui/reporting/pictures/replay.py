"""A service's downtime in each period as bars, against what its guarantee, expected figure and target allow."""

import math
from fractions import Fraction

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.periods.frames import Frame
from a2thos_gui.replaying.result import Replay
from a2thos_gui.reporting.axes import round_values
from a2thos_gui.reporting.palette import MARKS, Palette
from a2thos_gui.reporting.pictures.picture import Hotspot, Picture
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.fitting import text_width
from a2thos_gui.text.moments import format_period

_SIZE = 11
_TOP, _BELOW = 34, 20
_WIDEST_BAR = 36
_DASHES = {"Target": (1000, 0), "Guaranteed": (7, 4), "Expected": (2, 3)}
"""The lengths of a dash and of a gap."""


def periods_picture(
    replay: Replay, frame: Frame, node_id: str, palette: Palette, width: float, height: float
) -> Picture:
    """A bar hangs from 100% down to what was achieved. There is a hotspot for each period, in their order."""
    promised, results = replay.promised[node_id], [period.nodes[node_id] for period in replay.periods]
    expected = promised.expected_unavailability
    figures = {
        "Target": promised.target,
        "Guaranteed": promised.guaranteed,
        "Expected": None if expected is None else 1 - Fraction(f"{expected:.12g}"),
    }
    lines = {name: it for name, it in figures.items() if it is not None}
    shares = [it.down_seconds / (it.counted_seconds or 1) for it in results]
    # A figure far below all that happened would flatten the bars, so it is only named.
    reach = 8 * max(*shares, float(1 - (promised.target or 1))) or 1
    deepest = 1.06 * max(*shares, *(float(1 - it) for it in lines.values() if 1 - it <= reach), 1e-6)
    bottom = max(height - _BELOW, _TOP + 10)
    ticks = {it: format_percent(1 - Fraction(str(it))) for it in round_values(0, deepest, max(2, int(bottom / 45)))}
    left = 10 + max(text_width(it, _SIZE) for it in ticks.values())
    right = max(width - 8, left + 10)
    pitch = (right - left) / len(results)
    picture = Picture(f"What {node_id} achieved in each {frame}", palette.surface, width, height)

    def level(share: float) -> float:
        return _TOP + (bottom - _TOP) * share / deepest

    for share, text in ticks.items():
        if share <= 1:
            picture.line(palette.grid, (left, level(share)), (right, level(share)), weight=1)
            picture.label((left - 5, level(share)), text, palette.muted, _SIZE, "end")
    names = [format_period(period.dates, frame, short=True) for period in replay.periods]
    room = text_width(names[0], _SIZE) + 14
    every, thick = math.ceil(room / pitch), min(_WIDEST_BAR, max(1.0, pitch * 0.75))
    missed = palette.verdicts[Verdict.MISSED][0]
    for index, (result, share) in enumerate(zip(results, shares, strict=True)):
        middle = left + (index + 0.5) * pitch
        picture.hotspots.append(Hotspot(Rect(middle - pitch / 2, _TOP - 12, middle + pitch / 2, bottom), names[index]))
        if share:
            colour = missed if result.met is False else palette.series[0]
            picture.bar(middle - thick / 2, _TOP, thick, max(1.5, level(share) - _TOP), colour, 0)
        if result.met is False and pitch >= 6:
            picture.label((middle, _TOP - 6), MARKS[Verdict.MISSED], missed, 9)
        if index % every == 0 and middle + room / 2 < width + 7:
            picture.line(palette.line, (middle, bottom), (middle, bottom + 3), weight=1)
            picture.label((middle, bottom + 11), names[index], palette.muted, _SIZE)
    picture.line(palette.line, (left, bottom), (right, bottom), weight=1)
    x = 8.0
    for name, figure in lines.items():
        colour = palette.ink if name == "Target" else palette.series[1 if name == "Guaranteed" else 2]
        if 1 - figure <= deepest:
            _dashed(picture, colour, left, right, level(float(1 - figure)), *_DASHES[name])
            _dashed(picture, colour, x, x + 18, 11, *_DASHES[name])
            x += 22
        picture.label((x, 11), text := f"{name} {format_percent(figure)}", palette.ink, _SIZE, "start")
        x += text_width(text, _SIZE) + 12
    return picture


def _dashed(picture: Picture, colour: str, left: float, right: float, y: float, dash: int, gap: int) -> None:
    for x in range(round(left), round(right), dash + gap):
        picture.bar(x, y - 0.75, min(dash, right - x), 1.5, colour, 0)
