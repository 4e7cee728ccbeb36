"""Names and words without the differences in spelling that mean nothing."""

import unicodedata
from collections.abc import Collection

from a2thos_gui.errors import InputError, suggestion

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))


def tidy(text: str) -> str:
    """A name on one line, without the differences that no one can see."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def keyword(text: str) -> str:
    """The text as it is compared with a word that has a meaning, such as "any" or "Runs on"."""
    return tidy(text if text.isascii() else unicodedata.normalize("NFKC", text)).casefold().rstrip(".")


def name_meant(text: str, known: Collection[str], what: str) -> str:
    """The known name that was meant, whatever its letter case and the spaces round it. Raises `InputError`."""
    if text in known:
        return text
    alike = [name for name in known if name.strip().casefold() == text.strip().casefold()]
    if len(alike) != 1:
        raise InputError(f'unknown {what} "{text}"{suggestion(text, known)}' if text.strip() else f"name the {what}")
    return alike[0]
