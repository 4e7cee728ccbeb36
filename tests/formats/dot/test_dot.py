import random
from fractions import Fraction

import pygraphviz
import pytest
from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.formats.dot.grammar import parse
from a2thos_gui.formats.exporting import write_model
from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.options import ImportOptions
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Gate, Node, PartKind, model_of
from a2thos_gui.model.groups import Group
from tests.formats.importing_support import SAMPLES, imported, needs, warned
from tests.support import ROOT, public_file

INPUTS = ROOT / "tests" / "inputs" / "drawings"


def random_statements(chance, depth=0):
    def end():
        if depth < 2 and chance.random() < 0.25:
            start = chance.choice(["", "subgraph ", f"subgraph s{chance.getrandbits(40)} "])
            return f"{start}{{ {random_statements(chance, depth + 1)} }}"
        names = ["a", "B_1", "-1.5", '"x y"', '"q\\"r"', '"l" + "m"', "é", '"node"', "c:port:n", '"lo\\\nng"', "d, e"]
        return chance.choice(names)

    statements = []
    for _ in range(chance.randint(0, 4)):
        attributes = chance.choice(["", " [dir=back]", ' [color="a;b", dir=both][w=1]'])
        other = chance.choice(["rankdir=LR", "EDGE [dir=none]", "/* a -> z */ node [a=b]", "graph [x=<<b>y</b>>]"])
        statements.append(
            chance.choice([other, *[" -> ".join(end() for _ in range(chance.randint(2, 3))) + attributes] * 2])
        )
    return chance.choice(["; ", " // z\n", "\n"]).join(statements)


def test_the_grammar_agrees_with_graphviz():
    for seed in range(300):
        text = f"{'strict ' * (seed % 2)}digraph {{\n{random_statements(random.Random(seed))}\n}}"
        theirs = pygraphviz.AGraph(string=text)
        (ours,) = parse(text, Draft())
        assert set(ours.nodes) == set(map(str, theirs.nodes())), text
        edges = sorted((str(edge[0]), str(edge[1]), edge.attr["dir"] or "") for edge in theirs.edges())
        assert sorted((it.tail, it.head, it.attributes.get("dir", "")) for it in ours.edges) == edges, text


def test_attributes_and_arrows_as_they_are_drawn():
    result = read_model([SAMPLES / "network.dot"])
    nodes = result.model.nodes
    assert needs(result.model) == {"portal": ["café wifi", "uplinks"], "uplinks": ["fibre", "radio"]}
    assert (nodes["uplinks"].gate, nodes["uplinks"].availability, nodes["radio"].availability) == (Gate.OR, UNSET, None)
    assert (nodes["portal"].target, nodes["fibre"].availability) == (Fraction("0.99"), Fraction("0.999"))
    assert nodes["fibre"].note == "Fibre east"
    assert warned(result, "invisible", '"fibre" → "radio"')


def test_labels_name_the_nodes_only_where_the_ids_are_generated(tmp_path):
    for first, second, expected in (("n1", "n2", {"Web": ["Main DB"]}), ("web", "db", {"web": ["db"]})):
        text = f'digraph {{ {first} [label=Web]; {second} [label="Main\\nDB"]; {first} -> {second} }}'
        assert needs(imported(tmp_path, "g.dot", text).model) == expected


def test_a_long_chain_and_a_second_graph_are_read_whole(tmp_path):
    text = f"digraph {{ {' -> '.join(f'x{i}' for i in range(10_000))} }} graph {{ x0 -- y }}"
    result = imported(tmp_path, "g.gv", text)
    assert len(result.model.nodes) == 10_001
    assert warned(result, "no arrowhead")


def test_terraforms_helpers_are_contracted():
    path = public_file("imports", "terraform-graph.dot")
    result = read_model([path])
    below = ["aws_key_pair.key", "data.aws_ami.ubuntu"]
    assert needs(result.model) == {
        "aws_instance.clients": below,
        "aws_instance.servers": below,
        "local_file.ansible_inventory": ["aws_instance.clients", "aws_instance.servers"],
    }
    assert (len(result.model.nodes), "23 arrows" in result.read[0]) == (5, True)
    assert "aws_key_pair.key" in needs(read_model([path], ImportOptions(reverse=True)).model)


def test_terraform_dependencies_run_through_modules(tmp_path):
    steps = ["aws_lb.front (expand)", "module.app.output.id (expand)", "module.app.aws_instance.web (expand)"]
    steps += ["module.app.var.net (expand)", "module.app (expand)", 'aws_vpc.main[\\"a.b\\"]']
    text = "digraph { " + " -> ".join(f'"[root] {step}"' for step in steps) + " }"
    assert needs(imported(tmp_path, "g.dot", text).model) == {
        "aws_lb.front": ["module.app.aws_instance.web"],
        "module.app.aws_instance.web": ['aws_vpc.main["a.b"]'],
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph {\n a -> ;\n}", 'line 2: broken DOT: expected a node after the arrow, but found ";"'),
        ("digraph { web-1 -> db }", "put quotes"),
        ("digraph { 1a -> db }", "put quotes"),
        ('digraph { "a -> b }', "never closed"),
        ("digraph { a -- b }", "joins nodes with ->"),
        ("digraph { a -> b", "the end of the file"),
        ("digraph { a [availability=high] }", 'node "a": "high" is not a figure'),
        ("digraph " + "{" * 10_000, "nested more than"),
        (
            "digraph { {%s} -> {%s} }" % (2 * (" ".join(f"n{i}" for i in range(1500)),)),
            "more dependencies than the limit",
        ),
    ],
    ids=lambda text: text[:30],
)
def test_faults(tmp_path, text, message):
    with pytest.raises(InputError) as refusal:
        imported(tmp_path, "g.dot", text)
    assert message in str(refusal.value)


def test_a_misspelt_figure_does_not_leave_a_gate_that_cannot_fail(tmp_path):
    model = imported(tmp_path, "g.dot", 'digraph { a -> b; a [gate=and, availabilty="90%"] }').model
    assert model.nodes["a"].availability == Fraction("0.9")


def test_an_edge_to_a_cluster_means_all_in_it(tmp_path):
    result = imported(tmp_path, "g.dot", "digraph { subgraph cluster_db { d1; d2 } a -> d1 [lhead=cluster_db] }")
    assert needs(result.model) == {"a": ["d1", "d2"]}


def test_old_terraforms_numbered_instances_are_resources(tmp_path):
    text = 'digraph { "[root] aws_elb.lb" -> "[root] aws_instance.web.0" -> "[root] var.size" }'
    assert needs(imported(tmp_path, "g.dot", text).model) == {"aws_elb.lb": ["aws_instance.web.0"]}


@pytest.mark.parametrize(
    ("body", "parts"),
    [
        ('top -> {"db 1" "db  1"}', ["db  1", "db 1"]),
        ("n1 [label=top]; n2 [label=db]; n3 [label=db]; n1 -> {n2 n3}", ["n2", "n3"]),
    ],
)
def test_two_nodes_that_look_alike_stay_two(tmp_path, body, parts):
    assert list(needs(imported(tmp_path, "g.dot", f"digraph {{ {body} }}").model).values()) == [parts]


def test_a_strict_graph_has_one_edge_for_each_pair():
    result = read_model([INPUTS / "strict.dot"])
    assert needs(result.model) == {"d": ["c"]}
    assert warned(result, "invisible", '"a" → "b"')


def test_an_arrow_points_where_its_head_is_drawn():
    model = read_model([INPUTS / "arrowtail.dot"]).model
    assert needs(model) == {"app": ["db"], "x": ["y"], "p&q": ["r"]}
    assert '"x" → "y"' in model.doubts[0]


def test_terraforms_arrows_are_only_build_order():
    model = read_model([INPUTS / "terraform-build-order.dot", INPUTS / "terraform-build-order.csv"]).model
    assert "order in which things are built" in model.doubts[0]
    assert not read_model([SAMPLES / "network.dot"]).model.doubts


def test_groups_and_kinds_go_out_and_come_back(tmp_path):
    nodes = [Node(name, availability=Fraction("0.9"), kind=PartKind.SITE) for name in "abc"]
    groups = (Group('R&amp;D "1"', ("a",)), Group("outer"), Group("inner\\n", ("b", "c"), "outer", collapsed=True))
    assert write_model(model_of(nodes, groups=groups), tmp_path / "m.dot") == []
    model = read_model([tmp_path / "m.dot"]).model
    assert (model.groups, list(model.nodes.values())) == (groups, nodes)
    assert len(pygraphviz.AGraph(tmp_path / "m.dot").subgraphs()) == 2


def test_an_export_says_that_it_rounds_a_very_long_figure(tmp_path):
    model = model_of([Node("a", availability=1 - Fraction(1, 3) ** 300)])
    (warning,) = write_model(model, tmp_path / "m.dot")
    assert "rounded down" in warning
