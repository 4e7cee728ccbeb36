import pytest

from a2thos_gui.model.graph import Model, Node
from a2thos_gui.report.palette import LIGHT
from a2thos_gui.scene import routing
from a2thos_gui.scene import scene as scene_module
from a2thos_gui.scene.card import Card, Swatch
from a2thos_gui.scene.card_shapes import card_shapes
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.scene import Scene
from a2thos_gui.scene.shapes import Label, RectShape

MODEL = Model().with_nodes([Node("top", depends_on=("middle", "low")), Node("middle"), Node("low")])
CENTRES = {"top": (0, 0), "middle": (0, 200), "low": (0, 400)}
SIZES = {"middle": (500, 120)}


def test_a_node_is_hit_reached_and_avoided_by_its_own_rectangle():
    scene = Scene.of(MODEL, CENTRES, sizes=SIZES)
    assert scene.bounds == Rect(-250, -34, 250, 434)
    assert (scene.node_at((240, 250)), scene.node_at((240, 0))) == ("middle", None)
    assert scene.edges["top", "middle"].route.tip == scene.port("middle", lower=False) == (0, 140)
    assert not scene.edges["top", "low"].route.crosses(scene.rects["middle"])


def test_a_large_scene_routes_again_only_the_edges_of_a_resized_node(monkeypatch):
    for module in (routing, scene_module):
        monkeypatch.setattr(module, "MOST_NODES_AVOIDED", 0)
    before = Scene.of(MODEL, CENTRES)
    after = Scene.of(MODEL, CENTRES, before, sizes=SIZES)
    assert after.edges["top", "low"] is before.edges["top", "low"]
    assert after.edges["top", "middle"].route.tip == (0, 140)
    assert Scene.of(MODEL, CENTRES, after).rects == before.rects


def test_a_part_of_a_scene_keeps_sizes_and_parents():
    part = Scene.of(MODEL, CENTRES, sizes=SIZES, parents={"middle": "site"}).part({"top", "middle"})
    assert (part.rects["middle"].width, part.parents["middle"], list(part.edges)) == (500, "site", [("top", "middle")])


@pytest.mark.parametrize(("width", "lines"), [(176, ["Payment provider in", "the west"]), (400, [])])
def test_a_card_fills_its_rectangle_and_a_long_name_stays_whole(width, lines):
    name, rect = "Payment provider in the west", Rect.around((0, 0), (width, 68))
    shapes = list(card_shapes(Card(Node(name), name, Swatch("", "#000000", "#ffffff")), rect, LIGHT))
    assert next(it.rect for it in shapes if isinstance(it, RectShape)) == rect
    assert [it.text for it in shapes if isinstance(it, Label) and it.text] == (lines or [name])
