import shutil

import pytest

from tests.cli.commands import EXAMPLE, a2thos
from tests.cli.test_analyse import NODE_KEYS
from tests.support import ANSWERS, MODELS

OUT_OF_REACH = MODELS / "out-of-reach.a2thos"


@pytest.mark.parametrize("name", [name for name, answer in ANSWERS.items() if "optimise" in answer])
def test_known_answers(name):
    outcome, answer = a2thos("optimise", MODELS / f"{name}.a2thos", "--json"), ANSWERS[name]["optimise"]
    assert (outcome.json["status"], outcome.json["cost"]) == (answer["status"], answer.get("cost"))
    assert outcome.status == (answer["status"] == "infeasible")
    assert all(node["met"] for node in outcome.json["nodes"].values())


def test_the_keys():
    outcome = a2thos("optimize", EXAMPLE, "--json")
    assert list(outcome.json) == [
        "status",
        "cost",
        "lower_bound",
        "choices",
        "nodes",
        "left_out",
        "downtime_cost",
        "total_cost",
        "spares",
    ]
    assert '"cost": 5800,\n  "lower_bound": 5800,' in outcome.out
    assert outcome.json["choices"]["Srv3"] == {"name": "gold", "availability": 0.998}
    service = outcome.json["nodes"]["Service2"]
    assert list(service) == NODE_KEYS
    assert service["guaranteed"] == service["target"] == 0.983
    assert service["expected"] > 0.983


def test_the_tables():
    lines = [" ".join(line.split()) for line in a2thos("optimise", EXAMPLE).out.splitlines()]
    assert "All prices 5 – 5,800" in lines
    assert any(line.startswith("Srv3 bronze, 99% gold, 99.8% ") for line in lines)
    assert "All prices 5,800 +700" in lines
    assert "That is 700 EUR more than today's contracts." in lines


def test_the_output_meets_its_targets_and_may_update_the_model_itself(tmp_path):
    path = shutil.copy(EXAMPLE, tmp_path)
    assert a2thos("optimise", path, "--output", path).status == 0
    assert a2thos("analyse", path).status == 0
    assert "nothing needs to change" in a2thos("optimise", path).out


def test_out_of_reach_says_why_and_writes_nothing(tmp_path):
    status, out, err = a2thos("optimise", OUT_OF_REACH, "--output", tmp_path / "out.a2thos")
    assert status == 1
    assert "service cannot reach 99.99% on the guarantee: the best on offer is 99.98%" in out
    assert "Most in the way is a, which is at the best level on offer." in out
    assert "b is at the best level on offer" in a2thos("optimise", OUT_OF_REACH, "--details").out
    assert "was not written" in err
    assert not list(tmp_path.iterdir())
    reasons = a2thos("optimise", OUT_OF_REACH, "--json").json["out_of_reach"]["service"]
    assert (reasons["best"], sorted(reasons["obstacles"])) == (0.9998, ["a", "b"])


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ("absent/out.a2thos", "there is no folder"),
        (".", "it is a folder"),
        ("out.xlsx", "a2thos convert"),
        ("in.yml", "input"),
    ],
)
def test_a_bad_output_is_refused_before_the_input_is_read(tmp_path, output, message):
    source = tmp_path / "in.yml"
    source.write_text("not a model")
    status, out, err = a2thos("optimise", source, "--output", tmp_path / output)
    assert (status, out, source.read_text()) == (2, "", "not a model")
    assert message in err


def test_money_that_adds_nothing_is_named():
    out = a2thos("optimise", MODELS / "web-platform.a2thos").out
    spares = a2thos("optimise", MODELS / "web-platform.a2thos", "--json").json["spares"]
    (region,) = spares["surplus"]
    assert f"910 of the 5,290 EUR a month goes to {region}, which adds nothing to the guarantee." in out
    idle = spares["each"][region]
    assert (spares["saving"], spares["complete"], idle["worth"], idle["cost"]) == (910, True, "idle", 910)
    assert idle["with"]["Web shop"]["guaranteed"] == idle["without"]["Web shop"]["guaranteed"] == 0.99951


def test_a_guarantee_that_no_target_holds_up_is_said_to_fall():
    out = a2thos("optimise", MODELS / "version-2" / "how-many.a2thos").out
    assert "The change lowers the guarantee of api from 97.5% to 97.333%. No target rests on it." in out
