from fractions import Fraction

import pytest
from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.edits import offers as edits
from a2thos_gui.model.graph import Scenario
from a2thos_gui.model.rules import check
from a2thos_gui.periods.frames import Frame
from tests.support import known_model


@pytest.fixture
def model():
    model = known_model("running-example")
    server = model.nodes["Srv1"].replace(pinned="gold", excluded=("silver",), contract="bronze")
    scenarios = (
        Scenario("same list", choices={"Srv2": "gold"}),
        Scenario("own list", catalogues={"windows": model.catalogues["windows"]}, choices={"Srv2": "gold"}),
    )
    return model.with_nodes([server]).replace(scenarios=scenarios)


def with_levels(model, change):
    catalogue = model.catalogues["windows"]
    changed = edits.set_catalogue(model, "windows", catalogue.replace(levels=tuple(change(catalogue.levels))))
    check(changed)
    return changed


def test_pins_contracts_and_scenarios_follow_renamed_levels(model):
    model = with_levels(model, lambda levels: (level.replace(name=level.name.upper()) for level in levels))
    server = model.nodes["Srv1"]
    assert (server.pinned, server.excluded, server.contract) == ("GOLD", ("SILVER",), "BRONZE")
    assert [scenario.choices for scenario in model.scenarios] == [{"Srv2": "GOLD"}, {"Srv2": "gold"}]


def test_a_pin_does_not_pass_to_another_level_that_takes_its_place(model):
    model = with_levels(model, lambda it: (*it[:2], it[2].replace(name="tin", availability=Fraction("0.9"))))
    assert (model.nodes["Srv1"].pinned, model.nodes["Srv1"].excluded) == (None, ("silver",))


def test_a_renamed_catalogue_keeps_its_buyers_and_scenarios(model):
    renamed = edits.rename_catalogue(model, "windows", "win")
    check(renamed)
    assert edits.buyers_of(renamed, "win") == ["Srv1", "Srv2", "Srv3"]
    assert list(renamed.scenarios[1].catalogues) == ["win"]
    with pytest.raises(InputError, match="already called"):
        edits.rename_catalogue(model, "windows", "unix")


def test_deleting_a_catalogue_changes_no_figure(model):
    yearly = model.catalogues["windows"].replace(per=Frame.YEAR)
    model = edits.set_catalogue(model, "windows", yearly)
    model = model.with_nodes([model.nodes["App1"].replace(availability=UNSET, catalogue="windows")])
    deleted = edits.delete_catalogue(model, "windows")
    check(deleted)
    assert list(deleted.catalogues) == ["unix"]
    assert own_figures(deleted) == own_figures(model)


def test_signing_a_bundle_for_one_node_signs_it_for_all():
    model = known_model("bundle")
    bundle = model.bundles[0]
    signed = edits.sign(model, list(bundle.availability)[:1], bundle.name)
    assert edits.todays_offers(signed, bundle.availability) == dict.fromkeys(bundle.availability, bundle.name)


def test_a_level_is_never_both_pinned_and_ruled_out(model):
    server = model.nodes["Srv1"]
    assert edits.with_pin(server, "silver").excluded == ()
    excluded = edits.with_exclusion(server, "gold", True)
    assert (excluded.pinned, excluded.excluded) == (None, ("silver", "gold"))
    assert edits.with_exclusion(excluded, "gold", True) == excluded
    assert edits.with_exclusion(excluded, "silver", False).excluded == ("gold",)


def test_a_part_with_no_figure_starts_at_its_first_suppliers_lowest_level(model):
    model = model.with_nodes(model.nodes[name].replace(availability=None) for name in ("FW1", "Srv4"))
    figures = own_figures(edits.set_supplier(model, ["FW1", "Srv4"], "windows"))
    assert (figures["FW1"].availability, figures["Srv4"].missing) == (Fraction("0.99"), True)
