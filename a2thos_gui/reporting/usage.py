"""Availability as users see it, as tables."""

from a2thos_gui.reporting.table import NONE, Cell, Column, ColumnKind, Row, Table, expected_cell, share_cell
from a2thos_gui.reporting.wording import figure_caveats
from a2thos_gui.usage.result import FLOOR_ASSUMPTION, ClassFigures, Loss, UsageFigures, UsageResult

FIGURE_COLUMNS = (
    Column("Guaranteed", ColumnKind.SHARE, "At least this share of uses succeeds, if visits are taken as instant"),
    Column("Expected", ColumnKind.SHARE, "The share of uses that succeeds on average, with any common cause"),
)


def usage_tables(usage: UsageResult) -> list[Table]:
    """The functions and the user classes, as far as the model has any."""
    functions = [(Cell(name), *figure_cells(it)) for name, it in usage.functions.items()]
    classes = [
        (Cell(name), *figure_cells(it), _first(it.function_losses), _first(it.part_losses))
        for name, it in usage.user_classes.items()
    ]
    losses = (Column("Function that loses most visits"), Column("Part that loses most"))
    tables = (
        Table("Functions", (Column("Function"), *FIGURE_COLUMNS), functions),
        Table("User classes", (Column("User class"), *FIGURE_COLUMNS, *losses), classes),
    )
    return [table for table in tables if table.rows]


def usage_sentence(name: str, figures: UsageFigures | None) -> str:
    """The answer for one function or user class; empty while it has no figures."""
    if figures is None or figures.guaranteed is None:
        return ""
    guaranteed, expected = (cell.text for cell in figure_cells(figures))
    what = "visits" if isinstance(figures, ClassFigures) else "uses"
    sentence = f"{name}: at least {guaranteed} of {what} succeed"
    return f"{sentence}." if figures.expected is None else f"{sentence}; expect {expected}."


def usage_notes(usage: UsageResult) -> list[str]:
    """What must be said beside the tables: the problems, the caveats, and what the guarantees assume."""
    figures = [*usage.functions.values(), *usage.user_classes.values()]
    return [*usage.notes, *figure_caveats(figures), FLOOR_ASSUMPTION] if figures else []


def figure_cells(figures: UsageFigures) -> Row:
    """The guaranteed figure, then the expected one."""
    unavailability = None if figures.expected is None else 1 - figures.expected
    return share_cell(figures.guaranteed), expected_cell(unavailability)


def _first(losses: tuple[Loss, ...]) -> Cell:
    return Cell(losses[0].name) if losses else NONE
