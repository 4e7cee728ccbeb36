from decimal import Decimal
from fractions import Fraction

from a2thos_gui.model.catalogue import Bundle
from a2thos_gui.model.edits.offers import with_pin
from a2thos_gui.ui.dialogs.model.bundles import BundleDialog
from tests.support import known_model
from tests.ui.driving import action, activate, load, paste_into, press, type_in_cell


def test_a_bundle_is_pasted_renamed_and_removed(window):
    workspace = window.workspace
    load(window, known_model("running-example"))
    action(window, "Bundles").trigger()
    activate(window)
    table = window.findChild(BundleDialog).table.table
    paste_into(table, "pair\t2.500 €\tsrv4\t99,8\n\t\tSrv5\t43 min 12 s")
    figures = {"Srv4": Fraction("0.998"), "Srv5": Fraction("0.999")}
    assert workspace.model.bundles == (Bundle("pair", Decimal(2500), figures),)
    workspace.try_edit("Pin", lambda model: model.with_nodes([with_pin(model.nodes["Srv4"], "pair")]))
    type_in_cell(table, 0, 0, "twins")
    assert workspace.model.nodes["Srv4"].pinned == "twins"
    press("Ctrl+Del")
    assert workspace.model == known_model("running-example")
