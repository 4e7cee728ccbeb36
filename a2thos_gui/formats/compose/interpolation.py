"""Compose's variables: https://github.com/compose-spec/compose-spec/blob/main/12-interpolation.md.

Nothing is taken from the environment of this program, so each variable has its default.
"""

import re

UNKNOWN = "\0"
"""Stands in the result for a variable that has no default."""

_TOKEN = re.compile(r"\$\$|\$\{(?P<name>\w++)(?P<operator>:?[-+?])?|\$[A-Za-z_]\w*+|\}")


def interpolated(text: str) -> str:
    r"""
    >>> interpolated("${A:-${B-db}}:5432 $$HOME {x}"), interpolated("$A/${B:?unset}/${C:+on}")
    ('db:5432 $HOME {x}', '\x00/\x00/')
    """
    if "$" not in text:
        return text
    pieces: list[str] = []
    opened: list[tuple[str, int]] = []
    position = 0
    for token in _TOKEN.finditer(text):
        pieces.append(text[position : token.start()])
        position = token.end()
        if token["name"]:
            opened.append(((token["operator"] or "?")[-1], len(pieces)))
        elif token[0] != "}":
            pieces.append("$" if token[0] == "$$" else UNKNOWN)
        elif not opened:
            pieces.append("}")
        else:
            operator, start = opened.pop()
            if operator != "-":
                pieces[start:] = [UNKNOWN] if operator == "?" else []
    return UNKNOWN if opened else "".join(pieces) + text[position:]
