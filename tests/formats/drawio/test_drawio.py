import base64
import html
import re
import zlib
from fractions import Fraction
from itertools import combinations
from urllib.parse import quote

import pytest
from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.options import ImportOptions
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Gate
from a2thos_gui.scene.geometry import NODE_HEIGHT, NODE_WIDTH
from tests.formats.importing_support import SAMPLES, imported, needs, warned
from tests.support import public_file

OFFICE = (SAMPLES / "office.drawio").read_text(encoding="utf-8")


def compressed(data):
    return base64.b64encode(zlib.compress(data, 1, -zlib.MAX_WBITS)).decode()


def test_pages_labels_gates_and_properties():
    result = read_model([SAMPLES / "office.drawio"])
    nodes = result.model.nodes
    assert needs(result.model) == {"E-mail R&D": ["Café <uplink>", "OR"], "OR": ["Server", "Server (2)"]}
    assert (nodes["OR"].gate, nodes["OR"].availability, nodes["E-mail R&D"].availability) == (Gate.OR, UNSET, None)
    assert nodes["Server"].availability == Fraction("0.995")
    assert warned(result, "caption", "Büro Zürich")


def test_compressed_or_inside_a_picture_it_is_the_same(tmp_path):
    packed = re.sub(
        "<mxGraphModel>.*?</mxGraphModel>", lambda it: compressed(quote(it[0]).encode()), OFFICE, flags=re.S
    )
    picture = f'<svg xmlns="http://www.w3.org/2000/svg" content="{html.escape(packed)}"/>'
    expected = read_model([SAMPLES / "office.drawio"]).model
    assert imported(tmp_path, "a.xml", packed).model == imported(tmp_path, "a.drawio.svg", picture).model == expected


def test_an_icon_grouped_with_its_caption_takes_its_name(tmp_path):
    text = """<mxGraphModel><root><mxCell id="1"/><mxCell id="g" style="group" vertex="1" parent="1"/>
    <mxCell id="icon" style="shape=cylinder" vertex="1" parent="g"/>
    <mxCell id="words" value="Orders" style="text" vertex="1" parent="g"/>
    <UserObject id="web" label="%site% shop" site="Berlin" placeholders="1"><mxCell vertex="1" parent="1"/></UserObject>
    <mxCell id="e" edge="1" source="web" target="icon" parent="1"/></root></mxGraphModel>"""
    assert needs(imported(tmp_path, "a.drawio", text).model) == {"Berlin shop": ["Orders"]}


def test_the_aws_example_keeps_every_arrow_and_its_nodes_apart():
    path = public_file("imports", "aws-saas-example.drawio")
    result = read_model([path])
    assert "28 shapes, 23 arrows" in result.read[0]
    assert (len(result.model.nodes), sum(map(len, needs(result.model).values()))) == (18, 23)
    assert needs(result.model)["RDS Master"] == ["RDS Slave"]
    assert needs(read_model([path], ImportOptions(reverse=True)).model)["RDS Slave"] == ["RDS Master"]
    for (x, y), (other_x, other_y) in combinations(result.model.layout.values(), 2):
        assert abs(x - other_x) >= NODE_WIDTH or abs(y - other_y) >= NODE_HEIGHT


def test_the_user_is_told_of_unattached_arrows():
    result = read_model([public_file("imports", "unattached-edges.drawio")])
    assert needs(result.model)["AWS IoT Events"] == ["Amazon SNS"]
    assert any("stop short" in doubt for doubt in result.model.doubts)


def test_the_size_limit_holds_for_all_pages_unpacked(tmp_path):
    page = f"<diagram>{compressed(b'<mxGraphModel/>' + b' ' * 26 * 2**20)}</diagram>"
    with pytest.raises(InputError, match='page "2": the unpacked diagram is larger than the limit'):
        imported(tmp_path, "a.drawio", f"<mxfile>{page * 2}</mxfile>")


@pytest.mark.parametrize("content", ["not base64!", compressed(OFFICE.encode())[:200]])
def test_a_damaged_page_is_named(tmp_path, content):
    with pytest.raises(InputError, match='page "One": its compressed content'):
        imported(tmp_path, "a.drawio", f'<mxfile><diagram name="One">{content}</diagram></mxfile>')


def test_a_c4_shape_goes_by_its_name_and_a_boundary_is_no_part(tmp_path):
    shapes = "".join(
        f'<object id="{name}" placeholders="1" c4Name="{name}" c4Type="{kind}" label="%c4Name% [%c4Type%]">'
        '<mxCell vertex="1"/></object>'
        for name, kind in (("Shop", "Container"), ("Store", "Container"), ("Sales", "SystemScopeBoundary"))
    )
    text = f'<mxGraphModel><root>{shapes}<mxCell id="e" edge="1" source="Shop" target="Store"/></root></mxGraphModel>'
    model = imported(tmp_path, "c4.drawio", text).model
    assert (list(model.nodes), needs(model)) == (["Shop", "Store"], {"Shop": ["Store"]})


def page(*labels, style=""):
    """Shapes, each with an arrow to the next."""
    cells = [f'<mxCell id="{n}" value="{label}" vertex="1"/>' for n, label in enumerate(labels)]
    cells += [f'<mxCell edge="1" source="{n}" target="{n + 1}" style="{style}"/>' for n in range(len(labels) - 1)]
    return f"<diagram><mxGraphModel><root>{''.join(cells)}</root></mxGraphModel></diagram>"


def test_a_line_with_two_arrowheads_is_read_as_drawn_with_a_warning(tmp_path):
    result = imported(tmp_path, "d.drawio", f"<mxfile>{page('a', 'b', style='startArrow=classic')}</mxfile>")
    assert needs(result.model) == {"a": ["b"]}
    assert warned(result, "or two", '"a" → "b"')


def test_gates_on_two_pages_are_two_gates(tmp_path):
    model = imported(tmp_path, "d.drawio", f"<mxfile>{page('a', 'OR', 'b')}{page('c', 'OR', 'd')}</mxfile>").model
    assert model.down_with(["b"]) == {"a", "OR", "b"}
