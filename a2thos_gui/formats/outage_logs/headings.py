"""Which row of a table holds its headings, and what each column holds."""

import re
from collections.abc import Sequence, Set
from contextlib import suppress

from a2thos_gui.errors import InputError
from a2thos_gui.formats.outage_logs.lengths import parse_length
from a2thos_gui.formats.outage_logs.options import DURATION, END, PART, START, STATE, TITLE, ZONE
from a2thos_gui.formats.table_io.columns import ColumnMeaning
from a2thos_gui.formats.table_io.rows import Row
from a2thos_gui.text.moments import WrittenTime, parse_time
from a2thos_gui.text.spelling import keyword

MOST_ROWS_ABOVE = 30
UP = re.compile(r"(?:(?:host|service|monitor|is) )?(?:up|ok|operational|online|available|recovery)(?: \(?\w+\)?)?")
DOWN = re.compile(r"\b(?:down|critical|problem|outage|offline|unreachable|unavailable|failed)\b")
STILL_DOWN = re.compile(r"problem|open|ongoing|active|triggered|acknowledged|firing")

_SAMPLE = 200
_WHEN = r"(?:(?:event|incident|outage|log) )?(?:date|time|date ?time|date and time|time ?stamp|clock|when|day|datum)"
# For each role, the patterns of its headings, the most telling first.
_HEADINGS = {
    ZONE: (r"time ?zone|tz|zone|utc offset",),
    DURATION: (
        r"(?!.*\b(?:business|start\w*|end\w*|begin|from|to|since|until|at|id)\b)"
        r".*\b(?:duration|down ?time|length|elapsed|dauer|duur|durée)\b.*",
        r"(?:(?:outage|down|total) )?(?:(?:milli)?seconds|minutes|mins?|hours|hrs|days)(?: (?:down|lost))?|time down",
        r".*\b(?:to (?:resolve|restore|repair|resolution)|ttr|resolve time|calendar stc)\b.*",
    ),
    END: (
        r"(?!.*\b(?:planned|scheduled)\b).*\b(?:end|ends|ended|endtime|until|finish\w*|stop\w*|ende|einde?|fin)\b.*",
        r".*\b(?:restor\w+|recover\w+|back up|up (?:at|again|since)|cleared|mitigated|r clock)\b.*"
        r"|(?:\w+ )?to|timeto|bis|tot|up",
        r".*\b(?:resolved|resolution|fixed)\b.*",
        r".*\b(?:closed?|completed|end)\b.*",
    ),
    START: (
        r"(?!.*\b(?:planned|scheduled)\b).*\b(?:start\w*|begin\w*|began|since|from|went down|down at|début)\b.*"
        r"|timefrom|von|van|down",
        r".*\b(?:occurred|detected|triggered|fired|failed|raised)\b.*",
        r".*\b(?:opened|open|reported)\b.*",
        r".*\b(?:created|creation|start)\b.*",
        _WHEN,
    ),
    PART: (
        r"(?:affected |impacted )?(?:parts?|components?(?: s)?|configuration items?|(?:cmdb )?cis?|nodes?)(?: name)?",
        r"(?!.*\b(?:id|url|type|state|status|desk|group)\b).*\b(?:hosts?|hostname|monitor|check|services?|systems?|server"
        r"|device|applications?|asset|resource|component|komponente|dienst)\b.*",
        r"(?:friendly )?name|item|object|site|target|supplier|provider|vendor",
    ),
    STATE: (r"(?:\w+ )?(?:state|status)(?: type)?|event(?: type)?|type|up down",),
    TITLE: (r"title|summary|short description|problem|subject", r"description|reason|cause|message|notes?|details?"),
}
_PATTERNS = {role: [re.compile(it) for it in patterns] for role, patterns in _HEADINGS.items()}
_UNITS = {
    "milliseconds": r"ms|millis\w*",
    "hours": r"hours?|hrs?|h|hh|stunden|std|uren|heures",
    "minutes": r"minutes?|mins?|m|mm|minuten",
    "seconds": r"seconds?|secs?|s|sekunden|seconden",
    "days": r"days?",
}


def heading_row(rows: Sequence[Row]) -> Row | None:
    """The row near the top that names the most roles. Failing that, a row of words right above the first date."""
    top = rows[:MOST_ROWS_ABOVE]
    dated = [any(it and it.days for it in map(_time_in, row.cells[:60])) for row in top]
    wordy = [row for row, has_date in zip(top, dated, strict=True) if not has_date and row.filled > 1]
    best = max(wordy, key=lambda it: len(roles_named(it.cells)), default=None)
    if best is not None and len(roles_named(best.cells)) > 1:
        return best
    first = dated.index(True) if True in dated else 0
    return top[first - 1] if first and top[first - 1].filled > 1 else None


def roles_named(headings: Sequence[str]) -> set[str]:
    return {found[0] for heading in headings if (found := _role_of(heading))}


def guess_meanings(headings: Sequence[str], rows: Sequence[Row], known: Set[str]) -> list[ColumnMeaning]:
    """By heading, and by content where that is in doubt. `known` holds the names that mean a node."""
    sample = rows[:: max(1, len(rows) // _SAMPLE)]
    cells = [[text for row in sample if (text := row.cell(at))] for at in range(len(headings))]
    named = [_role_of(heading) for heading in headings]
    ranked = {
        role: [at for _, at in sorted((it[1], at) for at, it in enumerate(named) if it and it[0] == role)]
        for role in _HEADINGS
    }
    shapes = [_shape(texts) for texts in cells]
    chosen: dict[int, str] = {}
    for role in (START, END):
        # A plain "End" keeps its role whatever it holds, so that a cell that cannot be read is named.
        plain = [at for at in ranked[role] if re.fullmatch(rf"{role}(?: date| time)*", _words(headings[at]))]
        found = [at for at in ranked[role] if at not in chosen and (shapes[at] or at in plain)]
        if found := found or [at for at in ranked[role] if not any(map(_has_digit, cells[at])) and role == END][:1]:
            chosen[first := found[0]] = role
            beside = [first + 1] if first + 1 < len(headings) and _is_plain_time(headings[first + 1]) else []
            halves = (at for at in (*beside, *found) if {shapes[at], shapes[first]} == {"date", "time"})
            chosen |= dict.fromkeys(list(halves)[:1], role)
    timed = [at for at, shape in enumerate(shapes) if shape == "both" and at not in chosen]
    if START not in chosen.values() and len(timed) in ((1,) if chosen else (1, 2)):
        chosen |= dict(zip(timed, (START, END), strict=False))
    lengths = [at for at in ranked[DURATION] if any(map(_has_digit, cells[at]))]
    if not any(headings) and END not in chosen.values():
        lengths = [at for at, texts in enumerate(cells) if at not in chosen and texts and all(map(_is_length, texts))]
    # Of "Duration" and "Duration (min)", the one that can be read.
    lengths.sort(key=lambda at: not all(_is_length(it, unit_in(headings[at])) for it in cells[at]))
    states = [at for at in ranked[STATE] if any(map(_is_state, cells[at]))]
    zones = [at for at in ranked[ZONE] if _words(headings[at]) != "zone"]
    for role, found in ((DURATION, lengths), (STATE, states), (ZONE, zones)):
        chosen |= dict.fromkeys([at for at in found if at not in chosen][:1], role)
    hits = {at: sum(_names_a_node(it, known) for it in texts) for at, texts in enumerate(cells) if at not in chosen}
    parts = [at for at in ranked[PART] if at in hits]
    if not any(hits[at] for at in parts):
        parts = [at for at, count in hits.items() if count and (not parts or 2 * count > len(cells[at]))] or parts
    if parts:
        best = max(parts, key=lambda at: (hits[at], bool(cells[at])))
        # Jira repeats the heading for each further component.
        chosen |= {at: PART for at in hits if at == best or headings[at] == headings[best] != ""}
    chosen |= dict.fromkeys([at for at in ranked[TITLE] if at not in chosen][:1], TITLE)
    return [
        ColumnMeaning(chosen[at], unit_in(heading) if chosen[at] == DURATION else "")
        if at in chosen
        else ColumnMeaning()
        for at, heading in enumerate(headings)
    ]


def are_halves(rows: Sequence[Row], one: int, other: int, role: str) -> bool:
    """Whether two columns hold the dates and the times of day of one start or end."""
    shapes = {_shape([text for row in rows[:_SAMPLE] if (text := row.cell(at))]) for at in (one, other)}
    return role in (START, END) and shapes == {"date", "time"}


def unit_in(heading: str) -> str:
    """Empty unless the heading names one unit. Of "hh:mm", it is the first."""
    words = _words(re.sub(r"(?i)\b(h+|m+):[ms:]+", r"\1", heading), brackets=True).split()
    units = [unit for unit, pattern in _UNITS.items() if any(re.fullmatch(pattern, word) for word in words)]
    return units[0] if len(units) == 1 else ""


def split_names(cell: str, known: Set[str]) -> list[str]:
    """The parts that a cell lists. The name of a node is never split."""
    if keyword(cell) in known:
        return [cell]
    names = []
    for piece in filter(None, (it.strip(" \t\r\"'[]") for it in re.split(r"[,;|\n]", cell))):
        smaller = [] if keyword(piece) in known else re.split(r" (?:and|&) | ?[/+] ?", piece)
        names += smaller if smaller and all(keyword(it) in known for it in smaller) else [piece]
    return names


def _names_a_node(cell: str, known: Set[str]) -> bool:
    return any(keyword(name) in known for name in split_names(cell[:500], known))


def _words(heading: str, *, brackets: bool = False) -> str:
    text = heading[:100] if brackets else re.sub(r"^Custom field \((.*)\)$", r"\1", heading[:100])
    text = text if brackets else re.sub(r"\(.*?\)|\[.*?\]|\b(?:UTC|GMT)$", "", text)
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()))


def _role_of(heading: str) -> tuple[str, int] | None:
    """The role, and how far down its list the heading stands."""
    words = _words(heading)
    found = ((role, rank) for role, each in _PATTERNS.items() for rank, it in enumerate(each) if it.fullmatch(words))
    return next(found, None)


def _is_plain_time(heading: str) -> bool:
    return _words(heading) in ("time", "hour", "uhrzeit", "zeit", "tijd", "heure", "")


def _is_state(text: str) -> bool:
    state = keyword(text)
    return bool(UP.fullmatch(state) or DOWN.search(state) or STILL_DOWN.fullmatch(state))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _is_length(text: str, unit: str = "") -> bool:
    with suppress(InputError):
        return parse_length(text, unit) >= 0
    return False


def _time_in(text: str) -> WrittenTime | None:
    with suppress(InputError):
        # The zone word may be one that only the user can settle.
        return parse_time(re.sub(r" [A-Z]ST\b", "", text)) if _has_digit(text[:40]) else None
    return None


def _shape(texts: Sequence[str]) -> str:
    """Whether a column holds each a "date", a "time" of day or "both"; empty for none of these."""
    times = [it for it in map(_time_in, texts[:40]) if it is not None]
    dated, timed = any(it.days for it in times), any(it.seconds is not None for it in times)
    return "both" if dated and timed else "date" if dated else "time" if timed else ""
