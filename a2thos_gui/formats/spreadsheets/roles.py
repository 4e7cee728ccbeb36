"""What a column can hold, in which units, and which kind of table reads it. Light to import."""

from enum import Enum, StrEnum
from typing import NamedTuple

from a2thos_gui.formats.table_io.columns import RoleSpec
from a2thos_gui.periods.frames import Frame


class ColumnRole(StrEnum):
    """A column's meaning, in the chooser's order. The value is its name in `--column`, and its heading in an export."""

    NAME = "name"
    DEPENDS_ON = "depends on"
    USED_BY = "used by"
    AVAILABILITY = "availability"
    TARGET = "target"
    CATALOGUE = "catalogue"
    LEVEL = "level"
    PRICE = "price"
    QUANTITY = "from quantity"
    SUPPLIER = "supplier"
    BILLING = "billing"
    CURRENCY = "currency"
    KEY = "key"
    TIER = "tier"
    OUTLINE = "outline"
    MARKS = "marks"
    PARENT = "parent"
    CHILD = "child"
    TYPE = "type"
    GATE = "gate"
    K = "k"
    PER = "per"
    SERVICE_HOURS = "service hours"
    COVERED_HOURS = "covered hours"
    WINDOWS = "maintenance windows"
    ALLOWANCE = "maintenance allowance"
    OWN_BILLING = "own billing period"
    SMALL_PRINT = "small print"
    MEASURED = "measured figure"
    CONTRACT = "contract"
    PINNED = "pinned"
    EXCLUDED = "excluded"
    OPTIONAL = "optional"
    LEFT_OUT = "left out"
    BASIS = "judged on"
    DOWNTIME_COST = "cost of an hour down"
    POOL = "pool"
    BUNDLE = "bundle"
    JOINT_SLA = "joint sla"
    GROUP = "group"
    INSIDE = "inside"
    COLLAPSED = "collapsed"
    KIND = "icon"
    NOTE = "note"
    DOUBTS = "doubts"
    LOG_NAMES = "log names"
    X = "x"
    Y = "y"
    SETTING = "setting"
    VALUE = "value"
    SOURCE = "source"
    """With `TO`, it only helps to recognise a table of pairs."""
    TO = "to"


class TableKind(Enum):
    SETTINGS = "settings"
    NODES = "node list"
    RELATIONS = "relations"
    PRICES = "price list"
    OPTIONS = "options"
    BUNDLES = "bundles"
    CATALOGUE_TERMS = "catalogues' terms"
    JOINT_SLAS = "joint SLAs"
    GROUPS = "groups"
    UNKNOWN = "table"


class ColumnUnit(NamedTuple):
    """Such as minutes a month, or thousands a year. Either part is empty where the cells speak for themselves."""

    measure: str = ""
    per: str = ""

    @property
    def key(self) -> str:
        return "/".join(filter(None, self))


def unit_of(key: str) -> ColumnUnit:
    measure, _, per = key.rpartition("/")
    return ColumnUnit(measure, per) if per in BILLING_HOURS else ColumnUnit(key)


def roles_named(names: str) -> frozenset[ColumnRole]:
    return frozenset(ColumnRole[name] for name in names.split())


BILLING_HOURS = {"hour": 1, "day": 24, "week": 168, "month": 730, "quarter": 2190, "year": 8760}
"""What a price can be for. A month is a twelfth of a year, as in billing."""
SCALES = {"": 1, "thousands": 10**3, "millions": 10**6}
PERCENT_DOWN = "% down"
INDENTED = "indented"
COLUMN_NEEDS_ROW = "reversed"

TERM_ROLES = roles_named("COVERED_HOURS WINDOWS ALLOWANCE OWN_BILLING")
LINK_ROLES = roles_named("DEPENDS_ON USED_BY TIER OUTLINE MARKS")
REPEATABLE = roles_named("DEPENDS_ON USED_BY TIER MARKS PRICE BILLING SMALL_PRINT")
_OF_OFFERS = TERM_ROLES | roles_named("LEVEL AVAILABILITY PRICE CURRENCY BILLING SUPPLIER PER SMALL_PRINT")
_OF_NODES = roles_named(
    "NAME KEY AVAILABILITY TARGET GATE K PER CATALOGUE CONTRACT PINNED EXCLUDED SERVICE_HOURS SMALL_PRINT MEASURED "
    "OPTIONAL LEFT_OUT BASIS DOWNTIME_COST GROUP KIND NOTE DOUBTS LOG_NAMES X Y"
)
READ_BY = {
    TableKind.SETTINGS: roles_named("SETTING VALUE"),
    TableKind.NODES: _OF_NODES | TERM_ROLES | LINK_ROLES,
    TableKind.RELATIONS: roles_named("PARENT CHILD TYPE"),
    TableKind.PRICES: _OF_OFFERS | roles_named("CATALOGUE QUANTITY POOL"),
    TableKind.OPTIONS: _OF_OFFERS | {ColumnRole.NAME},
    TableKind.BUNDLES: roles_named("BUNDLE NAME AVAILABILITY PRICE CURRENCY BILLING SMALL_PRINT"),
    TableKind.CATALOGUE_TERMS: TERM_ROLES | {ColumnRole.CATALOGUE},
    TableKind.JOINT_SLAS: roles_named("JOINT_SLA NAME K AVAILABILITY PER"),
    TableKind.GROUPS: roles_named("GROUP INSIDE COLLAPSED NAME"),
    TableKind.UNKNOWN: frozenset(ColumnRole) - {ColumnRole.SOURCE, ColumnRole.TO},
}


def _units(measures: dict[str, str], frames: list[str]) -> dict[str, str]:
    units = {}
    for measure, label in measures.items():
        for per in ("", *frames):
            each = per and f"{'an' if per == 'hour' else 'a'} {per}"
            units[ColumnUnit(measure, per).key] = f"{label} {each}".strip() or "as written"
    return units


_FRAMES = [frame.value for frame in Frame]
_DOWN = {"min": "minutes down", "h": "hours down", "s": "seconds down", PERCENT_DOWN: "% down"}
_FIGURE_UNITS = _units({"": ""} | _DOWN, _FRAMES)
_UNITS = {
    ColumnRole.NAME: {"": "as written", INDENTED: "indented under what needs it"},
    ColumnRole.AVAILABILITY: _FIGURE_UNITS,
    ColumnRole.TARGET: _FIGURE_UNITS,
    ColumnRole.PRICE: _units({it: it for it in SCALES}, list(BILLING_HOURS)),
    ColumnRole.MARKS: {"": "the row needs it", COLUMN_NEEDS_ROW: "it needs the row"},
    ColumnRole.ALLOWANCE: _units({"": "", "min": "minutes"}, _FRAMES),
}
_LABELS = {
    ColumnRole.CATALOGUE: "Product (catalogue)",
    ColumnRole.BILLING: "What the price is for",
    ColumnRole.KEY: "Key that rows refer to",
    ColumnRole.TIER: "Tier (needs the next)",
    ColumnRole.OUTLINE: "Outline number or depth",
    ColumnRole.TYPE: "Type of relation",
    ColumnRole.K: "How many are needed",
    ColumnRole.PER: "Time frame",
    ColumnRole.POOL: "Shared discount",
    ColumnRole.JOINT_SLA: "Joint SLA",
    ColumnRole.INSIDE: "Inside the group",
}
ROLES = tuple(
    RoleSpec(role.value, _LABELS.get(role, role.value.capitalize()), _UNITS.get(role, {}))
    for role in ColumnRole
    if role in READ_BY[TableKind.UNKNOWN]
)
