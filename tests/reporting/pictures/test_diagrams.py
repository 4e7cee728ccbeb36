import random
from itertools import combinations
from xml.etree import ElementTree

import pytest

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.reporting.palette import LIGHT
from a2thos_gui.reporting.pictures.block_diagram import blocks_of
from a2thos_gui.reporting.pictures.diagrams import DiagramKind, diagram_picture
from a2thos_gui.reporting.pictures.fault_tree import events_of
from a2thos_gui.reporting.pictures.svg import to_svg
from a2thos_gui.reporting.pictures.unfolding import MOST_BRANCHES, unfold
from a2thos_gui.runtime.control import Control
from a2thos_gui.scene.shapes import Label, extent
from tests.reporting.samples import AWKWARD_NAMES, chain, renamed_example
from tests.support import known_model, model_from, seeded_model

both_diagrams = pytest.mark.parametrize("diagram", DiagramKind)


def picture_of(model, service, diagram):
    return diagram_picture(model, service, diagram, LIGHT, Control())


def texts(picture):
    return [shape.text for shape in picture.shapes if isinstance(shape, Label)]


def random_model(rng):
    nodes = [{"id": f"p{i}", "availability": 0.99} for i in range(4)]
    for i in range(rng.randint(2, 6)):
        needs = rng.sample([node["id"] for node in nodes], rng.randint(1, 4))
        node = {"id": f"g{i}", "depends_on": needs, "gate": rng.choice(["and", "or", "k_of_n"])}
        node |= {"k": rng.randint(1, len(needs))} if node["gate"] == "k_of_n" else {}
        nodes.append(node | ({"availability": 0.99} if rng.random() < 0.4 else {}))
    return model_from({"nodes": nodes}), nodes[-1]["id"]


def everything(top, below):
    found = [top]
    for item in found:
        found += below(item)
    return found


def tree_is_down(top, failed):
    gates = {it.box.name: it for it in everything(top, lambda it: it.inputs) if it.box.detail == "is down"}

    def down(event):
        if event.box.dashed:
            return down(gates[event.box.name])
        return sum(map(down, event.inputs)) >= event.fails_at if event.inputs else event.box.name in failed

    return down(top)


def blocks_are_up(whole, failed):
    frames = {it.caption.name: it for it in everything(whole, lambda it: it.members) if it.caption}

    def up(block):
        if block.box is None:
            return sum(map(up, block.members)) >= (block.needed or len(block.members))
        return up(frames[block.box.name]) if block.box.dashed else block.box.name not in failed

    return up(whole)


@pytest.mark.parametrize("seed", range(60))
def test_both_diagrams_fail_exactly_when_the_service_does(seed):
    model, service = random_model(random.Random(seed))
    figures = own_figures(model)
    branches = unfold(model, figures, service)
    top, whole = events_of(branches), blocks_of(branches)
    for size in range(len(figures) + 1):
        for failed in combinations(figures, size):
            down = service in model.down_with(failed)
            assert tree_is_down(top, failed) is down
            assert blocks_are_up(whole, failed) is not down


@both_diagrams
@pytest.mark.parametrize(("family", "size"), [("estate", 65), ("series", 50), ("tangle", 40)])
def test_no_two_nodes_overlap_and_nothing_is_cut_off(diagram, family, size):
    model = seeded_model(family, size)
    picture = picture_of(model, model.services[0], diagram)
    assert {spot.node_id for spot in picture.hotspots} | {model.services[0]} == model.below(model.services[:1])
    for (a, _), (b, _) in combinations(picture.hotspots, 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top
    for left, top, right, bottom in (extent(shape) for shape in picture.shapes if not isinstance(shape, Label)):
        assert 0 <= left <= right <= picture.width
        assert 0 <= top <= bottom <= picture.height


@both_diagrams
def test_a_part_is_marked_shared_only_where_this_service_shares_it(diagram):
    model = known_model("running-example")
    first = texts(picture_of(model, "Service1", diagram))
    assert first.count("Srv3") == first.count("shared ×2") == 2
    assert not any("shared" in text for text in texts(picture_of(model, "Service2", diagram)))


@both_diagrams
def test_a_graph_with_countless_paths_stays_small(diagram):
    nodes = [
        {"id": f"{side}{level}", "gate": gate, "depends_on": [f"a{level + 1}", f"b{level + 1}"]}
        for level in range(60)
        for side, gate in (("a", "and"), ("b", "or"))
    ]
    model = model_from({"nodes": [*nodes, {"id": "a60", "availability": 0.9}, {"id": "b60", "availability": 0.9}]})
    assert len(picture_of(model, "a0", diagram).hotspots) < 250


@both_diagrams
def test_a_very_deep_or_wide_service_is_cut_short_and_says_so(diagram):
    parts = [{"id": f"p{i}", "availability": 0.999} for i in range(5000)]
    wide = {"nodes": [{"id": "n0", "depends_on": [part["id"] for part in parts]}, *parts]}
    for document, mark in ((chain(10_000), "inputs not drawn"), (wide, "2,001 more")):
        shown = texts(picture_of(model_from(document), "n0", diagram))
        assert mark in shown
        assert any(f"Only the {MOST_BRANCHES:,} items" in text for text in shown)


@both_diagrams
def test_a_part_with_no_figure_says_so_even_alone(diagram):
    assert "no figure known" in texts(picture_of(known_model("no-figure"), "new", diagram))


@both_diagrams
def test_a_part_with_no_contract_shows_its_lowest_level(diagram):
    assert any("99.5%" in text for text in texts(picture_of(known_model("bulk-discount"), "s1", diagram)))


@both_diagrams
def test_names_stay_text_in_svg(diagram):
    model = model_from(renamed_example(AWKWARD_NAMES))
    root = ElementTree.fromstring(to_svg(picture_of(model, "<b>x</b>", diagram)))
    assert {element.tag.split("}")[1] for element in root.iter()} == {"svg", "rect", "path", "text", "title"}
    assert AWKWARD_NAMES["FW1"] in root.itertext()
