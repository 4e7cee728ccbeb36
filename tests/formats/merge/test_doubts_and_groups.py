from pathlib import Path

from a2thos_gui.formats import model_file
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.merge.doubts import NO_DEPENDENCIES
from a2thos_gui.formats.merge.finishing import finish
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Model, Node, PartKind, model_of
from a2thos_gui.model.groups import Group
from tests.formats.importing_support import imported
from tests.support import ROOT

FILE = Path("plan.dot")


def drafted(base=None, nodes=("web", "db")):
    draft = Draft(base=base or Model(), file_names={FILE.name})
    draft.need(*nodes)
    return draft


def doubted(base=None):
    draft = drafted(base)
    draft.doubt(FILE, "it may need more", "web")
    draft.doubt(FILE, "it may need more", "db")
    draft.leave_out(FILE, "arrows", ["a"], doubt=True)
    draft.leave_out(FILE, "titles", ["b"])
    return finish(draft)


def test_doubts_are_saved_and_warned_of_once():
    result = doubted()
    assert result.model.nodes["db"].doubts == ("plan.dot: it may need more.",)
    assert result.model.doubts == ('plan.dot: left out arrows: "a".',)
    assert result.doubts == ('plan.dot: "web" and "db": it may need more', 'plan.dot: left out arrows: "a"')
    assert {*result.doubts, 'plan.dot: left out titles: "b"'} <= set(result.warnings)
    assert doubted(result.model).model == result.model


def test_only_the_same_file_settles_its_doubts():
    model = doubted().model
    again = finish(drafted(model)).model
    assert not again.doubts + again.nodes["web"].doubts
    namesake = finish(drafted(model, ("api", "db"))).model
    assert (namesake.doubts, namesake.nodes["db"].doubts) == (model.doubts, model.nodes["db"].doubts)


def test_a_service_with_no_dependencies_is_a_doubt_until_it_has_some(tmp_path):
    model = imported(tmp_path, "a.csv", "name,sla,target\nshop,99.9%,99%\ndb,99%,\n").model
    assert [node.doubts for node in model.nodes.values()] == [(NO_DEPENDENCIES,), ()]
    assert not imported(tmp_path, "b.csv", "name,needs\nshop,db\n", into=model).model.nodes["shop"].doubts
    cleared = model.with_nodes([model.nodes["shop"].replace(doubts=())])
    assert read_model([tmp_path / "a.csv"], into=cleared).model == cleared


def test_a_model_file_is_merged_whole_and_with_no_new_doubt():
    path = ROOT / "tests" / "formats" / "version-2.a2thos"
    assert read_model([path], into=Model()).model == model_file.load(path)


def test_groups_nest_and_no_node_is_in_two():
    draft = drafted(model_of([Node("db", kind=PartKind.SITE)], groups=(Group("Mine", ("db",)),)))
    region = draft.add_group("Region")
    zones = [draft.add_group("Zone", region) for _ in range(3)]
    assert zones == ["Zone", "Zone 2", "Zone 3"]
    for zone in zones[1:]:
        for node_id in ("web", "db"):
            draft.put_in_group(node_id, zone)
            draft.suggest_kind(node_id, PartKind.SERVER)
    model = finish(draft).model
    assert model.groups == (Group("Mine", ("db",)), Group("Region"), Group("Zone 2", ("web",), "Region"))
    assert [node.kind for node in model.nodes.values()] == [PartKind.SITE, PartKind.SERVER]
