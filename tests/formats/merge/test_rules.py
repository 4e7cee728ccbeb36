from fractions import Fraction

import pytest

from a2thos_gui.formats import model_file
from a2thos_gui.formats.importing.options import ImportOptions
from a2thos_gui.formats.merge.rules import MODEL_RULES, NODE_RULES, MergeRule, NodeRule
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Model, Node, Scenario, model_of


def test_every_field_has_a_rule():
    assert set(NODE_RULES) == set(Node.__struct_fields__)
    assert set(MODEL_RULES) == set(Model.__struct_fields__)


def test_no_field_has_a_rule_that_the_merge_would_pass_over():
    def having(rules, *wanted):
        return {name for name, rule in rules.items() if rule in wanted}

    node_rules = {name: rule.merge for name, rule in NODE_RULES.items()}
    coded = {"id", "gate", "k", "depends_on", "per", "catalogue", "options"}
    assert having(node_rules, MergeRule.SPECIAL, MergeRule.UNION) == coded
    coded = {"nodes", "period", "catalogues", "bundles", "groups", "layout"}
    general = MergeRule.MODEL_WINS, MergeRule.FILE_WINS, MergeRule.UNION, MergeRule.ADD_UP
    assert set(MODEL_RULES) - having(MODEL_RULES, *general) == coded


def merged(tmp_path, ours, theirs, **options):
    model_file.save(theirs, tmp_path / "theirs.a2thos")
    return read_model([tmp_path / "theirs.a2thos"], ImportOptions(**options), into=ours)


@pytest.mark.parametrize(
    ("rule", "by_default", "on_request", "differences"),
    [
        (MergeRule.MODEL_WINS, "ours", "ours", 0),
        (MergeRule.FILE_WINS, "theirs", "theirs", 0),
        (MergeRule.USER_DECIDES, "ours", "theirs", 1),
        (MergeRule.FIGURE, "ours", "theirs", 1),
        (MergeRule.WITH_FIGURE, "ours", "ours", 0),
    ],
)
def test_a_fields_line_is_all_that_decides_its_merge(tmp_path, monkeypatch, rule, by_default, on_request, differences):
    monkeypatch.setitem(NODE_RULES, "note", NodeRule(rule))
    ours, theirs = (model_of([Node("a", availability=Fraction("0.9"), note=it)]) for it in ("ours", "theirs"))
    result = merged(tmp_path, ours, theirs)
    assert (result.model.nodes["a"].note, result.differing_figures) == (by_default, differences)
    assert merged(tmp_path, ours, theirs, replace_figures=True).model.nodes["a"].note == on_request
    assert merged(tmp_path, model_of([Node("a")]), theirs).model == theirs


def test_the_models_settings_stay_and_its_lists_grow(tmp_path):
    ours = model_of([Node("a")], name="ours", scenarios=(Scenario("one"), Scenario("two")))
    theirs = model_of([Node("a")], name="theirs", note="new", scenarios=(Scenario("two", "new"), Scenario("three")))
    expected = ours.replace(note="new", scenarios=(Scenario("one"), *theirs.scenarios))
    assert merged(tmp_path, ours, theirs).model == expected
