import random
from itertools import combinations

import pytest

from a2thos_gui.errors import CycleError, InputError
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.edits import structure
from a2thos_gui.model.edits.structure import NodeTemplate
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.model.rules import check
from tests.support import known_model

EXAMPLE = known_model("running-example")


def random_graph(rng, size=7):
    nodes = []
    for index in range(size):
        needs = tuple(node.id for node in rng.sample(nodes, rng.randint(0, min(3, index))))
        gate = rng.choice(list(Gate)) if needs else Gate.AND
        nodes.append(Node(f"n{index}", gate, rng.randint(1, len(needs)) if gate is Gate.K_OF_N else None, needs))
    return model_of(nodes)


def failures(node_ids):
    return (set(failed) for count in range(len(node_ids) + 1) for failed in combinations(node_ids, count))


def test_a_cycle_is_refused_with_its_shortest_path():
    with pytest.raises(CycleError) as refusal:
        structure.connect(EXAMPLE, ("Srv3", "Service1"))
    assert refusal.value.cycle == ("Srv3", "Service1", "OR1", "App2")
    with pytest.raises(CycleError, match="FW1 → FW1"):
        structure.connect(EXAMPLE, ("FW1", "FW1"))


def test_a_second_equal_edge_is_refused():
    with pytest.raises(InputError, match='already depends on "FW1"'):
        structure.connect(EXAMPLE, ("Service1", "FW1"))


@pytest.mark.parametrize("seed", range(10))
def test_the_possible_ends_are_those_that_connect_accepts(seed):
    model = random_graph(random.Random(seed))

    def accepted(edge):
        try:
            check(structure.connect(model, edge))
        except InputError:
            return False
        return True

    for one in model.nodes:
        downwards, upwards = (structure.possible_ends(model, one, as_dependant=way) for way in (True, False))
        assert downwards == {other for other in model.nodes if accepted((one, other))}
        assert upwards == {other for other in model.nodes if accepted((other, one))}


def test_an_edge_can_be_turned_round_its_dependency():
    after = structure.rewire(EXAMPLE, ("App1", "Srv1"), ("App2", "Srv1"))
    assert after.nodes["App1"].depends_on == ("OR2",)
    assert after.nodes["App2"].depends_on == ("Srv3", "Srv1")


def test_a_new_part_promises_nothing_even_once_it_has_a_dependency():
    model = structure.connect(structure.add_node(EXAMPLE, NodeTemplate.PART.node("new")), ("new", "FW1"))
    assert own_figures(model)["new"].missing


def test_a_quorum_keeps_its_k_when_it_loses_a_dependency():
    model = model_of([Node("a"), Node("b"), Node("q", Gate.K_OF_N, 2, ("a", "b"))])
    quorum = structure.disconnect(model, ("q", "a")).nodes["q"]
    assert (quorum.k, quorum.unfinished) == (2, True)


@pytest.mark.parametrize("seed", range(30))
def test_inserting_a_gate_on_an_edge_changes_no_meaning(seed):
    rng = random.Random(seed)
    model = random_graph(rng)
    edge = rng.choice([(node.id, name) for node in model.nodes.values() for name in node.depends_on])
    after = structure.insert_on_edge(structure.add_node(model, Node("new")), "new", edge)
    assert "new" in after.nodes[edge[0]].depends_on
    for failed in failures(list(model.nodes)):
        assert after.down_with(failed) - {"new"} == model.down_with(failed)


def test_a_node_just_drawn_joins_the_gate_for_all_who_needed_the_other():
    model = structure.add_node(EXAMPLE, NodeTemplate.PART.node("FW2"))
    after = structure.put_under(model, ["FW1", "FW2"], NodeTemplate.OR.node("pair"))
    assert after.nodes["Service1"].depends_on == ("pair", "OR1")
    assert after.nodes["Service2"].depends_on == ("pair", "App3")


def test_a_node_that_needs_only_some_of_them_is_left_alone():
    after = structure.put_under(EXAMPLE, ["App1", "App2"], NodeTemplate.AND.node("both"))
    assert after.nodes["OR1"].depends_on == ("both",)
    assert after.nodes["App3"] is EXAMPLE.nodes["App3"]


@pytest.mark.parametrize("seed", range(100))
def test_grouping_makes_no_cycle_and_keeps_every_k(seed):
    rng = random.Random(seed)
    model = random_graph(rng)
    after = structure.put_under(model, rng.sample(list(model.nodes), rng.randint(2, 3)), NodeTemplate.OR.node("gate"))
    check(after)
    assert all(after.nodes[node.id].k == node.k for node in model.nodes.values())
