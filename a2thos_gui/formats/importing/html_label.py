"""The words in a label that is written in HTML."""

import html
import re

from a2thos_gui.text.spelling import tidy

_TAG = re.compile(r"<!--[^<>]*>|</?([A-Za-z][\w:]*+)[^<>]*+>")
_BREAKING = {"br", "div", "p", "li", "tr", "td", "th", "hr", "h1", "h2", "h3", "h4", "h5", "h6"}


def label_text(markup: str) -> str:
    """
    >>> label_text("<b>R</b>DS<br>R&amp;D")
    'RDS R&D'
    """
    return tidy(html.unescape(_TAG.sub(lambda tag: " " if (tag[1] or "").lower() in _BREAKING else "", markup)))
