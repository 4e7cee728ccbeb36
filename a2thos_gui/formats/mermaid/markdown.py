"""The Mermaid diagrams in a file."""

import re
from collections.abc import Iterator

_FENCE = re.compile(r"(?P<lead>[ \t>]*+)(?P<fence>`{3,}+|~{3,}+|:{3,}+)[ \t{]*+(?P<language>[\w-]*+)(?P<rest>.*)")


def diagrams(text: str) -> Iterator[tuple[int, str]]:
    """The number of each diagram's first line, and its text. A file with no fenced Mermaid is one diagram."""
    opening: re.Match[str] | None = None
    start, found = 0, False
    lines = text.split("\n")
    for index, line in enumerate(lines):
        if (fence := _FENCE.match(line)) is None:
            continue
        if opening is None:
            # Colons also open blocks of prose, which may hold a diagram.
            is_code = ":" not in fence["fence"] and "`" not in fence["rest"]
            if is_code or _is_mermaid(fence):
                opening, start = fence, index + 1
        elif fence["fence"].startswith(opening["fence"]) and not fence["language"]:
            if _is_mermaid(opening):
                found = True
                yield start + 1, _block(lines[start:index], opening)
            opening = None
    if opening is not None and _is_mermaid(opening):
        yield start + 1, _block(lines[start:], opening)
    elif not found:
        yield 1, text


def _is_mermaid(fence: re.Match[str]) -> bool:
    return fence["language"].lower() == "mermaid"


def _block(lines: list[str], opening: re.Match[str]) -> str:
    return "\n".join(line.lstrip(" \t>") if ">" in opening["lead"] else line for line in lines)
