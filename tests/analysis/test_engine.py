import random
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from itertools import count

import pytest
from msgspec import UNSET

from a2thos_gui.analysis import engine, incremental
from a2thos_gui.analysis.engine import Analyser, analyse
from a2thos_gui.analysis.guarantee import column_generation
from a2thos_gui.analysis.result import Verdict
from a2thos_gui.errors import InputError
from a2thos_gui.model.estimate import Repairable
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.periods.frames import Frame
from a2thos_gui.runtime.control import Control
from tests.analysis.samples import USUAL, Truth, chain, gate, part, random_model, stopping_after
from tests.support import ANSWERS, MODELS, known_model, seeded_model


def assert_worst_case_holds(result, truth):
    spent = Counter()
    for outage in result.worst_case:
        assert frozenset(outage.down) in truth.cuts
        assert outage.share > 0
        spent.update(dict.fromkeys(outage.down, outage.share))
    assert all(time <= 1 - truth.figures[name] for name, time in spent.items())
    total = sum(outage.share for outage in result.worst_case)
    assert total == 1 - result.at_most
    assert result.contributions == {name: time / total for name, time in spent.items()}


@pytest.mark.parametrize("name", [name for name, answer in ANSWERS.items() if "analyse" in answer])
def test_known_answers(name):
    results = analyse(known_model(name)).nodes
    answers = ANSWERS[name]["analyse"]["nodes"]
    assert results.keys() == answers.keys()
    for node_id, answer in answers.items():
        result = results[node_id]
        assert result.exact
        assert (float(result.guaranteed), result.met) == (answer["guaranteed"], answer["met"])
        assert result.expected_unavailability == pytest.approx(answer["expected_unavailability"], rel=1e-5, abs=0)


@pytest.mark.parametrize("batch", range(8))
def test_every_node_agrees_with_brute_force(batch):
    for seed in range(batch * 25, batch * 25 + 25):
        model = random_model(seed)
        for node_id, result in analyse(model, model.nodes).nodes.items():
            truth = Truth(model, node_id)
            assert (result.guaranteed, result.exact) == (truth.guaranteed(), True), (seed, node_id)
            assert result.expected_unavailability == pytest.approx(truth.unavailability(), rel=1e-9, abs=0)
            assert_worst_case_holds(result, truth)
            missing = tuple(name for name in truth.parts if model.nodes[name].availability is None)
            assert (result.missing_figures, result.rests_on_missing) == (missing, bool(missing))


def edited(model, rng):
    node = rng.choice(list(model.nodes.values()))
    others = sorted(model.nodes.keys() - model.above([node.id]))
    match rng.randrange(5):
        case 0 if others:
            below = rng.sample(others, rng.randint(1, min(3, len(others))))
            return model.with_nodes([gate(node.id, rng.randint(1, len(below)), *below, availability=node.availability)])
        case 1 if node.depends_on:
            return model.with_nodes([node.replace(k=rng.randint(1, len(node.depends_on) + 1))])
        case 2 if not model.dependants[node.id] and others:
            return model_of(other for other in model.nodes.values() if other is not node)
        case 3:
            name = f"new{rng.randrange(10**6)}"
            return model.with_nodes([gate(name, 1, node.id, *rng.sample(others, min(1, len(others))))])
    return model.with_nodes([node.replace(availability=rng.choice([*USUAL, None, UNSET]))])


@pytest.mark.parametrize("seed", range(10))
def test_kept_work_never_changes_an_answer(seed):
    rng, analyser, history = random.Random(seed), Analyser(), [random_model(seed, 12, 16)]
    for _ in range(60):
        model = rng.choice(history) if rng.random() < 0.2 else edited(history[-1], rng)
        history.append(model)
        if rng.random() < 0.3:
            analyser.analyse(model, model.nodes, control=stopping_after(rng.randrange(150)))
        nodes = rng.choice([None, model.nodes, rng.sample(sorted(model.nodes), 3)])
        kept, fresh = analyser.analyse(model, nodes), analyse(model, nodes)
        assert list(kept.nodes) == list(fresh.nodes)
        for result, truth in zip(kept.nodes.values(), fresh.nodes.values(), strict=True):
            assert (result.guaranteed, result.exact) == (truth.guaranteed, True)
            assert result.expected_unavailability == pytest.approx(truth.expected_unavailability, rel=1e-9, abs=0)


def test_an_edit_solves_only_the_cores_above_it(monkeypatch):
    model, analyser = seeded_model("estate", 250), Analyser()
    solved, pack = [], column_generation.pack
    monkeypatch.setattr(column_generation, "pack", lambda *given, **more: solved.append(1) or pack(*given, **more))
    analyser.analyse(model, model.nodes)
    assert len(solved) > 20
    solved.clear()
    node = [node for node in model.nodes.values() if node.id.startswith("instance")][-1]
    changed = model.with_nodes([node.replace(availability=Fraction("0.9"))])
    analyser.analyse(changed, changed.nodes)
    assert len(solved) <= len(model.above([node.id]))


@pytest.mark.parametrize("seed", range(30))
def test_stopped_at_any_point_the_answer_is_safe(seed):
    model = random_model(seed)
    truths = {node_id: Truth(model, node_id) for node_id in ("g7", "g8")}
    guarantees = {node_id: truth.guaranteed() for node_id, truth in truths.items()}
    for checks in count():
        analysis = analyse(model, truths, control=stopping_after(checks))
        for node_id, result in analysis.nodes.items():
            assert result.guaranteed <= guarantees[node_id] <= result.at_most
            assert not result.exact or result.guaranteed == guarantees[node_id]
            assert result.exact or "may be higher" in analysis.notes[0]
            assert result.expected is not None or "no expected figure" in analysis.notes[-1]
            assert_worst_case_holds(result, truths[node_id])
        if not analysis.notes:
            break
    assert checks > 0


def test_out_of_time_from_the_start():
    analysis = analyse(known_model("running-example"), control=Control().limited(0))
    assert [(result.exact, result.verdict) for result in analysis.nodes.values()] == [(False, Verdict.UNDECIDED)] * 2
    assert analysis.nodes["Service1"].guaranteed > Fraction("0.97")
    assert analysis.notes[0] == (
        'The guarantee shown for "Service1" and "Service2" is safe, but the true one may be higher: time ran out.'
    )


def test_a_node_that_outlasts_its_first_try_is_finished_later(monkeypatch):
    model = seeded_model("tangle", 60)
    truth = analyse(model, model.nodes, expected=False)
    monkeypatch.setattr(engine, "_SECONDS_FOR_A_FIRST_TRY", 0)
    reports = []
    assert analyse(model, model.nodes, expected=False, control=Control(reports.append)) == truth
    early = next(report.partial for report in reports if report.partial)
    assert not all(result.exact for result in early.nodes.values())
    assert all(result.guaranteed <= truth.nodes[name].guaranteed for name, result in early.nodes.items())


def test_past_the_memory_cap_the_services_are_still_exact(monkeypatch):
    model = seeded_model("estate", 130)
    truth = analyse(model, model.nodes)
    monkeypatch.setattr(incremental, "MOST_GATES", 0)
    analysis = analyse(model, model.nodes)
    assert all(analysis.nodes[name] == truth.nodes[name] for name in model.services)
    assert all(result.guaranteed <= truth.nodes[name].guaranteed for name, result in analysis.nodes.items())
    assert ["memory" in note for note in analysis.notes] == [True, True]


def test_the_guarantees_are_reported_before_the_expected_figures():
    reports = []
    final = analyse(known_model("running-example"), control=Control(reports.append)).nodes["Service1"]
    early = next(report.partial for report in reports if "expected" in report.message).nodes["Service1"]
    assert (early.guaranteed, early.exact, early.expected) == (Fraction("0.984"), True, None)
    assert final.expected is not None


def test_the_quick_pass_rounds_towards_safety():
    model = model_of([part("a", Fraction(2, 3))])
    assert 0 < Fraction(2, 3) - incremental.safe_guarantees(model, {"a": Fraction(1, 3)})["a"] < 1e-17
    model = model_of([*map(part, "abcd"), gate("top", 2, *"abcd")])
    quick = incremental.safe_guarantees(model, dict.fromkeys("abcd", Fraction(1, 100)))
    assert 0 < 1 - Fraction(4, 300) - quick["top"] < 1e-17


def test_a_long_run_mean_is_named_by_all_that_rests_on_it():
    model = model_of([Node("own", estimate=Repairable(999, 1)), part("bought"), gate("top", 2, "own", "bought")])
    results = analyse(model, ["top", "bought"]).nodes.values()
    assert [(it.rests_on_long_run, it.long_run_figures) for it in results] == [(True, ("own",)), (False, ())]


@pytest.mark.parametrize("shared", [(), ("power",)])
def test_every_node_of_a_deep_chain(shared):
    model = model_of([part("power"), *chain(10_000, *shared)])
    top = analyse(model, model.nodes).nodes["n9999"]
    assert top.guaranteed == Fraction("0.9") - len(shared) * Fraction("0.01")
    assert top.expected == pytest.approx(0.99999**10_000 * 0.99 ** len(shared))
    assert len(top.worst_case) == len(top.contributions) == 10_000 + len(shared)


def test_a_deep_ladder_with_no_closed_form():
    nodes = [part("a0", "0.99999"), part("b0", "0.99999")]
    for step in range(1, 1500):
        below = f"a{step - 1}", f"b{step - 1}"
        nodes += [gate(f"{side}{step}", 1, *below, availability=Fraction("0.99999")) for side in "ab"]
    [result] = analyse(model_of([*nodes, gate("top", 1, "a1499", "b1499")])).nodes.values()
    assert (result.guaranteed, result.exact) == (1 - Fraction(1500, 100_000), True)
    assert result.expected_unavailability == pytest.approx(1500e-10, rel=1e-6)


def test_a_wide_gate():
    names = [f"p{index}" for index in range(2001)]
    model = model_of([*(part(name, "0.5") for name in names), gate("top", 1001, *names)])
    result = analyse(model).nodes["top"]
    assert result.guaranteed == 1 - Fraction(2001, 2 * 1001)
    assert result.expected == pytest.approx(0.5)


def test_a_longer_time_frame_lowers_the_guarantee_alone():
    result = analyse(model_of([part("a", "0.999", per=Frame.YEAR)])).nodes["a"]
    assert (result.guaranteed, result.expected_unavailability) == (1 - Fraction(365, 28_000), 0.001)


@pytest.mark.parametrize(
    ("below", "target", "verdict"),
    [
        (["a"], "0.99", Verdict.MET),
        (["a"], "0.98", Verdict.ROOM),
        (["a"], "0.990000000000000000001", Verdict.MISSED),
        (["a"], None, Verdict.NO_TARGET),
        (["a", "unknown"], "0.99", Verdict.MET),
        (["a", "unknown"], "0.999", Verdict.MISSING),
        (["unknown"], None, Verdict.MISSING),
    ],
)
def test_verdicts(below, target, verdict):
    model = model_of([part("a"), Node("unknown"), gate("top", 1, *below, target=target and Fraction(target))])
    assert analyse(model, ["top"]).nodes["top"].verdict is verdict


def test_an_empty_model_and_an_unknown_node():
    assert analyse(model_of([])).nodes == {}
    with pytest.raises(InputError, match='did you mean "Service1"'):
        analyse(known_model("running-example"), ["Service 1"])


def test_a_small_model_loads_no_large_library():
    script = (
        "import sys, pathlib; from a2thos_gui.analysis.engine import analyse;"
        "from a2thos_gui.formats import model_file;"
        "analyse(model_file.load(pathlib.Path(sys.argv[1])));"
        "sys.exit(bool({'numpy', 'scipy', 'ortools'} & sys.modules.keys()))"
    )
    subprocess.run([sys.executable, "-c", script, MODELS / "running-example.a2thos"], check=True)
