"""Models as Python data and as networkx graphs."""

import copy
import json
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from a2thos_gui import InputError, from_dict, from_networkx, load, save, to_dict, to_networkx
from a2thos_gui.formats import model_file
from a2thos_gui.model.graph import Gate
from tests.formats.model_file.test_model_file import ALL_FILES


def with_node(**keys):
    return {"nodes": [{"id": "web", **keys}]}


def scramble(data):
    if isinstance(data, dict | list):
        for entry in data.values() if isinstance(data, dict) else data:
            scramble(entry)
        data.clear()


@pytest.mark.parametrize("path", ALL_FILES, ids=lambda path: path.stem)
def test_round_trips_are_exact_and_share_nothing(path):
    model, data = load(path), json.loads(path.read_text(encoding="utf-8"))
    untouched = copy.deepcopy(data)
    made = from_dict(data)
    assert data == untouched
    given = to_dict(made)
    assert given == json.loads(json.dumps(given)) == json.loads(model_file.dumps(model))
    graph = to_networkx(made)
    assert from_networkx(graph) == from_networkx(graph.copy()) == from_dict(given) == model
    scramble([data, given, graph.graph, *graph.nodes.values()])
    assert made == model


def test_numbers_that_a_float_would_round_survive_json_and_a_file(tmp_path):
    long = Decimal("0.99999999999999999991")
    option = {"name": "a", "availability": Fraction(4319, 4320), "price": Decimal("123456789012345.678")}
    data = with_node(target=long, options=[option], downtime_cost=long, terms={"maintenance_allowance": long})
    data["scenarios"] = [{"name": "s", "downtime_cost": {"web": long}, "terms": {"web": {"maintenance_allowance": 1}}}]
    data["functions"] = [{"id": "f", "paths": [{"probability": long, "nodes": ["web"]}]}]
    model = from_dict(data)
    assert model.nodes["web"].options[0].price == option["price"] and model.nodes["web"].target == Fraction(long)
    (tmp_path / "dumped.a2thos").write_text(json.dumps(to_dict(model)))
    assert from_dict(to_dict(model)) == load(tmp_path / "dumped.a2thos") == model


@pytest.mark.parametrize(
    "figure", [0.999, "99.9%", Fraction(999, 1000), Decimal("0.9990"), np.float64(0.999), np.float32(0.999)]
)
def test_a_figure_means_what_was_typed(figure):
    assert from_dict(with_node(availability=figure)).nodes["web"].availability == Fraction(999, 1000)


def test_other_kinds_of_value_are_welcome(tmp_path):
    third = Fraction(1, 3)
    nodes = (
        {"id": np.str_("top"), "gate": Gate.K_OF_N, "k": np.int64(1), "depends_on": np.array(["a", "b"])},
        {"id": "a", "optional": np.True_, "options": ({"name": "x", "availability": 1, "price": np.float32(0.1)},)},
        {"id": "b", "estimate": {"kind": "repairable", "mttf_hours": np.uint8(200), "mttr_hours": third}},
    )
    functions = [{"id": "f", "paths": [{"probability": third, "nodes": ("a",)}] * 3}]
    model = from_dict({"nodes": nodes, "functions": functions, "layout": {"a": np.array([1.5, 2]), "b": (third, 0)}})
    assert model.nodes["a"].options[0].price == Decimal("0.1") and model.nodes["b"].estimate.mttr_hours == 1 / 3
    save(model, tmp_path / "saved.a2thos")
    assert load(tmp_path / "saved.a2thos") == model


ENDLESS = []
ENDLESS.append(ENDLESS)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_node(availability=float("nan")), 'node "web", availability: NaN is not a number'),
        (with_node(availability=Decimal("sNaN")), "NaN is not a number"),
        (with_node(target=np.inf), "Infinity is not a number"),
        (with_node(availability=True), "true is not a figure"),
        (with_node(availability=99.9), 'for a percentage write "99.9%"'),
        (with_node(availability=Fraction(4, 3)), "out of range"),
        (with_node(availability=1j), "of type complex"),
        (with_node(availability=10**5000), "more than 400 digits"),
        (with_node(availability=Decimal("1e999999999")), "more than 400 digits"),
        (with_node(availabilty=0.9), 'did you mean "availability"'),
        (with_node(downtime_cost=Fraction(1, 3)), "1/3, whose decimals never end"),
        (with_node(downtime_cost="1.400"), "expected a number"),
        (with_node(depends_on={"db"}), "of type set, which has no order"),
        (with_node(depends_on="db"), "expected a list"),
        (with_node(depends_on=["web"]), "cycle"),
        (with_node(note=ENDLESS), "contains itself"),
        (with_node(id=7), "node number 1, id: expected text"),
        (with_node(id=b"web"), "of type bytes"),
        (with_node(id="\ud800"), "half of a character"),
        (with_node() | {"layout": {"\ud800": [0, 0]}}, "half of a character"),
        (with_node() | {"layout": {1: [0, 0]}}, "layout: a key must be text"),
        (with_node() | {"version": 3}, "use a newer"),
        (with_node() | {"format": "other"}, "not an A²THOS model"),
        ({"nodes": [{}] * 100_001}, "more than the limit"),
        ({}, '"nodes" is missing'),
        ("shop.a2thos", "use load"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_bad_data_is_named(data, message):
    with pytest.raises(InputError, match=message) as caught:
        from_dict(data)
    assert str(caught.value).encode()


def shop(kind=nx.DiGraph):
    graph = kind([("shop", "web"), ("shop", "db")], period="year")
    graph.add_nodes_from(["db", "web"], availability=0.999)
    return graph


def test_an_edge_runs_to_what_is_needed_and_the_order_is_kept():
    graph = shop()
    model = from_networkx(graph)
    assert (model.nodes["shop"].depends_on, model.period) == (("web", "db"), "year")
    assert from_networkx(shop(nx.MultiDiGraph)) == model
    graph.add_node("shop", id="shop", depends_on=["db", "web"])
    assert list(to_networkx(from_networkx(graph))["shop"]) == ["db", "web"]
    graph.add_edge("shop", "db", weight=1)
    with pytest.warns(UserWarning, match='skipped "weight"'):
        from_networkx(graph)


@pytest.mark.parametrize(
    ("kind", "change", "message"),
    [
        (nx.Graph, len, "undirected"),
        (nx.MultiDiGraph, lambda it: it.add_edge("shop", "db"), 'duplicate dependency "db"'),
        (nx.DiGraph, lambda it: it.add_edge("db", "shop"), "cycle"),
        (nx.DiGraph, lambda it: it.add_edge("db", 1), "must be text"),
        (nx.DiGraph, lambda it: it.add_node("db", id="other"), "not its id"),
        (nx.DiGraph, lambda it: it.add_node("shop", depends_on=["web"]), "does not list what its edges"),
        (nx.DiGraph, lambda it: it.add_node("db", colour="red"), 'node "db": unknown key "colour"'),
        (nx.DiGraph, lambda it: it.add_edge("shop", "db", availability=0.9), "only a node can have"),
        (nx.DiGraph, lambda it: it.graph.update(nodes=[]), "beside its own nodes"),
    ],
)
def test_a_graph_that_is_unclear_is_refused(kind, change, message):
    change(graph := shop(kind))
    with pytest.raises(InputError, match=message):
        from_networkx(graph)
