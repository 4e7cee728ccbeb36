import random
from fractions import Fraction
from itertools import combinations

import pytest

from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.model.groups import Group
from a2thos_gui.model.terms import JointSla
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.scene import routing
from a2thos_gui.scene import scene as scene_module
from a2thos_gui.scene.card import Card, Swatch
from a2thos_gui.scene.card_shapes import card_shapes
from a2thos_gui.scene.geometry import COLUMN_PITCH, NODE_HEIGHT, NODE_WIDTH, ROW_PITCH
from a2thos_gui.scene.layout.layered import arrange
from a2thos_gui.scene.scene import Scene
from a2thos_gui.scene.shapes import Label
from a2thos_gui.scene.signposts import signposts
from tests.support import seeded_model

LONG = "Session cache for the checkout and the basket (West)"
NAMES = ["db", "Payment provider", "Authenticationservice", "payments-gateway-prod-eu-west-1", LONG]
MODEL = model_of([Node("top", depends_on=(LONG, "low")), Node(LONG, depends_on=("side",)), Node("low"), Node("side")])
CENTRES = {"top": (0, 0), LONG: (0, 200), "low": (0, 400), "side": (400, 400)}


def test_a_node_is_hit_reached_and_avoided_by_its_own_rectangle():
    scene = Scene.of(MODEL, CENTRES)
    assert (scene.node_at((120, 200)), scene.node_at((120, 0))) == (LONG, None)
    assert scene.edges["top", LONG].route.tip == scene.port(LONG, lower=False) == (0, 159)
    assert not scene.edges["top", "low"].route.crosses(scene.rects[LONG])


def test_a_large_scene_routes_again_only_the_edges_that_changed(monkeypatch):
    for module in (routing, scene_module):
        monkeypatch.setattr(module, "MOST_NODES_AVOIDED", 0)
    before = Scene.of(MODEL, CENTRES)
    after = Scene.of(MODEL, CENTRES | {"side": (200, 200)}, before)
    assert after.edges["top", "low"] is before.edges["top", "low"]
    assert after.rects[LONG].width < before.rects[LONG].width
    assert Scene.of(MODEL, CENTRES, after).rects == before.rects


@pytest.mark.parametrize("zoom", [1, 0.6, 0.45, 0.3, 0.2])
def test_arranged_names_are_whole_and_in_one_size(zoom):
    model = model_of(map(Node, NAMES))
    scene, sizes = Scene.of(model, arrange(model)), set()
    for name in NAMES:
        shapes = card_shapes(Card(Node(name), name, Swatch("", "#000000", "#ffffff")), scene.rects[name], LIGHT, zoom)
        labels = [it for it in shapes if isinstance(it, Label) and it.text]
        assert " ".join(it.text for it in labels).replace("- ", "-") == name
        sizes |= {it.size for it in labels}
    assert len(sizes) == 1


@pytest.mark.parametrize("pitch", [(COLUMN_PITCH, ROW_PITCH), (NODE_WIDTH + 1, NODE_HEIGHT + 1), (270, 90)])
def test_no_card_grows_into_another(pitch):
    rng = random.Random(1)
    centres = {f"{rng.choice(NAMES)} {n}": (n % 6 * pitch[0], n // 6 * pitch[1]) for n in range(30)}
    rects = Scene.of(model_of(map(Node, centres)), centres).rects
    assert not any(one.overlaps(other) for one, other in combinations(rects.values(), 2))


def test_a_collapsed_group_keeps_its_outside_edges_and_hides_the_rest():
    groups = Group("site", (LONG,), collapsed=True), Group("rack", ("side",), "site")
    scene = Scene.of(MODEL.replace(groups=groups), CENTRES)
    box = scene.frames["site"].rect
    assert (list(scene.frames), set(scene.edges)) == (["site"], {("top", LONG), ("top", "low")})
    assert scene.edges["top", LONG].route.tip[1] == box.top
    assert (scene.node_at(box.centre), scene.handle_at(box.centre, 1)) == (None, "site")


def test_a_frame_holds_the_bracket_of_its_joint_sla():
    joint = JointSla(name="zones", parts=("low", "side"), availability=Fraction("0.9999"))
    model = MODEL.replace(joint_slas=(joint,), groups=(Group("site", joint.parts),))
    scene = Scene.of(model, CENTRES)
    assert scene.frames["site"].rect.holds(scene.brackets[0].extent)
    assert not Scene.of(model, {"low": (0, 0)}).brackets


def test_far_out_nearly_every_service_has_a_signpost_and_none_covers_another():
    model = seeded_model("estate", 120)
    posts = signposts(Scene.of(model, arrange(model)), tuple((name, "✗") for name in model.services), 0.1)
    assert len(posts) >= 0.9 * len(model.services)
    assert not any(one.rect.overlaps(other.rect) for one, other in combinations(posts, 2))
