"""Keeping users' text as text, wherever it is shown or written."""

import re
from collections.abc import Callable

# Controls, line separators, the overrides that reorder the text after them, and what XML cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ERROR_VALUE = r"#(?:N/A|REF!|NAME\?|VALUE!|DIV/0!|NULL!|NUM!|SPILL!)"
# Leading apostrophes count too, so that a text which starts with one survives guarding and unguarding.
_FORMULA_START = re.compile(rf"'*\s*[=+\-@]|'*[\t\r]|'*{_ERROR_VALUE}$")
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


def xml_safe(text: str, replacement: str | Callable[[re.Match[str]], str] = "\ufffd") -> str:
    """The text with each character that XML 1.0 forbids replaced. Tabs and line breaks stay; markup is not escaped."""
    return _NOT_IN_XML.sub(replacement, text)


def guard_formula(text: str) -> str:
    """The text behind an apostrophe if a spreadsheet would take it for a formula or an error value.

    >>> guard_formula("=1+1"), guard_formula("web")
    ("'=1+1", 'web')
    """
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard_formula(text: str) -> str:
    """The inverse of `guard_formula`."""
    return GuardedText(text[1:]) if text.startswith("'") and _FORMULA_START.match(text) else text


class GuardedText(str):
    """The text of a cell that was marked as text, by an apostrophe or a workbook's equivalent."""


def is_error_value(cell: str) -> bool:
    """Whether the cell is a spreadsheet's error, such as #N/A, and not a name that looks like one."""
    return cell.startswith("#") and not isinstance(cell, GuardedText) and bool(re.fullmatch(_ERROR_VALUE, cell))
