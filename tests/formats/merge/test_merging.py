from fractions import Fraction

import pytest
from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.periods.frames import Frame
from tests.formats.importing_support import imported, needs, random_model, warned, written
from tests.support import known_model

FIGURE = Fraction("0.99")
STUDY = model_of(
    [
        Node("web", depends_on=("pair", "dns"), availability=FIGURE, target=Fraction("0.9"), note="mine"),
        Node("pair", Gate.OR, depends_on=("db1", "db2")),
        *[Node(name, availability=FIGURE) for name in ("db1", "db2", "dns")],
    ],
    layout={"web": (10.0, 20.0)},
)
COMPOSE = "services: {web: {depends_on: [db1, db2, cache]}, db1: {}, db2: {}, cache: {}}"


def test_a_fresh_export_adds_and_keeps_figures_positions_and_drawn_redundancy(tmp_path):
    result = imported(tmp_path, "c.yml", COMPOSE, into=STUDY)
    web = STUDY.nodes["web"].replace(depends_on=("pair", "dns", "cache"))
    assert result.model == STUDY.with_nodes([web, Node("cache", availability=None)])
    assert result.model.nodes["db1"] is STUDY.nodes["db1"]
    assert warned(result, "kept", '"web" → "dns"')
    trimmed = imported(tmp_path, "c.yml", COMPOSE, into=STUDY, remove_dependencies=True).model
    assert trimmed.nodes["web"].depends_on == ("pair", "cache")


def test_figures_that_differ_are_named_and_replaced_only_on_request(tmp_path):
    text = "name,availability,target\nweb,,95%\ndb1,99.9%,\ndb2,not known,\n"
    kept = imported(tmp_path, "list.csv", text, into=STUDY)
    assert (kept.model, kept.differing_figures) == (STUDY, 2)
    assert warned(kept, '"db1" (99% in the model, 99.9% in the file)')
    nodes = imported(tmp_path, "list.csv", text, into=STUDY, replace_figures=True).model.nodes
    assert [nodes[name].availability for name in ("web", "db1", "db2")] == [FIGURE, Fraction("0.999"), FIGURE]
    assert nodes["web"].target == Fraction("0.95")


def test_a_list_gives_figures_to_another_files_parts_but_never_makes_them_virtual(tmp_path):
    paths = written(tmp_path, {"list.csv": "name,availability,target\nWEB,,99%\ndb1,99%,\n", "c.yml": COMPOSE})
    for model in (read_model(paths).model, read_model(paths[:1], into=read_model(paths[1:]).model).model):
        web = model.nodes["web"]
        assert (web.availability, web.target, model.nodes["db1"].availability) == (None, FIGURE, FIGURE)


def test_a_part_with_no_figure_does_not_become_virtual_by_gaining_a_dependency(tmp_path):
    assert imported(tmp_path, "c.yml", COMPOSE, into=model_of([Node("web")])).model.nodes["web"].availability is None


def test_what_one_side_needs_never_becomes_one_of_the_others_alternatives(tmp_path):
    files = {"list.csv": "name,depends on,gate\nweb,db1;db2,any\n", "c.yml": COMPOSE}
    paths = written(tmp_path, files)
    together = read_model(paths).model
    one_by_one = [read_model([second], into=read_model([first]).model).model for first, second in (paths, paths[::-1])]
    for model in (together, *one_by_one):
        assert "web" in model.down_with(["cache"])
        assert "web" in model.down_with(["db1", "db2"])
        assert "web" not in model.down_with(["db1"])
        for path in paths:
            assert read_model([path], into=model).model == model


def test_a_gate_from_a_list_applies_to_the_models_dependencies_and_is_reported(tmp_path):
    result = imported(tmp_path, "list.csv", "name,gate\npair,all\n", into=STUDY)
    assert (result.model.nodes["pair"].gate, needs(result.model)) == (Gate.AND, needs(STUDY))
    assert warned(result, "changes the gate", '"pair"')


def test_a_model_of_another_period_keeps_its_figures_time_frame(tmp_path):
    model_file.save(model_of([Node("new", availability=FIGURE)], period=Frame.YEAR), tmp_path / "other.a2thos")
    model = read_model([tmp_path / "other.a2thos"], into=STUDY).model
    assert (model.period, model.nodes["new"].per, model.nodes["pair"].availability) == (Frame.MONTH, Frame.YEAR, UNSET)


def test_merging_a_model_into_itself_or_into_nothing_gives_it_back(tmp_path):
    for seed in range(40):
        model = random_model(seed)
        model_file.save(model, tmp_path / "m.a2thos")
        for base in (model, model_of([])):
            assert read_model([tmp_path / "m.a2thos"], into=base).model == model, seed


def test_a_catalogue_from_a_model_of_another_period_keeps_its_time_frame(tmp_path):
    model_file.save(known_model("running-example").replace(period=Frame.YEAR), tmp_path / "other.a2thos")
    model = read_model([tmp_path / "other.a2thos"], into=STUDY).model
    assert {catalogue.per for catalogue in model.catalogues.values()} == {Frame.YEAR}


def test_prices_in_another_currency_are_refused(tmp_path):
    model_file.save(known_model("running-example"), tmp_path / "other.a2thos")
    with pytest.raises(InputError, match="in EUR, but the model's are in USD"):
        read_model([tmp_path / "other.a2thos"], into=STUDY.replace(currency="USD"))


@pytest.mark.parametrize(
    ("gate", "message"), [("2 of 3", "it needs 2 of 3, but has 2 dependencies"), ("0 of 2", "k is 0")]
)
def test_a_gate_that_does_not_fit_its_dependencies_is_refused(tmp_path, gate, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, "g.dot", f'digraph {{ top [gate="{gate}"]; top -> {{a b}} }}')
