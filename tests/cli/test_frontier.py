from tests.cli.commands import a2thos
from tests.support import MODELS

THREE_NINES = MODELS / "three-nines.a2thos"


def test_the_points():
    outcome = a2thos("frontier", THREE_NINES, "service", "--json")
    points = outcome.json["points"]
    assert (outcome.status, outcome.err, outcome.json["complete"]) == (0, "", True)
    expected = [(20, 0.998), (35, 0.9985), (55, 0.999), (90, 0.9994), (160, 0.9998)]
    assert [(point["cost"], point["guaranteed"]) for point in points] == expected
    assert points[1]["choices"]["b"] == {"name": "silver", "availability": 0.9995}


def test_the_table_says_what_each_step_buys():
    out = a2thos("frontier", THREE_NINES, "service").out
    assert any(line.split()[:2] == ["35", "99.85%"] and line.endswith("b to silver") for line in out.splitlines())
    assert "The first point that reaches the target of 99.9% costs 55 a month." in out


def test_a_target_beyond_the_last_point_is_out_of_reach():
    status, out, _ = a2thos("frontier", MODELS / "out-of-reach.a2thos", "service")
    assert status == 1
    assert "No point reaches the target of 99.99%." in out


def test_an_unknown_node():
    status, out, err = a2thos("frontier", THREE_NINES, "servise", "--json")
    assert (status, out) == (2, "")
    assert 'three-nines.a2thos: there is no node "servise"; did you mean "service"?' in err
