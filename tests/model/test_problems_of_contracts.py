import random
from fractions import Fraction

import pytest

from a2thos_gui.model.figures import todays_terms
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.model.problems import ProblemKind, cautions, model_problems
from a2thos_gui.model.terms import Terms
from tests.support import model_from

OFFICE, SUNDAY = ["Mon-Fri 08:00-18:00"], ["Sun 02:00-06:00"]


def part(name, **keys):
    return {"id": name, "availability": 0.99} | keys


def found(*nodes, **settings):
    model = model_from({"version": 2, "nodes": list(nodes), **settings})
    return [(it.kind, it.node_id, it.message) for it in model_problems(model)]


def test_only_the_services_that_are_needed_in_uncovered_hours_are_named():
    [(kind, node_id, message)] = found(
        {"id": "shop", "depends_on": ["line"], "target": 0.9},
        {"id": "desk", "depends_on": ["line"], "target": 0.9, "service_hours": ["Mon-Fri 09:00-17:00"]},
        part("line", terms={"covered_hours": OFFICE}),
    )
    assert (kind, node_id) == (ProblemKind.UNCOVERED, "line")
    assert message == "Its SLA covers only Mon-Fri 08:00-18:00, but shop needs it in other hours too."


def test_spares_share_a_window_through_what_each_needs_but_not_through_what_both_need():
    pair = {"id": "pair", "gate": "or", "depends_on": ["a", "b"]}
    racks = part("r1", terms={"maintenance_windows": SUNDAY}), part("r2", terms={"maintenance_windows": ["Sun 4-8"]})
    [(kind, node_id, message)] = found(pair, part("a", depends_on=["r1"]), part("b", depends_on=["r2"]), *racks)
    assert (kind, node_id) == (ProblemKind.WINDOW, "pair")
    assert message.startswith("a and b share a maintenance window, Sun 04:00-06:00, so it is down then.")
    assert "It is in the terms of r1 and r2." in message
    assert found(pair, part("a", depends_on=["r1"]), part("b", depends_on=["r1"]), racks[0]) == []
    by_day = pair | {"service_hours": OFFICE}
    assert found(by_day, part("a", depends_on=["r1"]), part("b", depends_on=["r2"]), *racks) == []


def test_terms_that_can_never_hold_are_named():
    level = {"name": "Gold", "availability": 0.99, "price": 1}
    terms, other = {"maintenance_allowance": 4}, {"maintenance_allowance": 1}
    problems = found(
        {"id": "gate", "depends_on": ["overridden", "plain"], "terms": terms},
        {"id": "overridden", "options": [level | {"terms": other}], "terms": terms},
        {"id": "plain", "options": [level], "terms": terms},
    )
    assert [it[:2] for it in problems] == [(ProblemKind.IDLE_TERMS, "gate"), (ProblemKind.IDLE_TERMS, "overridden")]


def test_a_left_out_node_lapses_its_joint_sla_and_strands_a_service_but_wants_no_figure():
    problems = found(
        {"id": "safe", "gate": "or", "depends_on": ["a", "region"], "target": 0.9},
        {"id": "stranded", "depends_on": ["region"], "target": 0.9},
        {"id": "region", "depends_on": ["b", "bare"], "left_out": True},
        part("a"),
        part("b"),
        {"id": "bare"},
        joint_slas=[{"name": "Zones", "parts": ["a", "b"], "availability": 0.9999}],
    )
    assert problems == [
        (ProblemKind.LEFT_OUT, "stranded", "It is always down for want of region, which is left out."),
        (ProblemKind.LAPSED, "b", 'It is left out, so the joint SLA "Zones" has lapsed and promises nothing.'),
    ]


def test_a_joint_sla_that_is_left_out_whole_is_no_problem():
    region = {"id": "region", "gate": "or", "depends_on": ["b", "c"], "left_out": True}
    top = {"id": "top", "gate": "or", "depends_on": ["a", "region"], "target": 0.9}
    zones = {"name": "Zones", "parts": ["b", "c"], "availability": 0.9999}
    assert found(top, region, part("a"), part("b"), part("c"), joint_slas=[zones]) == []


def test_each_doubt_is_a_problem():
    problems = found(part("a", doubts=["Which gate?"]), doubts=["Which currency?"])
    assert problems == [(ProblemKind.DOUBT, None, "Which currency?"), (ProblemKind.DOUBT, "a", "Which gate?")]


@pytest.mark.parametrize("seed", range(40))
def test_on_trees_the_findings_agree_with_trying_every_day(seed):
    rng, days = random.Random(seed), ["Mon", "Tue", "Wed"]
    nodes = [
        Node(f"p{it}", availability=Fraction(1), terms=Terms((), tuple(rng.sample(days, rng.randint(0, 2)))))
        for it in range(12)
    ]
    tops = [node.id for node in nodes]
    while len(tops) > 1:
        below = [tops.pop(rng.randrange(len(tops))) for _ in range(min(len(tops), rng.randint(2, 5)))]
        nodes.append(Node(f"g{len(nodes)}", Gate.K_OF_N, rng.randint(1, len(below)), tuple(below)))
        tops.append(nodes[-1].id)
    model, expected = model_of(nodes), {}
    for day in days:
        down = model.down_with(it.id for it in nodes if day in todays_terms(model, it).maintenance_windows)
        for gate in nodes:
            if gate.needed < len(gate.depends_on) and len(down.intersection(gate.depends_on)) > 1:
                expected[gate.id] = expected.get(gate.id, False) or gate.id in down
    assert {it.node_id: "is down then" in it.message for it in cautions(model)} == expected
