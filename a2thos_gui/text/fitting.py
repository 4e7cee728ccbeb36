"""Fitting text into a width, for the canvas, the exports and the report alike.

Widths are estimated from the characters, since an SVG cannot know its reader's font. Qt condenses a line that turns
out wider than its room.
"""

import re
import unicodedata
from functools import cache, lru_cache

from a2thos_gui.text.escaping import printable

_BREAKS_AFTER = " -_./:"
_AFTER_A_BREAK = re.compile(f"(?<=[{re.escape(_BREAKS_AFTER)}])")
_BOLD_WIDTH = 1.06
_MOST_SHRINKAGE = 0.8


@lru_cache(maxsize=8192)
def text_width(text: str, size: float, bold: bool = False) -> float:
    """About how wide the text is in a usual sans-serif font, erring on the wide side."""
    return size * _BOLD_WIDTH**bold * sum(map(_advance, text))


@lru_cache(maxsize=8192)
def fitted(text: str, size: int, room: float, bold: bool = False) -> tuple[str, int]:
    """The printable text and its size: a little smaller if that makes it fit, and shortened if not."""
    text, least = printable(text), round(size * _MOST_SHRINKAGE)
    while size > least and text_width(text, size, bold) > room:
        size -= 1
    # A figure must keep its first digits.
    return shortened(text, size, room, bold=bold, head=1 if "%" in text else 0.6), size


def shortened(text: str, size: float, room: float, *, bold: bool = False, head: float = 0.6) -> str:
    """The printable text, less its middle if it is wider than `room`: names often differ only at the end.

    `head` is the share of the room that goes to the start of the text.
    """
    text, size = printable(text), size * _BOLD_WIDTH**bold
    if _fitting(text, size, room) == len(text):
        return text
    start, end = _fitting(text, size, (room - size) * head), _fitting(text[::-1], size, (room - size) * (1 - head))
    return f"{text[:start]}…{text[len(text) - end :]}"


def two_lines(text: str, size: float, room: float, *, bold: bool = False) -> list[str]:
    """The printable text in one line if it fits, or else in two."""
    return list(wrapped(text, size, room, 2, bold))


@lru_cache(maxsize=8192)
def wrapped(text: str, size: float, room: float, most: int, bold: bool = False) -> tuple[str, ...]:
    """The printable text in as few lines as hold it, broken between words. The last of `most` lines is shortened."""
    text, size, lines = printable(text), size * _BOLD_WIDTH**bold, list[str]()
    while len(lines) < most - 1 and (fit := _fitting(text, size, room)) < len(text):
        split = max(text.rfind(mark, 1, fit + (mark == " ")) for mark in _BREAKS_AFTER) + 1 or max(fit, 1)
        lines.append(text[:split].rstrip())
        text = text[split:]
    return (*lines, shortened(text, size, room))


def widest_word(text: str, size: float, *, bold: bool = False) -> float:
    """The least room in which `wrapped` need not break a word."""
    return max(text_width(word.strip(), size, bold) for word in _AFTER_A_BREAK.split(printable(text)))


def _fitting(text: str, size: float, room: float) -> int:
    """How many of the first characters fit."""
    for index, character in enumerate(text):
        room -= size * _advance(character)
        if room < 0:
            return index
    return len(text)


@cache
def _advance(character: str) -> float:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.02
    if character in "iljI.,:;'|!· ":
        return 0.3
    if character in "ftr()[]-/":
        return 0.41
    if character in "mwMW%@…шщюжмШЩЮЖМ":
        return 0.93
    return 0.7 if character.isupper() else 0.6
