import random
from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.model.edits.twin import add_twin, needed_only_by
from a2thos_gui.model.graph import Gate, Node, describe_gate, model_of
from a2thos_gui.model.groups import Group
from a2thos_gui.model.rules import check
from a2thos_gui.model.usage import Function, FunctionPath
from tests.model.edits.test_structure import failures, random_graph
from tests.support import known_model

EXAMPLE = known_model("running-example")
SHOP = model_of(
    [
        Node("shop", depends_on=("region", "dns"), target=Fraction("0.99")),
        Node("region", depends_on=("tier", "db", "dns")),
        Node("tier", Gate.K_OF_N, 2, ("app1", "app2", "app3")),
        *(Node(name, availability=Fraction("0.99")) for name in ("db", "dns", "app1", "app2", "app3")),
    ]
)


@pytest.mark.parametrize("seed", range(40))
def test_a_twin_fails_as_the_original_does_and_covers_all_that_it_has_copies_of(seed):
    rng = random.Random(seed)
    model = random_graph(rng)
    original = rng.choice(list(model.nodes))
    after, new_ids = add_twin(model, original, "pair")
    check(after)
    others = model.nodes.keys() - new_ids.keys()
    for failed in failures(model.nodes):
        before = model.down_with(failed)
        alike = after.down_with(failed | {new_ids[name] for name in failed & new_ids.keys()})
        assert (new_ids[original] in alike) == (original in before)
        assert after.down_with(failed) & others <= before
        if failed <= new_ids.keys() and not model.down_with(()):
            assert not after.down_with(failed) & others


def test_a_region_is_copied_with_what_only_it_needs():
    groups = Group("cloud", ("dns",)), Group("West", tuple(needed_only_by(SHOP, "region")), "cloud")
    after, new_ids = add_twin(SHOP.replace(groups=groups), "region", "pair")
    assert new_ids.keys() == {"region", "tier", "db", "app1", "app2", "app3"}
    assert after.nodes["region 2"].depends_on == ("tier 2", "db 2", "dns")
    assert (after.nodes["shop"].depends_on, after.nodes["pair"].depends_on) == (("pair", "dns"), ("region", "region 2"))
    assert (after.groups[2].name, after.groups[2].parent, {*after.groups[2].nodes}) == (
        "West 2",
        "cloud",
        {*new_ids.values()},
    )


def test_a_service_underneath_is_shared():
    model = SHOP.with_nodes([SHOP.nodes["tier"].replace(target=Fraction("0.9"))])
    assert needed_only_by(model, "region") == {"region", "db"}


def test_under_a_quorum_it_makes_2_of_4():
    after, _ = add_twin(SHOP, "app2", "unused")
    assert (describe_gate(after.nodes["tier"]), "unused" in after.nodes) == ("needs 2 of 4", False)


def test_a_twin_joins_the_or_that_is_there():
    after, _ = add_twin(EXAMPLE, "Srv4", "unused")
    assert after.nodes["OR3"].depends_on == ("Srv4", "Srv5", "Srv6")
    assert after.nodes["Srv6"].catalogue == "unix"
    assert "unused" not in after.nodes


def test_the_new_gate_does_not_take_the_name_of_a_copy():
    after, new_ids = add_twin(EXAMPLE, "OR3", "OR1")
    assert (new_ids["OR3"], after.nodes["OR5"].depends_on) == ("OR4", ("OR3", "OR4"))


def test_a_function_that_used_the_original_uses_the_pair():
    model = EXAMPLE.replace(functions=(Function("Pay", (FunctionPath(Decimal(1), ("Srv4", "FW1")),)),))
    assert add_twin(model, "Srv4", "pair").model.functions[0].paths[0].nodes == ("pair", "FW1")


def test_a_twin_is_not_tied_to_the_bundle_of_the_original():
    model = known_model("bundle")
    bundle = model.bundles[0]
    node = model.nodes[next(iter(bundle.availability))].replace(pinned=bundle.name, contract=bundle.name)
    after, new_ids = add_twin(model.with_nodes([node]), node.id, "pair")
    check(after)
    assert (after.nodes[new_ids[node.id]].pinned, after.nodes[new_ids[node.id]].contract) == (None, None)
