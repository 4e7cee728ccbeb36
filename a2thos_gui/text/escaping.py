"""Keeping users' text as text, wherever it is shown or written."""

import re

# Controls, line separators, the overrides that reorder the text after them, and what XML cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_RIGHT_TO_LEFT = re.compile("{0}+(?:[ \u200c\u200d-]+{0}+)*".format("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"))


def printable(text: str) -> str:
    r"""The text with every character that could act on a terminal or a page written as its escape.

    >>> print(printable("a\x1b[2J"))
    a\x1b[2J
    """
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def in_sentence(text: str) -> str:
    """The printable text, marked so that a right-to-left name does not pull the figures after it to its left."""
    return _RIGHT_TO_LEFT.sub("\\g<0>\u200e", printable(text))
