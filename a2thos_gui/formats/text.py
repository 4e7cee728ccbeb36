"""The text of a foreign file, whichever way it was saved."""

import codecs
import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from itertools import islice, pairwise

from a2thos_gui.formats.files import decode_text
from a2thos_gui.model.errors import InputError

_CODE_PAGES = {
    "cp1252": ("Western European", "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"),
    "cp1250": ("Central European", "áäąăâćčçďéęěíîĺľłńňóôöőřśšşťţúüůűýźżž"),
    "cp1251": ("Cyrillic", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє"),
    "mac_roman": ("Macintosh", "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"),
    "cp850": ("MS-DOS", "àáâãäåæçèéêëìíîïñòóôõöøùúûüß"),
}
CODE_PAGE_NAMES = {page: name for page, (name, _) in _CODE_PAGES.items()}
_USUAL_SIGNS = "€£¥\xa0–—‘’“”„«»°§×·…®©™"
_WORD_WITH_HIGH_BYTE = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,20}")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))


def read_text(data: bytes, encoding: str | None = None, warn: Callable[[str], None] | None = None) -> str:
    """Unicode if the bytes are that; else `encoding`; else the likeliest code page, which `warn` is told about."""
    try:
        return decode_text(data)
    except InputError:
        if data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:200]:
            raise
    if encoding is not None:
        return decode_as(data, encoding)
    words = [match[0] for match in islice(_WORD_WITH_HIGH_BYTE.finditer(data), 500)]
    page = min(_CODE_PAGES, key=lambda name: sum(_oddness(word.decode(name, "replace"), name) for word in words))
    text = decode_as(data, page)
    if warn is not None:
        warn(
            f"it is not Unicode, so it is read as {CODE_PAGE_NAMES[page]} text ({page}); "
            f'if "{max(words[:20], key=len).decode(page)}" looks wrong, choose another encoding (--encoding)'
        )
    return text


def decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"the byte 0x{data[error.start]:02X} is not {encoding} text; choose another encoding (--encoding)"
        raise InputError(cause, f"line {line}") from error
    except (LookupError, ValueError) as error:
        raise InputError(f'"{encoding}" is not a known text encoding') from error


def tidy(text: str) -> str:
    """A name on one line, without the differences that no one can see."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def _oddness(word: str, page: str) -> int:
    """How unlike a real word this is."""
    letters = _CODE_PAGES[page][1]
    kinds = Counter(
        "plain"
        if sign.isascii()
        else "letter"
        if sign.lower() in letters
        else "sign"
        if sign in _USUAL_SIGNS
        else "odd"
        for sign in word
    )
    # Cyrillic words hold no Latin letters, and Latin words are not all accents.
    mixed = kinds["letter"] * bool(kinds["plain"]) if page == "cp1251" else (kinds["letter"] > 2) * (not kinds["plain"])
    signs_inside = len(re.findall(r"(?<=[A-Za-z])[^\w\s’–—](?=[A-Za-z])", word))
    capitals_inside = sum(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(word))
    return 2 * (kinds["odd"] + mixed + signs_inside) + capitals_inside
