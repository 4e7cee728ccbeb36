import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.model.edits.fragments import fragment_of, paste
from a2thos_gui.model.edits.groups import add_group, move_into, rename_group, ungroup
from a2thos_gui.model.groups import Group, GroupTree
from a2thos_gui.model.rules import check
from tests.support import known_model

RACK, SITE = Group("rack", ("Srv4", "Srv5"), "site"), Group("site", ("Srv3", "OR3"))
MODEL = known_model("running-example").replace(groups=(SITE, RACK))


def test_a_new_group_lies_in_the_group_that_held_all_its_members():
    assert add_group(MODEL, "new", ["Srv3", "Srv4"]).groups[-1] == Group("new", ("Srv3", "Srv4"), "site")
    assert add_group(MODEL, "new", ["Srv3", "FW1"]).groups[-1].parent is None


def test_a_group_that_is_taken_whole_is_nested():
    after = add_group(MODEL, "new", ["Srv4", "Srv5", "OR3"], ["rack"])
    assert after.groups == (Group("site", ("Srv3",)), RACK.replace(parent="new"), Group("new", ("OR3",), "site"))


def test_a_group_goes_with_its_last_member():
    assert move_into(MODEL, None, ["Srv4", "Srv5"]).groups == (SITE,)


def test_ungrouping_hands_the_contents_outwards():
    assert ungroup(MODEL, ["site"]).groups == (RACK.replace(parent=None),)
    assert ungroup(MODEL, ["rack"]).groups == (Group("site", ("Srv3", "OR3", "Srv4", "Srv5")),)
    assert ungroup(MODEL, ["rack", "site"]).groups == ()


def test_what_is_refused():
    with pytest.raises(InputError, match="inside itself"):
        move_into(MODEL, "rack", [], ["site"])
    with pytest.raises(InputError, match='already called "rack"'):
        rename_group(MODEL, "site", "rack")


def test_a_renamed_group_keeps_those_inside_it():
    assert rename_group(MODEL, "site", "Oslo").groups == (SITE.replace(name="Oslo"), RACK.replace(parent="Oslo"))


def test_the_outermost_groups_that_a_selection_covers():
    tree = GroupTree(MODEL.groups)
    assert tree.covered_by(["Srv4", "Srv5", "Srv3"]) == ["rack"]
    assert tree.covered_by(MODEL.nodes) == ["site"]
    assert tree.covered_by(["Srv4", "Srv3", "OR3"]) == []


def test_pasted_groups_get_new_names_and_keep_their_nesting():
    pasted = paste(MODEL, fragment_of(MODEL, GroupTree(MODEL.groups).members("site"), ["site"]))
    check(pasted.model)
    assert pasted.groups == ["site 2"]
    assert pasted.model.groups[-1] == Group("rack 2", (pasted.new_ids["Srv4"], pasted.new_ids["Srv5"]), "site 2")
