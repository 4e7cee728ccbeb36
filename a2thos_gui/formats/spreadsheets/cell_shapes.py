"""What cells look like, in any language. These tests guide guesses; the readers parse strictly."""

import re
from collections.abc import Callable, Sequence

from a2thos_gui.errors import InputError
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.numbers import LONGEST_QUANTITY
from a2thos_gui.text.spelling import keyword

FIGURE_IN_NAME = re.compile(r"[(\[]?(\d+(?:[.,]\d+)? ?%|\b(?:0|[89]\d)[.,]\d+)[)\]]?")

_FIGURE = re.compile(r"[≥>]?=? ?(?:(?:[89]\d|100)(?:[.,]\d+)? ?[%％].{0,80}|9[5-9](?:[.,]\d+)?|0[.,]9\d*)", re.DOTALL)
_TICKS = frozenset("x×✓✔✗✘☑☒✅●○◯•■◆√*+")
_YES = {"yes", "y", "true", "1", "ja", "j", "oui", "sí", "si", "sì", "sim", "tak", "wahr", "waar", "vrai"}
_NO = {"no", "n", "false", "0", "nein", "nee", "nej", "non", "não", "nie", "falsch", "onwaar", "faux", "☐", "❌"}
_DAY = r"\b(?:mon?|ma|lun?|weekdays|sun?|sat?)[a-z]{0,6}\b\.?"
_HOURS = re.compile(
    rf"\b(?:[5-9]|1\d|24) ?[x×/] ?[5-7]\b|\b[5-7] ?[x×] ?(?:[89]|1\d|24)\b|\d ?(?:[:h]\d\d|am) ?(?:[-–]|to) ?\d"
    rf"|{_DAY} ?[-–] ?(?:fr|vr|ve|vi|sa|su|so)|{_DAY} \d{{1,2}} ?[-–] ?\d|(?:business|office|working) (?:hours|days)",
    re.IGNORECASE,
)
_SMALL_PRINT = re.compile(
    r"\b(?:excl\w*+\.?+|except|without|outside)(?! ?+(?:of )?(?:vat|tax|btw|mwst))"
    r"|maintenance|wartung|onderhoud|mantenim|manuten|\b(?:planned|scheduled) (?:down|outage|work)|best effort"
    r"|force majeure|geschäftszeit|bürozeit|kantoor(?:uren|tijd)|heures ouvr|horario laboral|ausgenommen"
    r"|\bweekdays\b|\bweekends?\b|daytime|\b[6-9] to [4-7]\b|werktag|arbeitstag|werkdag|jours ouvr|laborables"
    r"|non-?binding|not (?:guaranteed|binding|contractual)|indicative|unverbindlich|ohne gewähr",
    re.IGNORECASE,
)
_ROUND_THE_CLOCK = re.compile(r"24 ?[x×/] ?7|7 ?[x×] ?24", re.IGNORECASE)
_ABOUT_NEEDS = re.compile(
    r"\b(?:d[eé]pend|dipend|relies|rely|requires|needs|runs on|hosted|upstream|downstream|abhäng|benötig|afhank"
    r"|third[- ]part|3rd[- ]part|external (?:service|system|api)|integrations?\b|interfaces\b|connect(?:s|ed) to"
    r"|prerequisite|underpinn|schnittstellen|voraussetzung|fremdsystem|koppeling)",
    re.IGNORECASE,
)


def mostly(texts: Sequence[str], test: Callable[[str], object]) -> bool:
    """Whether there are any texts, and at least half of them pass."""
    return bool(texts) and 2 * sum(bool(test(it)) for it in texts) >= len(texts)


def is_figure(text: str) -> bool:
    """Whether it is a high percentage, as an availability is."""
    return bool(_FIGURE.fullmatch(text.replace("\xa0", " ").replace("\u202f", " ")))


def are_figures(texts: Sequence[str]) -> bool:
    return mostly(texts, is_figure) and not all(map(str.isdecimal, texts))


def is_tick(text: str) -> bool:
    return text.lower().rstrip("\ufe0f") in _TICKS


def is_no(text: str) -> bool:
    return keyword(text) in _NO


def is_mark(text: str) -> bool:
    """Whether it is a tick, a yes or no, or a code of one letter."""
    return len(text) < 8 and (len(text) == 1 or is_tick(text) or keyword(text) in _YES or is_no(text))


def parse_yes(text: str) -> bool:
    if not (is_tick(text) or keyword(text) in _YES or is_no(text)):
        raise InputError(f'{quoted(text)} is neither "yes" nor "no"')
    return not is_no(text)


def is_name(text: str) -> bool:
    return (
        any(map(str.isalpha, text[:50])) and not is_figure(text) and not is_tick(text) and keyword(text) not in _YES_NO
    )


_YES_NO = {word for word in _YES | _NO if len(word) > 1}


def names_hours(text: str) -> bool:
    return bool(_HOURS.search(text[:LONGEST_QUANTITY]))


def hints_at_small_print(text: str) -> bool:
    """Whether the words may limit what a figure promises."""
    text = text[: 4 * LONGEST_QUANTITY]
    return bool(_SMALL_PRINT.search(text) or _HOURS.search(_ROUND_THE_CLOCK.sub("", text)))


def hints_at_dependency(text: str) -> bool:
    return bool(_ABOUT_NEEDS.search(text[: 4 * LONGEST_QUANTITY]))
