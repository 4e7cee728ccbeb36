"""What a row of headings says about the table under it."""

import re
import unicodedata
from collections import defaultdict
from difflib import get_close_matches
from enum import Enum, StrEnum
from functools import lru_cache

from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.prices import without_currency
from a2thos_gui.text.spelling import keyword


class ColumnRole(StrEnum):
    """A column's meaning. The value is the heading that our export gives it."""

    NAME = "name"
    DEPENDS_ON = "depends on"
    USED_BY = "used by"
    AVAILABILITY = "availability"
    TARGET = "target"
    GATE = "gate"
    K = "k"
    PER = "per"
    CATALOGUE = "catalogue"
    CONTRACT = "contract"
    PINNED = "pinned"
    EXCLUDED = "excluded"
    NOTE = "note"
    X = "x"
    Y = "y"
    PARENT = "parent"
    CHILD = "child"
    TYPE = "type"
    SOURCE = "source"
    TO = "to"
    LEVEL = "level"
    QUANTITY = "from quantity"
    PRICE = "price"
    CURRENCY = "currency"
    BILLING = "billing"
    POOL = "pool"
    BUNDLE = "bundle"
    SETTING = "setting"
    VALUE = "value"


class TableKind(Enum):
    SETTINGS = "settings"
    NODES = "node list"
    RELATIONS = "relations"
    PRICES = "price list"
    OPTIONS = "options"
    BUNDLES = "bundles"


# Where a table has two headings of one role, the earlier in these lists counts.
_HEADINGS = {
    ColumnRole.NAME: "node, node name, id, node id, component, component name, part, service, service name, system, "
    "application, item, ci, ci name, configuration item, asset, server, host name, dependant, dependent",
    ColumnRole.DEPENDS_ON: "dependencies, dependency, depends, depend on, depends upon, dependent on, dependant on, "
    "deps, needs, requires, relies on, uses, runs on, hosted on",
    ColumnRole.USED_BY: "needed by, required by, dependants, dependents, dependency of, supports",
    ColumnRole.AVAILABILITY: "own availability, guaranteed availability, availability sla, sla availability, "
    "minimum availability, min availability, avail, uptime, uptime sla, sla, availability level, max downtime, "
    "maximum downtime, allowed downtime, permitted downtime",
    ColumnRole.TARGET: "target availability, availability target, sla target, target sla, target uptime, "
    "uptime target, required availability, promised availability, promised, promise, slo, objective, goal",
    ColumnRole.GATE: "gate type, logic",
    ColumnRole.PER: "time frame, measurement period, measured per, sla period, measurement window, period",
    ColumnRole.CATALOGUE: "catalog, price list, product",
    ColumnRole.NOTE: "notes, comment, comments, description, remark, remarks",
    ColumnRole.PARENT: "parent name, parent ci, parent ci name, parent item",
    ColumnRole.CHILD: "child name, child ci, child ci name, child item",
    ColumnRole.TYPE: "type name, relation, relation type, relationship, relationship type, dependency type, redundancy",
    ColumnRole.SOURCE: "source name, source ci",
    ColumnRole.TO: "destination, target name, target ci, max quantity, maximum quantity, maximal quantity, up to",
    ColumnRole.LEVEL: "level name, option, option name, service level, sla level, tier, plan",
    ColumnRole.QUANTITY: "minimal quantity, minimum quantity, min quantity, quantity, quantity from, qty, min qty, "
    "minimum qty, minimal qty, from qty, min, minimum, minimum order, volume, from",
    ColumnRole.PRICE: "unit price, price per unit, price each, cost, unit cost, fee",
    ColumnRole.BILLING: "billing period, billing cycle, billing frequency, billed, billed per, price per",
}
# German; Dutch; French.
_TRANSLATIONS = {
    ColumnRole.NAME: "dienst, komponente, anwendung, bezeichnung; naam, onderdeel, applicatie, systeem; nom, composant",
    ColumnRole.DEPENDS_ON: "abhängig von, hängt ab von, abhängigkeiten, benötigt; afhankelijk van, hangt af van, "
    "afhankelijkheden; dépend de, dépendances",
    ColumnRole.USED_BY: "genutzt von, verwendet von, benötigt von; gebruikt door; utilisé par",
    ColumnRole.AVAILABILITY: "verfügbarkeit, verfuegbarkeit; beschikbaarheid; disponibilité, niveau de disponibilité",
    ColumnRole.TARGET: "ziel, zielverfügbarkeit, soll, sollverfügbarkeit; doel, doelstelling, streefwaarde; "
    "objectif, cible",
    ColumnRole.GATE: "gatter, logik; logica; logique",
    ColumnRole.PER: "messzeitraum, zeitraum; meetperiode; période de mesure, période",
    ColumnRole.CATALOGUE: "katalog, produkt; catalogus; produit",
    ColumnRole.NOTE: "bemerkung, beschreibung, kommentar; opmerking, omschrijving; commentaire, remarque",
    ColumnRole.PARENT: "übergeordnet, übergeordnetes element; bovenliggend",
    ColumnRole.CHILD: "untergeordnet, untergeordnetes element; onderliggend; enfant",
    ColumnRole.TYPE: "typ, beziehung, beziehungstyp; relatie, relatietype; type de relation",
    ColumnRole.LEVEL: "stufe, servicestufe; niveau, serviceniveau; niveau de service",
    ColumnRole.QUANTITY: "mindestmenge, ab menge, menge, anzahl; minimale afname, minimum aantal, vanaf aantal, "
    "aantal; quantité minimale, quantité",
    ColumnRole.PRICE: "preis, stückpreis, einzelpreis, kosten; prijs, stukprijs; prix, prix unitaire, tarif, coût",
    ColumnRole.CURRENCY: "währung; valuta; devise",
    ColumnRole.BILLING: "abrechnung; facturering; facturation",
}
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
_LONGEST_HEADING = 100
_NOTHING_BUT_LETTERS = re.compile(r"\(.*?\)|\[.*?\]|\bin (?:%|percent)|^u_|[\W_]")


def _squeezed(heading: str) -> str:
    # Decomposed, an accent is a sign of its own, and goes with the other signs.
    return _NOTHING_BUT_LETTERS.sub("", unicodedata.normalize("NFD", keyword(heading)))


_ROLES = {
    _squeezed(heading): (role, rank)
    for role in ColumnRole
    for rank, heading in enumerate(re.split("[,;]", f"{role},{_HEADINGS.get(role, '')},{_TRANSLATIONS.get(role, '')}"))
    if heading
}


@lru_cache(maxsize=4096)
def _role_of(heading: str) -> tuple[ColumnRole, int] | None:
    if _EACH_TIME.search(heading):
        return None  # A limit on each outage is none on their sum.
    # What stands in brackets is a remark, unless it changes the meaning, as in "Availability (target)".
    if found := _ROLES.get(_squeezed(re.sub(r"[()\[\]]", " ", heading))) or _ROLES.get(_squeezed(heading)):
        return found
    plain = _squeezed(split_frame(without_currency(heading))[0])
    if (found := _ROLES.get(plain)) and found[0] in (ColumnRole.AVAILABILITY, ColumnRole.TARGET, ColumnRole.PRICE):
        return found
    if (found := _ROLES.get(plain.rstrip("0123456789"))) and found[0] is ColumnRole.DEPENDS_ON:
        return found
    found = _ROLES.get(_squeezed(_QUALIFIER.sub("", split_frame(heading.replace("_", " "))[0])))
    if found and found[0] in (ColumnRole.NAME, ColumnRole.DEPENDS_ON, ColumnRole.AVAILABILITY, ColumnRole.TARGET):
        return found[0], found[1] + len(_ROLES)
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
    heads = columns.get(ColumnRole.TO) or columns.get(ColumnRole.TARGET)
    if tails and heads and not (about_offers or columns.keys() & {ColumnRole.NAME, ColumnRole.DEPENDS_ON}):
        columns[ColumnRole.PARENT], columns[ColumnRole.CHILD] = tails, heads
    return dict(columns)


def kind_of(headings: list[str]) -> TableKind | None:
    """What a table with these headings holds; None if the row is no row of headings."""
    roles = columns_of(headings).keys()
    if {ColumnRole.SETTING, ColumnRole.VALUE} <= roles:
        return TableKind.SETTINGS
    if {ColumnRole.PARENT, ColumnRole.CHILD} <= roles:
        return TableKind.RELATIONS
    if {ColumnRole.BUNDLE, ColumnRole.NAME, ColumnRole.PRICE, ColumnRole.AVAILABILITY} <= roles:
        return TableKind.BUNDLES
    about_nodes = roles & {ColumnRole.DEPENDS_ON, ColumnRole.USED_BY, ColumnRole.TARGET, ColumnRole.GATE}
    if about_nodes:
        return TableKind.NODES if ColumnRole.NAME in roles else None
    priced = {ColumnRole.LEVEL, ColumnRole.PRICE} <= roles
    if ColumnRole.NAME in roles and ColumnRole.QUANTITY not in roles:
        if priced and ColumnRole.AVAILABILITY in roles and ColumnRole.CATALOGUE not in roles:
            return TableKind.OPTIONS
        if not priced and roles & {ColumnRole.AVAILABILITY, ColumnRole.CATALOGUE}:
            return TableKind.NODES
    # The other headings of a price list may be its products' names.
    names_levels = roles & {ColumnRole.AVAILABILITY, ColumnRole.LEVEL}
    return TableKind.PRICES if names_levels and sum(map(bool, headings)) > 1 else None


def misspelt_role(heading: str) -> ColumnRole | None:
    """The role that an unknown heading is probably meant to have, if skipping it would change the results."""
    if not 0 < len(heading) <= _LONGEST_HEADING or _role_of(heading) or _EACH_TIME.search(heading):
        return None
    nearest = get_close_matches(_squeezed(heading), _ROLES, n=1, cutoff=0.82)
    if not nearest or _squeezed(heading)[:-2].startswith(nearest[0]):
        return None  # "Production" is another word than "product".
    role = _ROLES[nearest[0]][0]
    return role if role in _CHANGE_RESULTS else None
