from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.exporting import write_model
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.catalogue import Bundle, Catalogue, Level, Option, Tier
from a2thos_gui.model.graph import Model, Node

ODD = Fraction(1000, 1001)
PLAIN = {"node": "db", "lone": "spare", "catalogue": "rack", "level": "gold", "pool": "p", "option": "a", "bundle": "b"}

pytestmark = pytest.mark.parametrize("suffix", ["csv", "xlsx"])


def model_with(**names):
    it = PLAIN | names
    levels = tuple(Level(name, ODD, (Tier(1, Decimal(5)),)) for name in (it["level"], "old level"))
    options = tuple(Option(name, ODD, Decimal("1.234")) for name in (it["option"], "old option"))
    nodes = [
        Node("service", depends_on=("host 1", "line", it["node"]), target=ODD),
        Node("host 1", catalogue=it["catalogue"], pinned=it["level"]),
        Node("line", options=options, excluded=(it["option"],)),
        Node(it["node"], availability=ODD),
        Node(it["lone"], availability=Fraction(4319, 4320), target=ODD),
    ]
    return Model(
        nodes={node.id: node for node in nodes},
        catalogues={it["catalogue"]: Catalogue(levels, it["pool"]), "other": Catalogue(levels[1:], "old pool")},
        bundles=(Bundle(it["bundle"], Decimal(3), {"host 1": ODD, "line": ODD}),),
    )


@pytest.mark.parametrize(
    "names",
    [
        {},
        {"node": "none", "lone": "Total"},
        *({place: name for place in PLAIN if place != "lone"} for name in ("#N/A", "'#REF!", "_x0007_", "=a")),
        {"lone": "#N/A"},
    ],
)
def test_odd_names_and_figures_read_back_the_same(names, suffix, tmp_path):
    model, path = model_with(**names), tmp_path / f"model.{suffix}"
    write_model(model, path)
    back = read_model([path]).model
    assert (back.nodes, back.catalogues, back.bundles) == (model.nodes, model.catalogues, model.bundles)


@pytest.mark.parametrize(
    "names",
    [
        {"node": "host  1"},
        {"node": "li\u200bne"},
        {"catalogue": "OTHER"},
        {"level": "Old Level"},
        {"pool": "old  pool"},
        {"option": "old\xa0option"},
        *({place: "none"} for place in ("catalogue", "level", "pool", "option")),
        {"catalogue": "Total"},
    ],
)
def test_a_name_that_would_be_merged_or_lost_stops_the_export(names, suffix, tmp_path):
    with pytest.raises(InputError, match="rename"):
        write_model(model_with(**names), tmp_path / f"model.{suffix}")
    assert not list(tmp_path.iterdir())


def test_a_real_error_value_is_still_no_name(suffix, tmp_path):
    path = tmp_path / f"nodes.{suffix}"
    if suffix == "csv":
        path.write_text("name,availability\n#N/A,99%\n")
    else:
        import openpyxl

        book = openpyxl.Workbook()
        book.active.append(["name", "availability"])
        book.active.append(["#N/A", "99%"])
        book.save(path)
    with pytest.raises(InputError, match="holds the error #N/A"):
        read_model([path])
