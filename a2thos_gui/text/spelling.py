"""Names and words without the differences in spelling that mean nothing."""

import unicodedata

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))


def tidy(text: str) -> str:
    """A name on one line, without the differences that no one can see."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def keyword(text: str) -> str:
    """The text as it is compared with a word that has a meaning, such as "any" or "Runs on"."""
    return tidy(text if text.isascii() else unicodedata.normalize("NFKC", text)).casefold().rstrip(".")
