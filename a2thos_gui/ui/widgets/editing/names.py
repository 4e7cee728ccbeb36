"""A name as it is typed in a table's cell."""

from collections.abc import Mapping

from a2thos_gui.errors import InputError, suggestion


def name_meant(text: str, known: Mapping[str, object], what: str) -> str:
    """The known name that was meant, whatever its letter case and the spaces round it."""
    if text in known:
        return text
    alike = [name for name in known if name.strip().casefold() == text.strip().casefold()]
    if len(alike) != 1:
        raise InputError(f'unknown {what} "{text}"{suggestion(text, known)}' if text.strip() else f"name the {what}")
    return alike[0]
