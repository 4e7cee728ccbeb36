"""What a row of headings says about the table under it."""

import re
import unicodedata
from collections import defaultdict
from difflib import get_close_matches
from enum import Enum, StrEnum
from functools import lru_cache

from a2thos_gui.formats.spelling import keyword
from a2thos_gui.formats.tables.cells import split_frame, without_currency


class Role(StrEnum):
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


class Kind(Enum):
    SETTINGS = "settings"
    NODES = "node list"
    RELATIONS = "relations"
    PRICES = "price list"
    OPTIONS = "options"
    BUNDLES = "bundles"


# Where a table has two headings of one role, the earlier in these lists counts.
_HEADINGS = {
    Role.NAME: "node, node name, id, node id, component, component name, part, service, service name, system, "
    "application, item, ci, ci name, configuration item, asset, server, host name, dependant, dependent",
    Role.DEPENDS_ON: "dependencies, dependency, depends, depend on, depends upon, dependent on, dependant on, deps, "
    "needs, requires, relies on, uses, runs on, hosted on",
    Role.USED_BY: "needed by, required by, dependants, dependents, dependency of, supports",
    Role.AVAILABILITY: "own availability, guaranteed availability, availability sla, sla availability, "
    "minimum availability, min availability, avail, uptime, uptime sla, sla, availability level, max downtime, "
    "maximum downtime, allowed downtime, permitted downtime",
    Role.TARGET: "target availability, availability target, sla target, target sla, target uptime, uptime target, "
    "required availability, promised availability, promised, promise, slo, objective, goal",
    Role.GATE: "gate type, logic",
    Role.PER: "time frame, measurement period, measured per, sla period, measurement window, period",
    Role.CATALOGUE: "catalog, price list, product",
    Role.NOTE: "notes, comment, comments, description, remark, remarks",
    Role.PARENT: "parent name, parent ci, parent ci name, parent item",
    Role.CHILD: "child name, child ci, child ci name, child item",
    Role.TYPE: "type name, relation, relation type, relationship, relationship type, dependency type, redundancy",
    Role.SOURCE: "source name, source ci",
    Role.TO: "destination, target name, target ci, max quantity, maximum quantity, maximal quantity, up to",
    Role.LEVEL: "level name, option, option name, service level, sla level, tier, plan",
    Role.QUANTITY: "minimal quantity, minimum quantity, min quantity, quantity, quantity from, qty, min qty, "
    "minimum qty, minimal qty, from qty, min, minimum, minimum order, volume, from",
    Role.PRICE: "unit price, price per unit, price each, cost, unit cost, fee",
    Role.BILLING: "billing period, billing cycle, billing frequency, billed, billed per, price per",
}
# German; Dutch; French.
_TRANSLATIONS = {
    Role.NAME: "dienst, komponente, anwendung, bezeichnung; naam, onderdeel, applicatie, systeem; nom, composant",
    Role.DEPENDS_ON: "abhängig von, hängt ab von, abhängigkeiten, benötigt; afhankelijk van, hangt af van, "
    "afhankelijkheden; dépend de, dépendances",
    Role.USED_BY: "genutzt von, verwendet von, benötigt von; gebruikt door; utilisé par",
    Role.AVAILABILITY: "verfügbarkeit, verfuegbarkeit; beschikbaarheid; disponibilité, niveau de disponibilité",
    Role.TARGET: "ziel, zielverfügbarkeit, soll, sollverfügbarkeit; doel, doelstelling, streefwaarde; objectif, cible",
    Role.GATE: "gatter, logik; logica; logique",
    Role.PER: "messzeitraum, zeitraum; meetperiode; période de mesure, période",
    Role.CATALOGUE: "katalog, produkt; catalogus; produit",
    Role.NOTE: "bemerkung, beschreibung, kommentar; opmerking, omschrijving; commentaire, remarque",
    Role.PARENT: "übergeordnet, übergeordnetes element; bovenliggend",
    Role.CHILD: "untergeordnet, untergeordnetes element; onderliggend; enfant",
    Role.TYPE: "typ, beziehung, beziehungstyp; relatie, relatietype; type de relation",
    Role.LEVEL: "stufe, servicestufe; niveau, serviceniveau; niveau de service",
    Role.QUANTITY: "mindestmenge, ab menge, menge, anzahl; minimale afname, minimum aantal, vanaf aantal, aantal; "
    "quantité minimale, quantité",
    Role.PRICE: "preis, stückpreis, einzelpreis, kosten; prijs, stukprijs; prix, prix unitaire, tarif, coût",
    Role.CURRENCY: "währung; valuta; devise",
    Role.BILLING: "abrechnung; facturering; facturation",
}
_EACH_TIME = re.compile(r"(?:per |each |/ ?)(?:incident|outage|event|failure)", re.IGNORECASE)
_QUALIFIER = re.compile(
    r"\b(?:current|contracted|contractual|agreed|supplier|vendor|provider|direct|technical|business|it|percent|"
    r"percentage|pct)\b",
    re.IGNORECASE,
)
_LONGEST_HEADING = 100
_NOTHING_BUT_LETTERS = re.compile(r"\(.*?\)|\[.*?\]|\bin (?:%|percent)|^u_|[\W_]")


def _squeezed(heading: str) -> str:
    # Decomposed, an accent is a sign of its own, and goes with the other signs.
    return _NOTHING_BUT_LETTERS.sub("", unicodedata.normalize("NFD", keyword(heading)))


_ROLES = {
    _squeezed(heading): (role, rank)
    for role in Role
    for rank, heading in enumerate(re.split("[,;]", f"{role},{_HEADINGS.get(role, '')},{_TRANSLATIONS.get(role, '')}"))
    if heading
}


@lru_cache(maxsize=4096)
def _role_of(heading: str) -> tuple[Role, int] | None:
    if _EACH_TIME.search(heading):
        return None  # A limit on each outage is none on their sum.
    # What stands in brackets is a remark, unless it changes the meaning, as in "Availability (target)".
    if found := _ROLES.get(_squeezed(re.sub(r"[()\[\]]", " ", heading))) or _ROLES.get(_squeezed(heading)):
        return found
    plain = _squeezed(split_frame(without_currency(heading))[0])
    if (found := _ROLES.get(plain)) and found[0] in (Role.AVAILABILITY, Role.TARGET, Role.PRICE):
        return found
    if (found := _ROLES.get(plain.rstrip("0123456789"))) and found[0] is Role.DEPENDS_ON:
        return found
    found = _ROLES.get(_squeezed(_QUALIFIER.sub("", split_frame(heading.replace("_", " "))[0])))
    if found and found[0] in (Role.NAME, Role.DEPENDS_ON, Role.AVAILABILITY, Role.TARGET):
        return found[0], found[1] + len(_ROLES)
    return None


def columns_of(headings: list[str]) -> dict[Role, list[int]]:
    """Role → its columns, the best-named first."""
    ranked = [
        (found[1], column, found[0])
        for column, heading in enumerate(headings)
        if 0 < len(heading) <= _LONGEST_HEADING and (found := _role_of(heading))
    ]
    columns: dict[Role, list[int]] = defaultdict(list)
    for _, column, role in sorted(ranked):
        columns[role].append(column)
    # "From" starts a dependency in a table that has no prices, and there "target" is where it ends.
    starts = [it for it in columns.get(Role.QUANTITY, ()) if _squeezed(headings[it]) == "from"]
    if not columns.keys() & {Role.AVAILABILITY, Role.LEVEL, Role.PRICE, Role.NAME, Role.DEPENDS_ON}:
        tails, heads = columns.get(Role.SOURCE) or starts, columns.get(Role.TO) or columns.get(Role.TARGET)
        if tails and heads:
            columns[Role.PARENT], columns[Role.CHILD] = tails, heads
    return dict(columns)


def kind_of(headings: list[str]) -> Kind | None:
    roles = columns_of(headings).keys()
    if {Role.SETTING, Role.VALUE} <= roles:
        return Kind.SETTINGS
    if {Role.PARENT, Role.CHILD} <= roles:
        return Kind.RELATIONS
    if {Role.BUNDLE, Role.NAME, Role.PRICE, Role.AVAILABILITY} <= roles:
        return Kind.BUNDLES
    about_nodes = roles & {Role.DEPENDS_ON, Role.USED_BY, Role.TARGET, Role.GATE}
    if Role.NAME in roles and not about_nodes and Role.QUANTITY not in roles:
        if {Role.LEVEL, Role.PRICE, Role.AVAILABILITY} <= roles and Role.CATALOGUE not in roles:
            return Kind.OPTIONS
        if roles & {Role.AVAILABILITY, Role.CATALOGUE} and not {Role.LEVEL, Role.PRICE} <= roles:
            return Kind.NODES
    if Role.NAME in roles and about_nodes:
        return Kind.NODES
    named = sum(map(bool, headings))
    if not about_nodes and roles & {Role.AVAILABILITY, Role.LEVEL} and named > 1 and (len(roles) > 1 or named == 2):
        return Kind.PRICES
    return Kind.PRICES if roles in ({Role.AVAILABILITY}, {Role.LEVEL}) and named > 2 else None


def misspelt_role(heading: str) -> Role | None:
    """The role that an unknown heading is probably meant to have, if skipping it would change the results."""
    if not 0 < len(heading) <= _LONGEST_HEADING or _role_of(heading) or _EACH_TIME.search(heading):
        return None
    nearest = get_close_matches(_squeezed(heading), _ROLES, n=1, cutoff=0.82)
    if not nearest or _squeezed(heading)[:-2].startswith(nearest[0]):
        return None  # "Production" is another word than "product".
    role = _ROLES[nearest[0]][0]
    return role if role in (Role.DEPENDS_ON, Role.AVAILABILITY, Role.TARGET, Role.QUANTITY, Role.CATALOGUE) else None
