"""What a row of headings says about the table under it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Set
from difflib import get_close_matches
from functools import lru_cache

from a2thos_gui.formats.spreadsheets.roles import LINK_ROLES, READ_BY, TERM_ROLES, ColumnRole, TableKind
from a2thos_gui.formats.spreadsheets.vocabulary import HEADINGS, LAYERS, TRANSLATIONS
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.prices import without_currency
from a2thos_gui.text.spelling import keyword

_EACH_TIME = re.compile(r"(?:per |each |/ ?)(?:incident|outage|event|failure)", re.IGNORECASE)
_QUALIFIER = re.compile(
    r"\b(?:current|contracted|contractual|agreed|supplier|vendor|provider|direct|technical|business|it|percent|"
    r"percentage|pct)\b",
    re.IGNORECASE,
)
_CHANGE_RESULTS = (
    ColumnRole.DEPENDS_ON,
    ColumnRole.AVAILABILITY,
    ColumnRole.TARGET,
    ColumnRole.QUANTITY,
    ColumnRole.CATALOGUE,
)
_HAVE_FRAMES = (ColumnRole.AVAILABILITY, ColumnRole.TARGET, ColumnRole.PRICE, ColumnRole.ALLOWANCE, ColumnRole.WINDOWS)
_TOLD_BY = {
    TableKind.SETTINGS: {ColumnRole.SETTING, ColumnRole.VALUE},
    TableKind.RELATIONS: {ColumnRole.PARENT, ColumnRole.CHILD},
    TableKind.BUNDLES: {ColumnRole.BUNDLE, ColumnRole.NAME, ColumnRole.PRICE, ColumnRole.AVAILABILITY},
    TableKind.JOINT_SLAS: {ColumnRole.JOINT_SLA, ColumnRole.NAME, ColumnRole.K, ColumnRole.AVAILABILITY},
    TableKind.GROUPS: {ColumnRole.GROUP, ColumnRole.INSIDE},
}
_LONGEST_HEADING = 100
_NOTHING_BUT_LETTERS = re.compile(r"\(.*?\)|\[.*?\]|\bin (?:%|percent)|^u_|[\W_]")


def _squeezed(heading: str) -> str:
    # Decomposed, an accent is a sign of its own, and goes with the other signs.
    return _NOTHING_BUT_LETTERS.sub("", unicodedata.normalize("NFD", keyword(heading)))


_NOT_BY_NAME = (ColumnRole.KEY, ColumnRole.TIER, ColumnRole.OUTLINE, ColumnRole.MARKS)
_ROLES = {
    _squeezed(heading): (role, rank)
    for role in ColumnRole
    if role not in _NOT_BY_NAME
    for rank, heading in enumerate(re.split("[,;]", f"{role},{HEADINGS.get(role, '')},{TRANSLATIONS.get(role, '')}"))
    if heading
}
# An English word is too often one letter away from a Spanish or Italian heading.
_OFTEN_MISSPELT = _ROLES.keys() - {
    _squeezed(it) for words in TRANSLATIONS.values() for language in words.split(";")[3:] for it in language.split(",")
} - {"partof"} | {"disponibilite", "produkt"}
_LAYER_OF = {word: layer for layer, words in enumerate(LAYERS) for word in words.split()}
_ABOUT_THINGS = {*_LAYER_OF, "name", "id", "ids", "key", "ci", "node", "item", "asset", "resource", "business", "it"}
_ABOUT_FIGURES = {"availability", "uptime", "sla", "slo", "service", "level", "percent", "pct", "guaranteed"}
_BY_WORDS = (
    # The role, the words of which its heading has one, and the other words that it may have.
    (ColumnRole.TARGET, {"slo", "objective", "goal"}, {*_ABOUT_FIGURES, "target"}),
    (ColumnRole.TO, {"target", "to", "destination", "dst", "callee"}, _ABOUT_THINGS),
    (ColumnRole.TARGET, {"target", "required"}, _ABOUT_FIGURES),
    (ColumnRole.AVAILABILITY, {"availability", "uptime", "sla"}, {*_ABOUT_FIGURES, "commitment", "guarantee"}),
    (ColumnRole.SOURCE, {"source", "from", "src", "consumer", "consuming", "caller", "calling"}, _ABOUT_THINGS),
    (ColumnRole.SUPPLIER, {"provider", "providing"}, _ABOUT_THINGS),
    (ColumnRole.PARENT, {"parent"}, _ABOUT_THINGS),
    (ColumnRole.CHILD, {"child"}, _ABOUT_THINGS),
    (
        ColumnRole.DEPENDS_ON,
        {"depends", "dependency", "dependencies", "requires"},
        {*_ABOUT_THINGS, "on", "upstream", "hard", "critical", "external", "internal", "main", "other"},
    ),
    (ColumnRole.NAME, {"name", "app", "hostname"}, _ABOUT_THINGS - {"id", "key"}),
    (ColumnRole.NAME, {"id"}, _ABOUT_THINGS),
)
_MEASURED = re.compile(
    r"\b(?:measured(?! (?:per|over|monthly|yearly|annually|quarterly))|actuals?|achieved|observed|reported|realised|"
    r"ytd|last|ist|gemessen\w*|erreicht\w*|gemeten|gerealiseerd\w*|mesuré\w*|réel\w*|constaté\w*|real|medid[ao])\b",
    re.IGNORECASE,
)


def words_of(heading: str) -> list[str]:
    """
    >>> words_of("parentId"), words_of("SLO_target (%)")
    (['parent', 'id'], ['slo', 'target'])
    """
    return re.findall(r"[^\W\d_]+", keyword(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:_LONGEST_HEADING])))


def layer_of(heading: str) -> int | None:
    """The line of `LAYERS` that a heading such as "Business service" or "DB server" names."""
    words = words_of(heading)
    layers = [_LAYER_OF[word] for word in words if word in _LAYER_OF]
    return layers[-1] if layers and _ABOUT_THINGS.issuperset(words) else None


def is_measured(heading: str) -> bool:
    """Whether the heading is over what was achieved, which no one has promised."""
    return bool(_MEASURED.search(heading.replace("_", " ")))


@lru_cache(maxsize=4096)
def _role_of(heading: str) -> tuple[ColumnRole, int] | None:
    if _EACH_TIME.search(heading):
        return None  # A limit on each outage is none on their sum.
    # What stands in brackets is a remark, unless it changes the meaning, as in "Availability (target)".
    if found := _ROLES.get(_squeezed(re.sub(r"[()\[\]]", " ", heading))) or _ROLES.get(_squeezed(heading)):
        return found
    plain = _squeezed(split_frame(without_currency(heading))[0])
    if (found := _ROLES.get(plain)) and found[0] in _HAVE_FRAMES:
        return found
    if (found := _ROLES.get(plain.rstrip("0123456789"))) and found[0] is ColumnRole.DEPENDS_ON:
        return found
    unframed = split_frame(heading.replace("_", " "))[0]
    found = _ROLES.get(_squeezed(_QUALIFIER.sub("", unframed)))
    if found and found[0] in (ColumnRole.NAME, ColumnRole.DEPENDS_ON, ColumnRole.AVAILABILITY, ColumnRole.TARGET):
        return found[0], found[1] + len(_ROLES)
    words = set() if re.search(r"\d", heading) else set(words_of(unframed))
    for rank, (role, one_of, others) in enumerate(_BY_WORDS):
        if words & one_of and words <= one_of | others:
            return role, rank + 2 * len(_ROLES)
    return None


def columns_of(headings: list[str]) -> dict[ColumnRole, list[int]]:
    """Role → its columns, the best-named first."""
    ranked = [
        (found[1], column, found[0])
        for column, heading in enumerate(headings)
        if 0 < len(heading) <= _LONGEST_HEADING and (found := _role_of(heading))
    ]
    columns: dict[ColumnRole, list[int]] = defaultdict(list)
    for _, column, role in sorted(ranked):
        columns[role].append(column)
    # "From" starts a dependency in a table that has no prices, and there "target" is where it ends.
    starts = [it for it in columns.get(ColumnRole.QUANTITY, ()) if _squeezed(headings[it]) == "from"]
    about_offers = columns.keys() & {ColumnRole.AVAILABILITY, ColumnRole.LEVEL, ColumnRole.PRICE}
    tails = columns.get(ColumnRole.SOURCE) or starts
    heads = columns.get(ColumnRole.TO) or columns.get(ColumnRole.TARGET) or columns.get(ColumnRole.SUPPLIER)
    named = [it for it in columns.get(ColumnRole.NAME, ()) if _squeezed(headings[it]) != "id"]
    if tails and heads and not (about_offers or named or ColumnRole.DEPENDS_ON in columns):
        for role in [role for role, its in columns.items() if its in (tails, heads)]:
            del columns[role]
        columns[ColumnRole.PARENT], columns[ColumnRole.CHILD] = tails, heads
    return dict(columns)


def kind_of(headings: list[str]) -> TableKind | None:
    """What a table with these headings holds; None if they do not say."""
    kind = kind_with(columns_of(headings).keys())
    return None if kind is TableKind.PRICES and sum(map(bool, headings)) < 2 else kind


def kind_with(roles: Set[ColumnRole]) -> TableKind | None:
    """What a table with columns of these roles holds."""
    for kind, needed in _TOLD_BY.items():
        if needed <= roles and (kind is not TableKind.GROUPS or roles <= READ_BY[kind]):
            return kind
    if ColumnRole.CATALOGUE in roles and roles & TERM_ROLES and roles <= {ColumnRole.CATALOGUE, *TERM_ROLES}:
        return TableKind.CATALOGUE_TERMS
    if roles & {*LINK_ROLES, ColumnRole.TARGET, ColumnRole.GATE}:
        return TableKind.NODES if roles & {ColumnRole.NAME, ColumnRole.TIER} else None
    priced = {ColumnRole.LEVEL, ColumnRole.PRICE} <= roles
    if ColumnRole.NAME in roles and ColumnRole.QUANTITY not in roles:
        if priced and ColumnRole.AVAILABILITY in roles and ColumnRole.CATALOGUE not in roles:
            return TableKind.OPTIONS
        if not priced and roles & {ColumnRole.AVAILABILITY, ColumnRole.CATALOGUE, ColumnRole.PARENT, *TERM_ROLES}:
            return TableKind.NODES
    # The other headings of a price list may be its products' names.
    return TableKind.PRICES if roles & {ColumnRole.AVAILABILITY, ColumnRole.LEVEL} else None


def misspelt_role(heading: str) -> ColumnRole | None:
    """The role that an unknown heading is probably meant to have, if skipping it would change the results."""
    if not 0 < len(heading) <= _LONGEST_HEADING or _role_of(heading) or _EACH_TIME.search(heading):
        return None
    if _squeezed(heading) in ("user", "users"):
        return None  # No slip for "uses".
    nearest = get_close_matches(_squeezed(heading), _OFTEN_MISSPELT, n=1, cutoff=0.82)
    if not nearest or _squeezed(heading)[:-2].startswith(nearest[0]):
        return None  # "Production" is another word than "product".
    role = _ROLES[nearest[0]][0]
    return role if role in _CHANGE_RESULTS else None
