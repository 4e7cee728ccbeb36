import random
from itertools import combinations

import pytest

from a2thos_gui.model.groups import Group
from a2thos_gui.scene.layout import layered
from a2thos_gui.scene.layout.layered import arrange, complete
from a2thos_gui.scene.layout.rows import in_rows
from a2thos_gui.scene.layout.spacing import with_room_for_frames
from a2thos_gui.scene.scene import Scene
from tests.support import seeded_model


def scattered(seed):
    """Groups that pay no heed to the edges, so that they need each other in circles."""
    rng, model = random.Random(seed), seeded_model("estate", 30, seed)
    free, groups = rng.sample(list(model.nodes), 30), []
    for index in range(6):
        parent = rng.choice([None, None, *(group.name for group in groups)])
        nodes = tuple(free.pop() for _ in range(rng.randint(0, 5)))
        groups.append(Group(f"g{index}", nodes, parent, collapsed=rng.random() < 0.2))
    return model.replace(groups=tuple(groups))


def assert_clear(model, centres):
    scene = Scene.of(model, centres)
    assert centres.keys() == model.nodes.keys()
    shown = [name for name in centres if name not in scene.hidden]
    assert not any(scene.rects[one].overlaps(scene.rects[other]) for one, other in combinations(shown, 2))
    for name, frame in scene.frames.items():
        inside = set(scene.members(name))
        assert all(
            frame.rect.holds(rect) if it in inside else not frame.rect.overlaps(rect)
            for it, rect in scene.rects.items()
        )
        siblings = (it for it in scene.tree.children[scene.tree.groups[name].parent] if it in scene.frames)
        assert not any(frame.rect.overlaps(scene.frames[it].rect) for it in siblings if it != name)


@pytest.mark.parametrize("with_dot", [True, False])
@pytest.mark.parametrize("seed", range(12))
def test_after_arrange_a_frame_holds_its_members_and_nothing_else(seed, with_dot, monkeypatch):
    if not with_dot:
        monkeypatch.setattr(layered, "_by_dot", lambda *_, **__: None)
    assert_clear(model := scattered(seed), arrange(model))


@pytest.mark.parametrize("seed", range(20))
def test_making_room_clears_every_frame_and_then_moves_nothing_more(seed):
    model = scattered(seed)
    centres = with_room_for_frames(model, in_rows(model))
    assert_clear(model, centres)
    assert with_room_for_frames(model, centres) == centres


@pytest.mark.parametrize("lacking", [3, 35])
def test_nodes_with_no_place_do_not_stretch_their_frames_over_others(lacking):
    model = scattered(3)
    places = arrange(model)
    for name in random.Random(1).sample(list(places), lacking):
        del places[name]
    assert_clear(model, with_room_for_frames(model, complete(model.replace(layout=places))))


def test_groups_may_be_nested_very_deeply():
    model = seeded_model("estate", 20)
    chain = [Group(str(depth), (), str(depth - 1) if depth else None) for depth in range(1200)]
    model = model.replace(groups=(*chain, Group("last", ("site0",), "1199")))
    assert len(Scene.of(model, arrange(model)).frames) == 1201
