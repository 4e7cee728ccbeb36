"""Fitting users' names into a space."""

import unicodedata
from functools import cache

from a2thos_gui.text.escaping import printable

_BREAKS_AFTER = " -_./:"


def text_width(text: str, size: float) -> float:
    """About how wide the text is in a usual sans-serif face, erring on the wide side."""
    return size * sum(map(_advance, text))


def shortened(text: str, size: float, room: float) -> str:
    """The printable text, less its middle if it is wider than `room`: names often differ only at the end."""
    text = printable(text)
    if _fitting(text, size, room) == len(text):
        return text
    head = text[: _fitting(text, size, room * 0.6 - size / 2)]
    return f"{head}…{text[len(text) - _fitting(text[::-1], size, room * 0.4 - size / 2) :]}"


def two_lines(text: str, size: float, room: float) -> list[str]:
    """The printable text in one line if it fits, or else in two."""
    text = printable(text)
    fit = _fitting(text, size, room)
    if fit == len(text):
        return [text]
    split = max(text.rfind(mark, fit // 3, fit + (mark == " ")) for mark in _BREAKS_AFTER) + 1 or fit
    return [text[:split].rstrip(), shortened(text[split:], size, room)]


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
