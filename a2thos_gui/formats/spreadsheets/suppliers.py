"""Several suppliers' offers for one thing. They go into one price list, so that the optimiser can choose among them."""

from a2thos_gui.formats.spreadsheets.roles import ColumnRole
from a2thos_gui.formats.spreadsheets.sheet_table import SheetTable
from a2thos_gui.text.spelling import tidy


def supplier_prefixes(table: SheetTable, product_role: ColumnRole) -> dict[int, str]:
    """Row number → what goes before its level's name, for the products of which two suppliers name a level alike."""
    if not table.has(ColumnRole.SUPPLIER):
        return {}
    level_role = ColumnRole.LEVEL if table.has(ColumnRole.LEVEL) else ColumnRole.AVAILABILITY
    supplier = product = level = ""
    rows: list[tuple[int, str, str]] = []
    sellers: dict[tuple[str, str], str] = {}
    contested = set()
    for row in table.rows:
        # An empty cell means "as above".
        supplier = tidy(table.text(row, ColumnRole.SUPPLIER)) or supplier
        product = tidy(table.text(row, product_role)).casefold() or product
        level = tidy(table.text(row, level_role)).casefold() or level
        if row.filled > 1 and not table.is_total(row):
            rows.append((row.number, product, supplier))
            if sellers.setdefault((product, level), supplier.casefold()) != supplier.casefold():
                contested.add(product)
    return {number: f"{supplier} " for number, product, supplier in rows if product in contested and supplier}
