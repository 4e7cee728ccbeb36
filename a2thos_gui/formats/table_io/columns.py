"""What the columns of a table mean, and how the user says so. It knows no role by name, and is light to import.

A reader guesses a `ColumnMeaning` for each column, lets `TableAnswers` overrule the guess, and describes the outcome
in a `TableView`, which the window's column chooser shows.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.formats.table_io.rows import Row, column_letters
from a2thos_gui.text.lists import listed, quoted
from a2thos_gui.text.spelling import keyword

NO_HEADINGS = "none"
SKIP = "skip"
"""As a role, the column is left out; in the place of the headings, the whole sheet is."""
ROWS_SHOWN = 100


class RoleSpec(NamedTuple):
    """Something that a column can hold."""

    key: str
    """As typed on the command line."""
    label: str
    units: Mapping[str, str] = MappingProxyType({})
    """Key → label. The key "" is for cells that speak for themselves."""


class ColumnMeaning(NamedTuple):
    role: str = SKIP
    unit: str = ""


class TableName(NamedTuple):
    file: str
    sheet: str = ""
    number: int = 1
    """Of the table on its sheet."""

    @property
    def sheet_key(self) -> str:
        return f"{self.file}!{self.sheet}" if self.sheet else self.file

    @property
    def key(self) -> str:
        return f"{self.sheet_key}#{self.number}"

    def answers_to(self, text: str) -> bool:
        """Whether the text is empty or names its file, its sheet or both, perhaps with its number as in "Prices#2"."""
        names = {"", self.file, self.sheet, self.sheet_key}
        return keyword(text) in {keyword(name + number) for name in names for number in ("", f"#{self.number}")}


class ColumnRule(NamedTuple):
    table: str
    """See `TableName.answers_to`."""
    column: str | int
    """A heading or a label such as "B"; or a position, from 0."""
    meaning: ColumnMeaning


class HeadingRule(NamedTuple):
    sheet: str
    place: str
    """A row's number, a column's letter, `NO_HEADINGS` or `SKIP`."""


class TableView(NamedTuple):
    """A table as it was read."""

    name: TableName
    headings: Sequence[str]
    rows: Sequence[Row]
    """Its first `ROWS_SHOWN` rows."""
    row_count: int
    meanings: Sequence[ColumnMeaning]
    """One for each heading."""
    headings_at: str = ""
    """As `HeadingRule.place`; empty if the user has no say."""
    labels: Sequence[str] = ()
    """Where each column stands, if not under A, B, C: a table with its headings down the side is shown turned."""


@dataclass(frozen=True)
class TableAnswers:
    """What the user has said about the tables. Of two rules on one thing, the later holds."""

    columns: tuple[ColumnRule, ...] = ()
    headings: tuple[HeadingRule, ...] = ()

    def headings_at(self, name: TableName) -> str | None:
        return next((rule.place for rule in reversed(self.headings) if name.answers_to(rule.sheet)), None)

    def meanings(
        self, name: TableName, headings: Sequence[str], labels: Sequence[str] = ()
    ) -> dict[int, ColumnMeaning]:
        """Position → meaning, for the columns of this table that a rule names."""
        return {it: rule.meaning for rule in self.columns for it in _named_by(rule, name, headings, labels)}

    def check_used(self, tables: Sequence[TableView]) -> None:
        """Raises `InputError` for a rule that names nothing, or whose letter could mean several tables."""
        for sheet, _ in self.headings:
            if not any(table.name.answers_to(sheet) for table in tables):
                raise InputError(f"there is no sheet or file {quoted(sheet)} (--headings)")
        for rule in self.columns:
            # A position comes from the chooser, where the table may have changed since.
            if isinstance(rule.column, int):
                continue
            hit = [table for table in tables if _named_by(rule, table.name, table.headings, table.labels)]
            if not hit:
                hint = suggestion(rule.column, [heading for table in tables for heading in table.headings])
                where = f" in {quoted(rule.table)}" if rule.table else ""
                raise InputError(f"there is no column {quoted(rule.column)}{where} (--column){hint}")
            if len(hit) > 1 and not all(keyword(rule.column) in map(keyword, table.headings) for table in hit):
                example = quoted(f"{hit[0].name.key}!{rule.column}=…")
                raise InputError(f"several tables have a column {rule.column}; name one, as in {example} (--column)")


def parse_column_rule(text: str, roles: Sequence[RoleSpec]) -> ColumnRule:
    """Read `[TABLE!]COLUMN=ROLE[:UNIT]`. Raises `InputError`.

    >>> parse_column_rule("Log!B = Start", [RoleSpec("start", "Start")])
    ColumnRule(table='Log', column='B', meaning=ColumnMeaning(role='start', unit=''))
    """
    place, _, meaning = text.rpartition("=")
    table, _, column = place.strip().rpartition("!")
    if not column:
        table, column = "", place.strip()
    if not column:
        raise InputError('write it as "COLUMN=ROLE" or "SHEET!COLUMN=ROLE:UNIT", with a heading or a letter as COLUMN')
    role, _, unit = (keyword(re.sub("[-_]", " ", it)) for it in meaning.partition(":"))
    by_key = {it.key: it for it in (*roles, RoleSpec(SKIP, ""))}
    if role not in by_key:
        hint = suggestion(role, by_key) or f"; the roles are {', '.join(by_key)}"
        raise InputError(f"unknown role {quoted(role)}{hint}")
    unit = re.sub(r" ?/ ?| per ", "/", unit).removeprefix("per ")
    if unit and unit not in (units := by_key[role].units):
        offered = [it for it in units if it]
        raise InputError(f"{quoted(role)} takes " + (f"the units {listed(offered, 30)}" if offered else "no unit"))
    return ColumnRule(table.strip(), column.strip(), ColumnMeaning(role, unit))


def parse_heading_rule(text: str) -> HeadingRule:
    """Read `[SHEET!]PLACE`. Raises `InputError`."""
    sheet, _, place = (it.strip() for it in text.rpartition("!"))
    if place.lower() in (NO_HEADINGS, SKIP):
        return HeadingRule(sheet, place.lower())
    if not re.fullmatch(r"[1-9][0-9]{0,6}|[A-Za-z]", place):
        raise InputError(f'give the number of a row, the letter of a column, "{NO_HEADINGS}" or "{SKIP}"')
    return HeadingRule(sheet, place.upper())


def _named_by(rule: ColumnRule, name: TableName, headings: Sequence[str], labels: Sequence[str]) -> list[int]:
    if not name.answers_to(rule.table):
        return []
    if isinstance(rule.column, int):
        return [rule.column] if rule.column < len(headings) else []
    wanted = keyword(rule.column)
    places = labels or [column_letters(it) for it in range(len(headings))]
    headed = [it for it, heading in enumerate(headings) if keyword(heading) == wanted]
    return headed or [it for it, label in enumerate(places) if label.casefold() == wanted]
