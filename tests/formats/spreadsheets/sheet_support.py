"""A model in one line, for comparing whole results."""

from fractions import Fraction

from msgspec import UNSET

from a2thos_gui.formats.importing.options import ImportOptions
from a2thos_gui.formats.opening import read_model
from a2thos_gui.formats.spreadsheets.roles import ROLES
from a2thos_gui.formats.table_io.columns import TableAnswers, parse_column_rule, parse_heading_rule
from tests.support import ROOT

SHEETS = ROOT / "tests" / "inputs" / "sheets"
AS_KEPT = SHEETS / "as-kept"


def answers(*columns, headings=()):
    return TableAnswers(tuple(parse_column_rule(it, ROLES) for it in columns), tuple(map(parse_heading_rule, headings)))


def read(*paths, **options):
    return read_model(paths, ImportOptions(**options))


def percent(figure):
    return "virtual" if figure is UNSET else f"{float(figure * 100):g}" if isinstance(figure, Fraction) else "?"


def outline(model):
    """Such as "shop virtual > web, db; web 99.9; db ?", with a target after "for"."""
    return "; ".join(
        f"{node.id} {percent(node.availability)}"
        + (f"/{node.per}" if node.per else "")
        + (f" for {percent(node.target)}" if node.target else "")
        + (f" > {', '.join(node.depends_on)}" if node.depends_on else "")
        for node in model.nodes.values()
    )


def offers(model):
    """Such as "Windows: gold 99.9 1600/1450, …; Linux: …", with a price for each tier."""
    return "; ".join(
        f"{name}: "
        + ", ".join(
            f"{level.name} {percent(level.availability)} {'/'.join(f'{float(it.price):g}' for it in level.prices)}"
            for level in catalogue.levels
        )
        for name, catalogue in model.catalogues.items()
    )


def doubted(result, *words):
    return any(all(word in doubt for word in words) for doubt in result.doubts)
