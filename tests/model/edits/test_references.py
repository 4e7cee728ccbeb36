import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.model.edits.references import delete_nodes, fresh_name, rename_node
from a2thos_gui.model.rules import check
from tests.support import ROOT, known_model


@pytest.fixture
def everything():
    return model_file.load(ROOT / "tests" / "formats" / "version-1.a2thos")


def test_every_reference_follows_a_rename(everything):
    text = model_file.dumps(everything)
    for node_id in everything.nodes:
        renamed = rename_node(everything, node_id, "brand new")
        check(renamed)
        assert model_file.dumps(renamed).count('"brand new"') == text.count(f'"{node_id}"')
        assert rename_node(renamed, "brand new", node_id) == everything


def test_deleting_any_node_leaves_a_model_that_opens_again(everything):
    for node_id in everything.nodes:
        rest = delete_nodes(everything, [node_id])
        assert set(rest.nodes) == set(everything.nodes) - {node_id}
        assert model_file.loads(model_file.dumps(rest)) == rest


def test_a_quorum_does_not_shrink_with_its_members():
    need4 = delete_nodes(known_model("quorum"), ["a"]).nodes["need4"]
    assert (need4.k, need4.unfinished) == (4, True)


def test_a_taken_name_is_refused():
    with pytest.raises(InputError, match='already called "b"'):
        rename_node(known_model("quorum"), "a", "b")


def test_fresh_names():
    taken = {"web", "web 2", "Srv1", "n09"}
    assert [fresh_name(name, taken) for name in ("db", "web", "Srv1", "n09")] == ["db", "web 3", "Srv2", "n10"]
