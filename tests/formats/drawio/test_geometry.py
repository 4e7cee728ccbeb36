import random
import struct
import zlib
from fractions import Fraction
from urllib.parse import quote

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.formats.drawio.spatial import RTree, gap
from a2thos_gui.formats.importing.options import ImportOptions
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import PartKind
from a2thos_gui.scene.geometry import Rect
from tests.formats.importing_support import imported, needs, warned
from tests.support import ROOT, public_file

INPUTS = ROOT / "tests" / "inputs" / "drawings"


def shape(name, x, y, width=80, height=40, style="", label=None, parent="1"):
    return (
        f'<mxCell id="{name}" value="{name if label is None else label}" style="{style}" vertex="1" parent="{parent}">'
        f'<mxGeometry x="{x}" y="{y}" width="{width}" height="{height}" as="geometry"/></mxCell>'
    )


def line(source, target, style="", name=""):
    """Each end is an id or a point."""
    ends = {"source": source, "target": target}
    glued = "".join(f' {key}="{end}"' for key, end in ends.items() if isinstance(end, str))
    loose = [(key, end) for key, end in ends.items() if not isinstance(end, str)]
    points = "".join(f'<mxPoint x="{x}" y="{y}" as="{key}Point"/>' for key, (x, y) in loose)
    return f'<mxCell id="{name}" edge="1" parent="1" style="{style}"{glued}><mxGeometry>{points}</mxGeometry></mxCell>'


def drawing(*cells):
    return f'<mxGraphModel><root><mxCell id="1"/>{"".join(cells)}</root></mxGraphModel>'


@pytest.fixture
def read(tmp_path):
    return lambda *cells, **options: imported(tmp_path, "d.drawio", drawing(*cells), **options).model


@pytest.mark.parametrize("names", [["arrow-to-frame.drawio"], ["arrow-to-frame.drawio", "arrow-to-frame.csv"]])
def test_an_arrow_to_a_frame_needs_what_lies_inside(names):
    shop = analyse(read_model([INPUTS / name for name in names]).model).nodes["Shop"]
    assert (shop.guaranteed, shop.met) == (Fraction("0.984"), False)


def test_a_title_is_no_part_and_a_zone_is_a_group():
    result = read_model([INPUTS / "frame-and-title.drawio"])
    assert list(result.model.nodes) == ["Web", "DB"]
    assert [(group.name, group.nodes) for group in result.model.groups] == [("Zone A", ("Web", "DB"))]
    assert warned(result, "left out", "Shop architecture")


def test_a_caption_names_a_shape_and_an_icon_gives_its_kind():
    model = read_model([INPUTS / "caption-in-text-box.drawio"]).model
    assert needs(model) == {"Gateway": ["Orders DB"]}
    assert model.nodes["Orders DB"].kind is PartKind.DATABASE


@pytest.mark.parametrize("name", ["loose-end.drawio", "diagram.drawio.png", "hidden-layer.drawio"])
def test_web_needs_db(name):
    model = read_model([INPUTS / name]).model
    assert (list(model.nodes), needs(model)) == (["Web", "DB"], {"Web": ["DB"]})


def test_a_hidden_layer_is_listed():
    result = read_model([INPUTS / "hidden-layer.drawio"])
    assert analyse(result.model).nodes["Web"].guaranteed == Fraction("0.998")
    assert warned(result, "hidden", "Retired server")


A, B = shape("a", 0, 0), shape("b", 400, 0)
FRAME = shape("zone", 380, -40, 200, 300) + B + shape("c", 400, 100)


def test_all_in_a_frame_need_what_it_points_to(read):
    expected = {"b": ["a"], "c": ["a"]}
    assert (
        needs(read(A, FRAME, line("zone", "a"))) == needs(read(A, FRAME, line("a", "zone"), reverse=True)) == expected
    )


def test_an_arrow_to_its_own_frame_means_the_rest(read):
    assert needs(read(FRAME, line("b", "zone"))) == needs(read(FRAME, line("zone", "c"))) == {"b": ["c"]}


def test_a_gate_in_a_frame_keeps_its_alternatives(read):
    model = read(A, FRAME, shape("OR", 400, 200), line("OR", "b"), line("OR", "c"), line("a", "zone"))
    assert (model.down_with(["b"]), "a" in model.down_with(["b", "c"])) == ({"b"}, True)


def test_a_part_in_two_frames_that_cross_is_in_both(read):
    row = shape("row", 390, -10, 500, 70)
    model = read(A, FRAME, row, shape("d", 700, 0), shape("e", 0, 100), line("a", "zone"), line("e", "row"))
    assert (needs(model)["zone"], needs(model)["row"]) == (["b", "c"], ["b", "d"])


@pytest.mark.parametrize(("x", "in_doubt"), [(440, False), (400, False), (385, False), (345, True)])
def test_a_loose_end_is_attached(read, x, in_doubt):
    model = read(A, B, line((85, 20), (x, 20)))
    assert (needs(model), bool(model.doubts)) == ({"a": ["b"]}, in_doubt)


def test_an_arrow_into_the_void_is_a_doubt_and_a_dividing_line_is_not(read):
    model = read(A, B, line("a", (200, 300)), line((250, -500), (250, 500), "endArrow=none"))
    (doubt,) = model.doubts
    assert needs(model) == {}
    assert "1 arrow not attached" in doubt


def test_a_loose_arrow_that_would_close_a_cycle_is_a_doubt_unless_cycles_are_merged(read):
    cells = A, B, line("a", "b"), line("b", (80, 5))
    assert "close a cycle" in read(*cells).nodes["b"].doubts[0]
    assert "a + b" in read(*cells, merge_cycles=True).nodes


@pytest.mark.parametrize(
    ("branch", "expected"),
    [
        (line("c", (240, 20)), {"a": ["b"], "c": ["b"]}),
        (line("c", "trunk"), {"a": ["b"], "c": ["b"]}),
        (line((240, 20), "c"), {"a": ["b", "c"]}),
        (line((240, 20), "c", "endArrow=none"), {"a": ["b"], "c": ["b"]}),
    ],
)
def test_a_line_that_ends_on_another_goes_on_with_it(read, branch, expected):
    assert needs(read(A, B, shape("c", 200, 200), line("a", "b", name="trunk"), branch)) == expected


def test_lines_run_through_a_dot_and_a_bus_is_a_part(read):
    dot = shape("dot", 200, 15, 10, 10, "shape=waypoint", label="")
    assert needs(read(A, B, dot, line("a", "dot"), line("dot", "b"))) == {"a": ["b"]}
    ends = [((-50, 200), (600, 200)), ("a", (40, 200)), ((440, 200), "b")]
    assert needs(read(A, B, *(line(*it, "endArrow=none") for it in ends))) == {"a": ["bus"], "b": ["bus"]}


@pytest.mark.parametrize(("style", "expected"), [("", {"a": ["b"]}), ("direction=west", {"b": ["a"]})])
def test_a_block_arrow_is_an_arrow(read, style, expected):
    assert needs(read(A, B, shape("p", 90, 0, 300, 40, f"shape=singleArrow;{style}", label=""))) == expected


def test_a_card_is_one_part_with_its_icon(read):
    card = shape("card", 400, 0, 160, 60, label="")
    icon = shape("i", 10, 10, 40, 40, "shape=mxgraph.gcp2.cloud_sql", label="Orders", parent="card")
    bare = shape("r", 0, 200, 50, 50, "image;image=img/lib/Router_128x128.png", label="")
    model = read(A, card, icon, bare, line("a", "card"), line("a", "r"))
    assert (needs(model), model.groups) == ({"a": ["Orders", "Router"]}, ())


def test_a_legend_and_a_note_are_no_parts(read):
    legend = shape("Legend", 0, 300, 300, 200), shape("Database", 20, 340), line((20, 450), (120, 450))
    note = shape("Ask first", 0, 100, style="shape=note"), line("Ask first", "a", "endArrow=none")
    model = read(A, B, line("a", "b"), *legend, *note)
    assert (list(model.nodes), model.doubts, model.groups) == (["a", "b"], (), ())


def test_the_word_legend_does_not_make_a_legend_of_the_whole_sheet(read):
    sheet = shape("sheet", -50, -50, 700, 500, label=""), shape("Legend", 0, 410, style="text")
    assert list(read(*sheet, A, B, shape("c", 0, 100), line("a", "b")).nodes) == ["a", "b", "c"]


def test_a_stack_of_icons_is_one_part(read):
    icon = "shape=mxgraph.networks.server"
    front, back = shape("f", 0, 9, 50, 50, icon, "Farm", "g"), shape("k", 30, 0, 50, 50, icon, "", "g")
    assert needs(read(A, shape("g", 400, 0, 80, 60, "group", ""), front, back, line("a", "k"))) == {"a": ["Farm"]}


def picture(kind, data):
    return b"\x89PNG\r\n\x1a\n" + struct.pack(">I", len(data)) + kind + data + b"\0\0\0\0"


def test_a_pictures_diagram_may_be_compressed_missing_or_too_large(tmp_path):
    packed = zlib.compress(quote(drawing(A, B, line("a", "b"))).encode())
    for content in (picture(b"zTXt", b"mxGraphModel\0\0" + packed), picture(b"iTXt", b"mxfile\0\1\0\0\0" + packed)):
        assert needs(imported(tmp_path, "download", content).model) == {"a": ["b"]}
    with pytest.raises(InputError, match=r"holds no copy of a draw\.io diagram"):
        imported(tmp_path, "a.png", picture(b"IHDR", b""))
    with pytest.raises(InputError, match="larger than the limit"):
        imported(tmp_path, "a.png", picture(b"zTXt", b"mxfile\0\0" + zlib.compress(b" " * 51 * 2**20, 1)))


def test_the_index_finds_what_a_look_at_everything_does():
    chance = random.Random(1)
    rects = [Rect.of_size(*(chance.uniform(0, limit) for limit in (2000, 2000, 200, 200))) for _ in range(500)]
    tree = RTree((rect, rect) for rect in rects)
    for area in rects[:100]:
        assert sorted(tree.touching(area)) == sorted(it for it in rects if gap(it, area) == 0)
        assert sorted(tree.holding(area)) == sorted(it for it in rects if it.holds(area))


@pytest.mark.parametrize(
    ("name", "parts", "groups", "needer", "needed"),
    [
        ("websites_static_hosting.xml", 4, 1, "desktop", ["Cloud DNS"]),
        ("aws_6.xml", 19, 4, "Core OU", ["Log Archive Account", "Security Account", "Shared Services Account"]),
        ("cisco_1.xml", 77, 9, "workstation", ["bus"]),
    ],
)
def test_real_drawings(name, parts, groups, needer, needed):
    model = read_model([public_file("drawio", name)], ImportOptions()).model
    assert (len(model.nodes), len(model.groups), needs(model)[needer]) == (parts, groups, needed)
