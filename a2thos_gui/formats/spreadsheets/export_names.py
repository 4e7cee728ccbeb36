"""The names of offers that would not read back from a spreadsheet, and so stop an export."""

from collections.abc import Iterable

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.fields import is_blank
from a2thos_gui.formats.spreadsheets.sheet_table import TOTAL
from a2thos_gui.model.graph import Model
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.spelling import tidy


def check_offer_names(model: Model) -> None:
    """Raises `InputError` if reading the tables would merge two names, or take one for an empty cell or a sum."""
    catalogues, nodes = model.catalogues.values(), model.nodes.values()
    pools = dict.fromkeys(it.pool for it in catalogues if it.pool)
    _check_distinct("catalogues", model.catalogues, any_case=True)
    _check_distinct("pools", pools)
    _check_distinct("bundles", (it.name for it in model.bundles))
    _check_distinct("joint SLAs", (it.name for it in model.joint_slas))
    _check_distinct("groups", (it.name for it in model.groups))
    for catalogue in catalogues:
        _check_distinct("levels", (it.name for it in catalogue.levels), any_case=True)
    for pool in pools:
        # Levels of one name in one pool count together for discounts.
        _check_distinct("levels", (level.name for it in catalogues if it.pool == pool for level in it.levels))
    for node in nodes:
        _check_distinct("options", (it.name for it in node.options))
    chosen = [name for node in nodes for name in (node.contract, node.pinned, "/".join(node.excluded)) if name]
    for name in (*model.catalogues, *pools, *chosen):
        if is_blank(tidy(name)) or (name in model.catalogues and TOTAL.fullmatch(tidy(name))):
            raise InputError(f"in a spreadsheet, {quoted(name)} would not be read as a name; rename it")


def _check_distinct(what: str, names: Iterable[str], *, any_case: bool = False) -> None:
    seen: dict[str, str] = {}
    for name in names:
        if (other := seen.setdefault(tidy(name).casefold() if any_case else tidy(name), name)) != name:
            both = f"{quoted(other)} and {quoted(name)}"
            raise InputError(f"in a spreadsheet, the {what} {both} would become one; rename one of them")
