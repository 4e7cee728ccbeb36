"""A worst case as a timeline: the service's outages on top, its parts down the side, time along the bottom."""

from collections.abc import Iterable
from fractions import Fraction

from a2thos_gui.periods.frames import Frame
from a2thos_gui.report.palette import Palette
from a2thos_gui.report.pictures.picture import Hotspot, Picture
from a2thos_gui.report.timeline import Span, Timeline
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.text.durations import format_duration

MOST_ROWS = 14
_WIDTH, _LEFT, _RIGHT = 760, 170, 670
_ROW = 20
_TICK_SECONDS = (
    *(1, 2, 5, 10, 15, 30),
    *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30)),
    *(3600 * hours for hours in (1, 2, 3, 6, 12)),
    *(86400 * days for days in (1, 2, 5, 10, 30, 73)),
)


def worst_case_picture(service: str, timeline: Timeline, period: Frame, palette: Palette) -> Picture:
    """Outages fill a sliver of the period, so the rows show that sliver, and a strip below shows where it lies."""
    seconds = timeline.end * period.seconds
    tick = next(step for step in _TICK_SECONDS if seconds <= 6 * step)
    ticks = max(1, -(-seconds // tick))
    shown = Fraction(ticks * tick, period.seconds)

    rows: list[tuple[str, Iterable[Span], Fraction]] = [(service, timeline.outages, timeline.end)]
    named = timeline.rows if len(timeline.rows) <= MOST_ROWS else timeline.rows[: MOST_ROWS - 1]
    rows += [(f"{row.part} itself" if row.part == service else row.part, row.spans, row.share) for row in named]
    if others := timeline.rows[len(named) :]:
        spans = {span.start: span for row in others for span in row.spans}.values()
        rows.append((f"{len(others):,} other parts", spans, sum((it.end - it.start for it in spans), Fraction(0))))

    bottom = 12 + len(rows) * _ROW
    picture = Picture(f"The worst case of {service}", palette.surface, _WIDTH, bottom + 52)
    for index in range(ticks + 1):
        x = _LEFT + (_RIGHT - _LEFT) * index / ticks
        picture.line(palette.grid, (x, 2), (x, bottom), weight=1)
        picture.label((x, bottom + 10), format_duration(Fraction(index * tick)) if index else "0", palette.muted, 10)
    for index, (name, row_spans, share) in enumerate(rows):
        y = 2 + index * _ROW + (8 if index else 0)
        colour, ink = (palette.series[0], palette.muted) if index else (palette.ink, palette.ink)
        picture.label((_LEFT - 12, y + _ROW / 2), name, palette.ink, 11.5, "end", bold=not index, room=_LEFT - 14)
        picture.hotspots.append(Hotspot(Rect.of_size(0, y, _LEFT, _ROW), name))
        for start, end in _bars(row_spans, (_RIGHT - _LEFT) / shown):
            picture.bar(_LEFT + start, y + 3, end - start, _ROW - 6, colour)
        length = format_duration(share * period.seconds)
        picture.label((_WIDTH - 2, y + _ROW / 2), length, ink, 11, "end", bold=not index)

    y = bottom + 34
    picture.label((_LEFT - 12, y + 4), f"the whole {period}", palette.muted, 10.5, "end")
    picture.bar(_LEFT, y, _RIGHT - _LEFT, 8, palette.grid)
    down = max(1.0, float(timeline.end) * (_RIGHT - _LEFT))
    picture.bar(_LEFT, y, down, 8, palette.ink)
    picture.label((_WIDTH - 2, y + 4), format_duration(Fraction(period.seconds)), palette.muted, 10.5, "end")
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
