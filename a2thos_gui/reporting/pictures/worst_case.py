"""A worst case as a timeline: the service's outages on top, its parts down the side, time along the bottom."""

from collections.abc import Iterable
from fractions import Fraction

from a2thos_gui.analysis.result import Cause
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.reporting.palette import Palette
from a2thos_gui.reporting.pictures.causes import cause_bar
from a2thos_gui.reporting.pictures.picture import Hotspot, Picture
from a2thos_gui.reporting.timeline import Span, Timeline
from a2thos_gui.reporting.worst_case import CAUSE_NAMES
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import RectShape
from a2thos_gui.text.durations import TimeBase, format_duration
from a2thos_gui.text.fitting import text_width

MOST_ROWS = 14
_WIDTH, _LEFT, _RIGHT = 760, 170, 670
_ROW = 20
_TICK_SECONDS = (
    *(1, 2, 5, 10, 15, 30),
    *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30)),
    *(3600 * hours for hours in (1, 2, 3, 6, 12)),
    *(86400 * days for days in (1, 2, 5, 10, 30, 73)),
)


def worst_case_picture(service: str, timeline: Timeline, base: TimeBase, palette: Palette) -> Picture:
    """Outages fill a sliver of the period, so the rows show that sliver, and a strip below shows where it lies."""
    seconds = timeline.end * base.seconds
    tick = next(step for step in _TICK_SECONDS if seconds <= 6 * step)
    ticks = max(1, -(-seconds // tick))
    shown = ticks * tick / base.seconds

    rows: list[tuple[str, Iterable[Span], Fraction]] = [(service, timeline.outages, timeline.end)]
    causes = timeline.causes
    named = timeline.rows if len(timeline.rows) <= MOST_ROWS else timeline.rows[: MOST_ROWS - 1]
    rows += [(f"{row.part} itself" if row.part == service else row.part, row.spans, row.share) for row in named]
    if others := timeline.rows[len(named) :]:
        spans = {span.start: span for row in others for span in row.spans}.values()
        rows.append((f"{len(others):,} other parts", spans, sum((it.end - it.start for it in spans), Fraction(0))))

    bottom = 12 + len(rows) * _ROW
    picture = Picture(f"The worst case of {service}", palette.surface, _WIDTH, bottom + (74 if causes else 52))
    for index in range(ticks + 1):
        x = _LEFT + (_RIGHT - _LEFT) * index / ticks
        picture.line(palette.grid, (x, 2), (x, bottom), weight=1)
        picture.label((x, bottom + 10), format_duration(Fraction(index * tick)) if index else "0", palette.muted, 10)
    for index, (name, row_spans, share) in enumerate(rows):
        y = 2 + index * _ROW + (8 if index else 0)
        part = named[index - 1].part if 0 < index <= len(named) else None
        picture.label((_LEFT - 12, y + _ROW / 2), name, palette.ink, 11.5, "end", bold=not index, room=_LEFT - 14)
        picture.hotspots.append(Hotspot(Rect.of_size(0, y, _LEFT, _ROW), name))
        for cause in [None] if part is None else causes or [Cause.FAILURE]:
            of_cause = [it for it in row_spans if part is None or it.outage.cause_of(part) is cause]
            for start, end in _bars(of_cause, (_RIGHT - _LEFT) / shown):
                bar = Rect.of_size(_LEFT + start, y + 3, end - start, _ROW - 6)
                plain = RectShape(bar, palette.line if index else palette.ink)
                picture.shapes += [plain] if cause is None else cause_bar(bar, cause, palette)
        ink = palette.muted if index else palette.ink
        picture.label((_WIDTH - 2, y + _ROW / 2), base.length(share), ink, 11, "end", bold=not index)

    y, whole = bottom + 34, f"the whole {base.period}" if base.hours == ALWAYS else "all service hours"
    picture.label((_LEFT - 12, y + 4), whole, palette.muted, 10.5, "end")
    picture.bar(_LEFT, y, _RIGHT - _LEFT, 8, palette.grid)
    down = max(1.0, float(timeline.end) * (_RIGHT - _LEFT))
    picture.bar(_LEFT, y, down, 8, palette.ink)
    picture.label((_WIDTH - 2, y + 4), base.length(Fraction(1)), palette.muted, 10.5, "end")
    x = float(_LEFT)
    for cause in causes:
        picture.shapes += cause_bar(Rect.of_size(x, y + 21, 20, 12), cause, palette)
        picture.label((x + 25, y + 27), CAUSE_NAMES[cause], palette.muted, 10.5, "start")
        x += 40 + text_width(CAUSE_NAMES[cause], 10.5)
    return picture


def _bars(spans: Iterable[Span], scale: Fraction) -> list[tuple[float, float]]:
    """Where to draw, with a hair between two outages. Those too short to tell apart run together."""
    bars: list[tuple[float, float]] = []
    for start, end in sorted((float(span.start * scale), float(span.end * scale)) for span in spans):
        if end - start >= 3:
            bars.append((start, end - 1))
        elif bars and start - bars[-1][1] < 0.5:
            bars[-1] = (bars[-1][0], max(end, bars[-1][1]))
        else:
            bars.append((start, max(end, start + 1)))
    return bars
