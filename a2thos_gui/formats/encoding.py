"""The text of a foreign file, whichever way it was saved."""

import codecs
import re
from collections.abc import Callable
from itertools import pairwise

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import decode_text

_CODE_PAGES = {
    "cp1252": ("Western European", "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"),
    "cp1250": ("Central European", "áäąăâćčçďéęěíîĺľłńňóôöőřśšşťţúüůűýźżž"),
    "cp1251": ("Cyrillic", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє"),
    "mac_roman": ("Macintosh", "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"),
    "cp850": ("MS-DOS", "àáâãäåæçèéêëìíîïñòóôõöøùúûüß"),
}
# The first bytes of each script's everyday characters. Korean's lie within Chinese's, so it is tried first.
_DOUBLE_BYTE_PAGES = {
    "cp949": ("Korean", range(0xB0, 0xC9)),
    "gb18030": ("Simplified Chinese", (0xA1, 0xA3, *range(0xB0, 0xD8))),
    "cp932": ("Japanese", range(0x81, 0x99)),
}
CODE_PAGE_NAMES = {page: name for page, (name, _) in (_CODE_PAGES | _DOUBLE_BYTE_PAGES).items()}
_USUAL_SIGNS = "€£¥\xa0–—‘’“”„«»°§×·…®©™"
_WORD_WITH_HIGH_BYTE = re.compile(rb"[A-Za-z]{0,20}+(?:[\x80-\xff][@-~]{0,20}+){1,40}+")
_UTF8_CHARACTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_USUAL_KOREAN = frozenset(
    "가간감개객검것게격결경계고공과관구국그글금급기나내너널네넷년는다단담답당대데도동드들등디라량레로록류"
    "률를름리릭림마만말망매메명모목몰무문물미바발방배백버번베벨벽보복본부분비사산상색생서선설성세센션소송"
    "쇼수스시식신실아안알애앱약어업에여연영예오온요용우운워원월웹위유율으은을응의이인일입있자장재저적전점"
    "정제조존종주중증지차처출치카캐컨케코큐크클타터털테텔템토통트티팀파판페포폰폼표품프플피핑하학한해행호"
    "화회"
)


def read_text(data: bytes, encoding: str | None = None, warn: Callable[[str], None] | None = None) -> str:
    """Unicode if the bytes are that; else `encoding`; else the likeliest code page, which `warn` is told about."""
    try:
        return decode_text(data)
    except InputError:
        if data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:200]:
            raise
        if encoding is not None:
            return decode_as(data, encoding)
        first = _HIGH_BYTE.search(data)
        start = max(0, first.start() - 20) if first else 0
        words = _WORD_WITH_HIGH_BYTE.findall(data[start : start + (1 << 18)])[:300]
        if _is_damaged_utf8(words):
            raise
    scores = {page: sum(_implausibility(word.decode(page, "replace"), page) for word in words) for page in _CODE_PAGES}
    scores |= {page: sum(_double_byte_implausibility(word, page) for word in words) for page in _DOUBLE_BYTE_PAGES}
    page = min(scores, key=scores.__getitem__)
    if (
        page == "cp949"
        and scores[page] == scores["gb18030"]
        and _is_odd_korean(b" ".join(words).decode(page, "ignore"))
    ):
        page = "gb18030"
    text = decode_as(data, page)
    if warn is not None:
        warn(
            f"it is not Unicode, so it is read as {CODE_PAGE_NAMES[page]} text ({page}); "
            f'if "{max(words[:20], key=len).decode(page, "ignore")}" looks wrong, choose another encoding (--encoding)'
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


def _is_damaged_utf8(words: list[bytes]) -> bool:
    """Other encodings seldom spell out whole words that are valid UTF-8 by chance."""
    sound = sum(not _HIGH_BYTE.search(_UTF8_CHARACTER.sub(b"", word)) for word in words)
    return sound > 0 and 2 * sound >= len(words)


def _double_byte_implausibility(word: bytes, page: str) -> int:
    """The penalty for an East Asian page: rare characters count, and so does one that stands alone."""
    signs = [sign for sign in word.decode(page, "replace") if not sign.isascii()]
    rare = sum(sign.encode(page, "replace")[0] not in _DOUBLE_BYTE_PAGES[page][1] for sign in signs)
    return 4 * rare + 3 * (len(signs) == 1)


def _is_odd_korean(text: str) -> bool:
    """Chinese that is read as Korean gives syllables at random, and so few of the usual ones."""
    syllables = [sign for sign in text if not sign.isascii()]
    return 2 * sum(sign in _USUAL_KOREAN for sign in syllables) < len(syllables)


def _implausibility(word: str, page: str) -> int:
    """A penalty for how unlike a real word this is in the page's languages. The page with the lowest sum is taken."""
    letters = _CODE_PAGES[page][1]
    foreign = [sign for sign in word if not sign.isascii()]
    native = sum(sign.lower() in letters for sign in foreign)
    odd = sum(sign.lower() not in letters and sign not in _USUAL_SIGNS for sign in foreign)
    has_ascii = len(foreign) < len(word)
    # Cyrillic words hold no Latin letters, and Latin words are not all accents.
    mixed = native * has_ascii if page == "cp1251" else native > 2 and not has_ascii
    signs_inside = len(re.findall(r"(?<=[^\W\d])[^\w\s’–—](?=[^\W\d])", word))
    capitals_inside = sum(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(word))
    # Real, but less likely than the ü and ñ that other code pages have in their place.
    seldom = len(re.findall(r"[źĺŕ]|(?<=[a-z])[–—](?=[a-z])", word))
    return 2 * (odd + mixed + signs_inside) + capitals_inside + seldom
