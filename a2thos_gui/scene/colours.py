"""The colours of a drawing, as "#rrggbb"."""

from dataclasses import dataclass
from functools import cache


@dataclass(frozen=True)
class Colours:
    canvas: str
    surface: str
    ink: str
    muted: str
    line: str
    grid: str
    accent: str


@cache
def blend(first: str, second: str, share: float) -> str:
    """The colour that is `share` of the way from one to the other."""
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()
