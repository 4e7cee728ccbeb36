"""Availability as users see it, as tables."""

from collections.abc import Mapping

from a2thos_gui.report.table import NONE, Cell, Column, ColumnKind, Row, Table, expected_cell, share_cell
from a2thos_gui.report.wording import figure_caveats
from a2thos_gui.usage.result import Loss, UsageFigures, UsageResult

_FIGURES = (Column("Guaranteed", ColumnKind.SHARE), Column("Expected", ColumnKind.SHARE))


def usage_tables(usage: UsageResult) -> list[Table]:
    """The functions and the user classes, as far as the model has any."""
    functions = [(Cell(name), *figure_cells(it)) for name, it in usage.functions.items()]
    classes = [
        (Cell(name), *figure_cells(it), _first(it.function_losses), _first(it.part_losses))
        for name, it in usage.user_classes.items()
    ]
    losses = (Column("Function that loses most visits"), Column("Part that loses most"))
    tables = (
        Table("Functions", (Column("Function"), *_FIGURES), functions),
        Table("User classes", (Column("User class"), *_FIGURES, *losses), classes),
    )
    return [table for table in tables if table.rows]


def usage_notes(usage: UsageResult) -> list[str]:
    functions: Mapping[str, UsageFigures] = usage.functions
    return [*usage.notes, *figure_caveats([*functions.values(), *usage.user_classes.values()])]


def figure_cells(figures: UsageFigures) -> Row:
    """The guaranteed figure, then the expected one."""
    unavailability = None if figures.expected is None else 1 - figures.expected
    return share_cell(figures.guaranteed), expected_cell(unavailability)


def _first(losses: tuple[Loss, ...]) -> Cell:
    return Cell(losses[0].name) if losses and losses[0].share > 0 else NONE
