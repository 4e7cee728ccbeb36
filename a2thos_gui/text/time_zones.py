"""Time zones as a heading or a logged time names them: by offset, by abbreviation or by place."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from zoneinfo import ZoneInfo, available_timezones

from a2thos_gui.errors import InputError
from a2thos_gui.text.numbers import normalised

_LONGEST = 500
_OFFSET_HOURS = {
    **dict.fromkeys(("z", "ut", "utc", "gmt", "wet"), 0),
    **dict.fromkeys(("cet", "mez", "bst", "west"), 1),
    **dict.fromkeys(("cest", "mesz", "eet", "sast"), 2),
    "eest": 3,
    "msk": 3,
    "sgt": 8,
    "hkt": 8,
    "awst": 8,
    "jst": 9,
    "kst": 9,
    "acst": 9.5,
    "acdt": 10.5,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
    "brt": -3,
    "edt": -4,
    "est": -5,
    "cdt": -5,
    "mdt": -6,
    "mst": -7,
    "pdt": -7,
    "pst": -8,
    "akdt": -8,
    "akst": -9,
    "hst": -10,
}
_REGIONS = {"et": "America/New_York", "ct": "America/Chicago", "mt": "America/Denver", "pt": "America/Los_Angeles"}
_SHARED_WORDS = ("cst", "ist", "ast")
"""Each stands for several zones."""

_OFFSET = r"(?:utc|gmt)? ?(?P<sign>[+-])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?(?!\d)"
_ZONE_NAME = re.compile(r"[a-z]{3,}(?:/[a-z][a-z_+-]+\d*){1,2}")


def zone_in(text: str, local: tzinfo = UTC) -> tzinfo | None:
    """The zone that a heading or a cell names, as in "Start (UTC+1)", if any. Raises `InputError` if it is unclear."""
    typed = normalised(text[:_LONGEST]).replace("−", "-")
    for name in _ZONE_NAME.findall(typed):
        if name in _zone_names():
            return ZoneInfo(_zone_names()[name])
    if offset := re.search(rf"(?:^|(?=utc|gmt)){_OFFSET}", typed):
        return _fixed(offset)
    for place in re.findall(r"\((.+?)(?: time)?\)", typed):
        if found := [it for key, it in _zone_names().items() if key.endswith(f"/{place.replace(' ', '_')}")]:
            # Canada and the United States both have a "Pacific", and some cities are listed twice.
            return ZoneInfo(max(found))
    # In running text, only capitals tell WEST from a word.
    words = (it.lower() for it in re.findall(r"[A-Za-z]+", text) if it.isupper() or it.lower() in ("utc", "gmt", typed))
    return next(filter(None, (_zone_of_word(word, local) for word in words)), None)


@lru_cache(maxsize=4096)
def split_zone(after: str, local: tzinfo) -> tuple[tzinfo | None, str]:
    """The zone at the start of this text in lower case, which follows a time of day; and what is left."""
    after = after.lstrip(" ([")
    if offset := re.match(rf"{_OFFSET}\)?(?: ?[(\[].*[)\]]| [a-z]{{3,4}}$)?", after):
        return _fixed(offset), after[offset.end() :]
    if (name := _ZONE_NAME.match(after)) and name[0] in _zone_names():
        return ZoneInfo(_zone_names()[name[0]]), after[name.end() :].lstrip(")]")
    if (word := re.match(r"[a-z]+", after)) and (zone := _zone_of_word(word[0], local)):
        return zone, after[word.end() :].lstrip(")]")
    return None, after


def _fixed(offset: re.Match[str]) -> tzinfo:
    length = timedelta(hours=int(offset["hours"]), minutes=int(offset["minutes"] or 0))
    return timezone(length if offset["sign"] == "+" else -length)


def _zone_of_word(word: str, local: tzinfo) -> tzinfo | None:
    if word in _OFFSET_HOURS or word in _SHARED_WORDS:
        for month in (1, 7):
            if (sample := datetime(2024, month, 15, tzinfo=local)).tzname() == word.upper():
                return timezone(sample.utcoffset() or timedelta())
        if word in _SHARED_WORDS:
            raise InputError(f"{word.upper()} stands for several time zones; give the log's own (--log-time-zone)")
        return timezone(timedelta(hours=_OFFSET_HOURS[word]))
    return ZoneInfo(_REGIONS[word]) if word in _REGIONS else None


@cache
def _zone_names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}
