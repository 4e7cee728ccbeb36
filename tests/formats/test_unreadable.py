import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from tests.formats.importing_support import imported, needs
from tests.support import ROOT


@pytest.mark.parametrize(
    ("name", "message"), [("visio.vsdx", "Visio.*draw.io"), ("plantuml.puml", "PlantUML.*Mermaid")]
)
def test_the_format_is_named_with_the_way_in(name, message):
    with pytest.raises(InputError, match=message):
        read_model([ROOT / "tests" / "inputs" / "drawings" / name])


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('// ours\nworkspace "Shop" {\n model {\n a -> b\n }\n}', "Structurizr"),
        ('{"name": "Shop", "model": {"softwareSystems": []}}', "Structurizr"),
        ('<archimate:model xmlns:archimate="http://www.archimatetool.com/archimate"/>', "ArchiMate"),
        ('<model xmlns="http://www.opengroup.org/xsd/archimate/3.0/"/>', "ArchiMate"),
        ('toplevel "System";\n"System" or "A" "B";\n"A" lambda=0.5;', "Galileo"),
        ("<VisioDocument/>", "Visio"),
        (b"\xd0\xcf\x11\xe0" + "VisioDocument".encode("utf-16-le"), "Visio"),
        ("# Design\n\n```plantuml\na --> b\n```\n", "PlantUML"),
        (b"%PDF-1.7\n\0", "PDF"),
    ],
)
def test_it_is_told_by_its_content(tmp_path, content, name):
    with pytest.raises(InputError, match=f"this is an? {name}"):
        imported(tmp_path, "download.txt", content)


@pytest.mark.parametrize("suffix", [".json", ".a2thos", ".xml", ".yaml", ".dot", ".drawio", ".md", ".xlsx"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_table_is_read_under_any_name(tmp_path, suffix, separator):
    text = "name,depends on\nworkspace,db\ndb,\n".replace(",", separator)
    assert needs(imported(tmp_path, f"list{suffix}", text).model) == {"workspace": ["db"]}


@pytest.mark.parametrize("text", ["services:\n  web:\n    links: [db]\n", "web:\n  image: a\n  links: [db]\n"])
def test_a_compose_file_is_read_under_a_tables_name(tmp_path, text):
    assert needs(imported(tmp_path, "c.csv", text).model) == {"web": ["db"]}
