from fractions import Fraction

import pygraphviz
import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.exporting import write_model
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Gate, Node, model_of
from tests.formats.importing_support import random_model, without_doubts
from tests.support import ROOT, known_model


def there_and_back(model, path):
    losses = write_model(model, path)
    return read_model([path]).model, losses


@pytest.mark.parametrize(("suffix", "seeds"), [("csv", 150), ("tsv", 40), ("xlsx", 25)])
def test_tables_carry_the_whole_model(tmp_path, suffix, seeds):
    for seed in range(seeds):
        model = random_model(seed)
        assert there_and_back(model, tmp_path / f"model.{suffix}") == (model, []), seed


def test_dot_carries_graph_figures_and_positions_and_graphviz_reads_it(tmp_path):
    for seed in range(100):
        model = random_model(seed, offers=False)
        back, losses = there_and_back(model, tmp_path / "model.dot")
        assert (without_doubts(back), losses) == (model, []), seed
        graph = pygraphviz.AGraph(string=(tmp_path / "model.dot").read_text(encoding="utf-8"))
        assert len(graph.nodes()) == len(model.nodes)
        assert len(graph.edges()) == sum(len(node.depends_on) for node in model.nodes.values())


def test_fault_trees_carry_logic_figures_and_targets(tmp_path):
    def meaning(model):
        return {
            it.id: (set(it.depends_on), it.needed, it.availability, it.per, it.target) for it in model.nodes.values()
        }

    for seed in range(100):
        model = random_model(seed, offers=False)
        back, _ = there_and_back(model, tmp_path / "model.xml")
        assert (meaning(back), back.period, back.name) == (meaning(model), model.period, model.name), seed


@pytest.mark.parametrize("name", ["running-example", "bundle", "bulk-discount", "no-figure", "quorum", "three-nines"])
def test_the_known_models_come_back_from_csv(tmp_path, name):
    model = known_model(name)
    back, _ = there_and_back(model, tmp_path / "model.csv")
    # A part with no figure comes back as "not known", which promises the same.
    blank = [it.replace(availability=None) for it in model.nodes.values() if it == Node(it.id, target=it.target)]
    assert back == model.with_nodes(blank)


@pytest.mark.parametrize("suffix", ["csv", "dot"])
def test_a_gate_still_being_drawn_comes_back_as_one(tmp_path, suffix):
    model = model_of([Node("quorum", Gate.K_OF_N, 2, ("a",)), Node("a", availability=Fraction("0.9"))])
    assert there_and_back(model, tmp_path / f"model.{suffix}")[0] == model


@pytest.mark.parametrize("suffix", ["xml", "dot"])
def test_says_that_prices_are_lost_and_keeps_the_lowest_level(tmp_path, suffix):
    model = known_model("three-nines")
    back, losses = there_and_back(model, tmp_path / f"model.{suffix}")
    assert "no place for prices" in losses[0]
    assert any("lowest level" in loss for loss in losses)
    for node in model.nodes.values():
        if node.options:
            assert back.nodes[node.id].availability == min(option.availability for option in node.options)


def test_an_estimate_is_written_as_its_figure_and_said_so(tmp_path):
    model = model_file.load(ROOT / "resources" / "examples" / "operating-practices.a2thos")
    back, losses = there_and_back(model, tmp_path / "model.csv")
    assert float(back.nodes["system"].availability) == pytest.approx(0.99832313, abs=1e-8)
    assert any("estimate" in loss and '"system"' in loss for loss in losses)


def test_says_that_functions_are_lost(tmp_path):
    model = model_file.load(ROOT / "resources" / "examples" / "web-shop.a2thos")
    assert any("functions and user classes" in loss for loss in write_model(model, tmp_path / "model.xlsx"))


def test_an_unknown_extension_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.xlsx"):
        write_model(known_model("quorum"), tmp_path / "model.doc")
    assert not list(tmp_path.iterdir())
