import multiprocessing
import sys
import threading

import pytest

from a2thos_gui.model.graph import Model, Node, model_of
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.scene.geometry import NODE_HEIGHT, Occupancy
from a2thos_gui.scene.layout import graphviz
from a2thos_gui.scene.layout.layered import arrange, complete
from a2thos_gui.scene.layout.rows import in_rows
from tests.support import known_model, seeded_model


def assert_apart(centres):
    floor = Occupancy(())
    for centre in centres.values():
        assert floor.is_free(centre)
        floor.take(centre)


def assert_layered(model, centres):
    assert centres.keys() == model.nodes.keys()
    assert_apart(centres)
    for node in model.nodes.values():
        assert all(centres[name][1] > centres[node.id][1] + NODE_HEIGHT for name in node.depends_on)


@pytest.mark.parametrize(("family", "size"), [("estate", 65), ("series", 20), ("tangle", 30), ("estate", 10_000)])
def test_every_node_stands_clear_and_above_what_it_needs(family, size):
    model = seeded_model(family, size)
    centres = arrange(model)
    assert_layered(model, centres)
    assert len({centres[name][1] for name in model.services}) == 1 or size > 1000
    assert arrange(model) == centres


def test_a_child_process_gives_the_same_layout():
    source = graphviz.source_of(seeded_model("estate", 250))
    assert graphviz.lay_out_in_subprocess(source, Control()) == graphviz.lay_out(source)


def test_cancel_ends_the_child_process():
    model, control = seeded_model("estate", 2000), Control()
    timer = threading.Timer(0.1, control.cancel)
    timer.start()
    with pytest.raises(Cancelled):
        arrange(model, control)
    timer.join()
    assert not multiprocessing.active_children()


def test_out_of_time_it_settles_for_rows():
    model = seeded_model("estate", 1000)
    assert arrange(model, Control().limited(0)) == in_rows(model)


def test_a_very_deep_chain():
    model = model_of(Node(f"n{index}", depends_on=(f"n{index + 1}",) * (index < 9999)) for index in range(10_000))
    assert_layered(model, arrange(model))


def test_any_name_will_do():
    model = model_of([Node('a" -> "b', depends_on=("}", "\\")), Node("}"), Node("\\")])
    assert_layered(model, arrange(model))
    assert arrange(Model()) == complete(Model()) == {}


@pytest.mark.parametrize("kept", [0, 1, 20, 60, 69])
def test_completing_moves_nothing_and_covers_nothing(kept):
    model = seeded_model("estate", 65)
    layout = dict(list(arrange(model).items())[:kept])
    centres = complete(model.replace(layout=layout))
    assert centres.keys() == model.nodes.keys()
    assert layout.items() <= centres.items()
    assert_apart(centres)


def test_a_lone_new_node_goes_under_what_needs_it():
    model = known_model("running-example")
    layout = {name: centre for name, centre in arrange(model).items() if name != "Srv5"}
    assert complete(model.replace(layout=layout))["Srv5"][1] > layout["OR3"][1]


def test_where_graphviz_cannot_load_it_settles_for_rows(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    model = known_model("running-example")
    assert arrange(model) == in_rows(model)
