from fractions import Fraction

import pytest

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.edits.fragments import fragment_of, paste
from a2thos_gui.model.graph import Model, Node, model_of
from a2thos_gui.model.rules import check
from a2thos_gui.periods.frames import Frame
from tests.support import ANSWERS, MODELS, known_model

EXAMPLE = known_model("running-example")


def test_copies_need_each_other_and_the_same_nodes_outside():
    model, new_ids, warnings, _ = paste(EXAMPLE, fragment_of(EXAMPLE, ["App1", "Srv1"]))
    assert new_ids == {"App1": "App4", "Srv1": "Srv6"}
    assert model.nodes["App4"].depends_on == ("Srv6", "OR2")
    assert model.catalogues == EXAMPLE.catalogues
    assert all(model.nodes[node.id] is node for node in EXAMPLE.nodes.values())
    assert not warnings


def test_a_dependency_that_the_other_model_lacks_is_reported():
    model, _, warnings, _ = paste(Model(), fragment_of(EXAMPLE, ["App1", "Srv1"]))
    check(model)
    assert model.nodes["App1"].depends_on == ("Srv1",)
    assert (list(model.catalogues), model.currency) == (["windows"], "EUR")
    assert warnings == ['The originals also need "OR2", which this model lacks; the copies do not.']


def test_a_different_catalogue_of_the_same_name_is_carried_once_under_another():
    other = Model(catalogues={"windows": EXAMPLE.catalogues["unix"]}, currency="USD")
    fragment = fragment_of(EXAMPLE, ["Srv1"])
    model, new_ids, warnings, _ = paste(paste(other, fragment).model, fragment)
    assert model.catalogues == {"windows": EXAMPLE.catalogues["unix"], "windows 2": EXAMPLE.catalogues["windows"]}
    assert model.nodes[new_ids["Srv1"]].catalogue == "windows 2"
    assert warnings == ["The prices are in EUR, and were not converted."]


def test_a_figure_keeps_its_time_frame():
    yearly = model_of([Node("a", availability=Fraction("0.999"), target=Fraction("0.99"))], period=Frame.YEAR)
    model, _, warnings, _ = paste(Model(), fragment_of(yearly, ["a"]))
    assert own_figures(model)["a"].downtime == Fraction(365, 28_000)
    assert warnings == ["The targets were set for a year, and now hold for a month."]


def test_a_bundle_comes_along_only_with_all_its_nodes():
    model = known_model("bundle")
    bundle = model.bundles[0]
    model = model.with_nodes(model.nodes[name].replace(pinned=bundle.name) for name in bundle.availability)
    whole = paste(model, fragment_of(model, bundle.availability))
    check(whole.model)
    copy = whole.model.bundles[-1]
    assert copy.name != bundle.name
    assert {whole.model.nodes[name].pinned for name in copy.availability} == {copy.name}
    part = paste(model, fragment_of(model, list(bundle.availability)[:1]))
    check(part.model)
    assert part.model.bundles == model.bundles


@pytest.mark.parametrize("name", sorted(path.stem for path in MODELS.glob("*.a2thos") if path.stem in ANSWERS))
def test_a_whole_model_pasted_into_itself_has_the_same_figures_twice(name):
    model = known_model(name)
    pasted, new_ids, *_ = paste(model, fragment_of(model, model.nodes))
    check(pasted)
    figures = own_figures(model)
    assert own_figures(pasted) == figures | {new_ids[node_id]: figure for node_id, figure in figures.items()}


def test_many_names_of_one_family_all_get_new_ones():
    model = model_of(Node(f"part{index}") for index in range(20_000))
    assert len(paste(model, fragment_of(model, model.nodes)).model.nodes) == 40_000
