"""Thousands of random edits, undos and redos."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from a2thos_gui.formats import model_file
from a2thos_gui.model.edits.references import fresh_name, rename_node
from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.model.graph import Gate, Node
from a2thos_gui.model.terms import JointSla, Terms
from a2thos_gui.scene import routing
from a2thos_gui.scene import scene as scene_module
from a2thos_gui.scene.alignment import Side
from a2thos_gui.scene.scene import Scene
from tests.support import known_model

STEPS = 800
MOST_NODES = 30


def act(hands, rng):
    stage, workspace, commands = hands.state, hands.workspace, hands.canvas.commands
    edits, names, edges = stage.edits, list(hands.centres), list(stage.scene.edges)
    place = float(rng.randint(-900, 900)), float(rng.randint(-600, 600))
    if len(names) < 3:
        edits.add(rng.choice(list(NodeTemplate)), place)
        return
    if not edges:
        edits.link(tuple(rng.sample(names, 2)))
        return
    some, edge = rng.sample(names, rng.randint(2, 3)), rng.choice(edges)
    one, other = some[:2]
    hands.view.select(some)
    frames = list(stage.scene.frames)
    if frames and rng.random() < 0.3:
        hands.view.select_group(rng.choice(frames))
    terms = rng.choice([None, Terms(maintenance_windows=("Sun 02:00-06:00",)), Terms(aligned=False)])
    joint = JointSla(name=f"joint {rng.random()}", parts=tuple(some), availability=Fraction("0.9999"))
    figure = rng.choice([None, Fraction("0.99"), Fraction(4319, 4320)])
    growing = [
        lambda: edits.add(rng.choice(list(NodeTemplate)), place),
        lambda: edits.insert_new(rng.choice(list(NodeTemplate)), edge, place),
        lambda: hands.keys(rng.choice(["Ctrl+Shift+A", "Ctrl+Shift+O", "Ctrl+T", "Ctrl+D"])),
        lambda: hands.keys("Ctrl+V"),
        lambda: workspace.try_edit(
            "Add", lambda it: it.with_nodes([Node(fresh_name("new", it.nodes), depends_on=(one,))])
        ),
    ]
    others = [
        lambda: hands.keys(rng.choice(["Del", "Ctrl+X"])),
        lambda: hands.keys(rng.choice(["Ctrl+C", "Left", "Shift+Down"])),
        lambda: edits.link((one, other)),
        lambda: edits.unlink(edge),
        lambda: edits.rewire(edge, rng.choice([(edge[0], one), (one, edge[1])])),
        lambda: edits.rename(one, rng.choice([other, " ", f"<{rng.randint(0, 99)}> é"])),
        lambda: commands.set_gate(*rng.choice([(Gate.AND,), (Gate.OR,), (Gate.K_OF_N, rng.randint(1, 3))])),
        lambda: commands.align(rng.choice(list(Side))),
        lambda: (stage.fit(), hands.drag(rng.choice([one, hands.port_of(one)]), other), hands.canvas.setFocus()),
        lambda: workspace.try_edit("Rename", lambda it: rename_node(it, one, fresh_name(one, it.nodes))),
        lambda: workspace.try_edit("Figure", lambda it: it.with_nodes([it.nodes[one].replace(availability=figure)])),
    ]
    grouping = [
        lambda: (hands.keys("Ctrl+G"), commands.name_editor.dismiss()),
        lambda: (
            hands.keys("Ctrl+G"),
            hands.type(rng.choice(["site", "<b>", " "]), "Return"),
            commands.name_editor.dismiss(),
        ),
        lambda: hands.keys(rng.choice(["Ctrl+Shift+G", "Ctrl+Shift+C", "Ctrl+Shift+C"])),
        lambda: frames and stage.group_edits.move_into(rng.choice([None, *frames]), some, stage.selected_groups, {}),
        lambda: frames and (stage.fit(), hands.drag(hands.header_of(rng.choice(frames)), other)),
    ]
    contracting = [
        lambda: rng.choice(hands.canvas.offered.flags).trigger(),
        lambda: hands.change(one, terms=terms, service_hours=rng.choice([(), ("Mon-Fri 08:00-18:00",)])),
        lambda: workspace.try_edit("Promise", lambda it: it.replace(joint_slas=(*it.joint_slas[-2:], joint))),
        lambda: edits.set_figure(some[:1], rng.choice(["99.9", "200"])),
    ]
    rng.choice(others + grouping + contracting + growing * (len(names) < MOST_NODES))()


def assert_scene_matches(hands):
    model, scene = hands.workspace.model, hands.state.scene
    assert scene.centres.keys() == model.nodes.keys()
    assert model.layout.items() <= scene.centres.items()
    assert {edge: drawn.route for edge, drawn in scene.edges.items()} == routing.routes(model, scene.rects)
    afresh = Scene.of(model, scene.centres)
    assert (scene.rects, scene.frames, scene.brackets) == (afresh.rects, afresh.frames, afresh.brackets)
    assert {name for name in model.nodes if not hands.card_of(name).ghost} == set(model.in_use)
    assert all(hands.card_of(node.id).node == node for node in model.nodes.values())
    assert set(hands.view.selection) <= model.nodes.keys()


@pytest.mark.parametrize(("seed", "name", "as_if_large"), [(1, "running-example", False), (2, "bundle", True)])
def test_the_scene_follows_undo_restores_and_saving_loses_nothing(empty, monkeypatch, seed, name, as_if_large):
    if as_if_large:
        for module in (routing, scene_module):
            monkeypatch.setattr(module, "MOST_NODES_AVOIDED", 0)
    rng, start = random.Random(seed), known_model(name)
    hands = empty.open(start)
    stack, verbs = hands.undo_stack, Counter()
    history = {0: (start, hands.centres)}
    for step in range(STEPS):
        if (chance := rng.random()) < 0.3:
            stack.undo() if chance < 0.18 else stack.redo()
            assert (hands.workspace.model, hands.centres) == history[stack.index()]
        else:
            act(hands, rng)
            verbs[stack.undoText().partition(" ")[0]] += 1
        history[stack.index()] = hands.workspace.model, hands.centres
        assert_scene_matches(hands)
        if step % 20 == 0:
            hands.picture()
            assert model_file.loads(model_file.dumps(hands.workspace.model)) == hands.workspace.model
    assert len(verbs) >= 20
    assert verbs.keys() >= {"Group", "Ungroup", "Collapse", "Leave", "Make", "Change", "Promise"}
    while stack.canUndo():
        stack.undo()
        assert (hands.workspace.model, hands.centres) == history[stack.index()]
    assert hands.workspace.model == start
    assert not hands.workspace.document.modified
