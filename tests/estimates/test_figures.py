import subprocess
import sys
import threading
from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.errors import InputError
from a2thos_gui.estimates import solving
from a2thos_gui.estimates.figures import known_availability, own_figures, without_failing_estimates
from a2thos_gui.estimates.recovery import breakdown
from a2thos_gui.estimates.templates import LAN
from a2thos_gui.formats import model_file
from a2thos_gui.model.estimate import History, Repairable
from a2thos_gui.model.estimate.parts import Period
from a2thos_gui.model.figures import MISSING
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.periods.frames import Frame
from a2thos_gui.resources import resource_path
from a2thos_gui.runtime.control import Control
from tests.estimates import nets

TRAPS = LAN.replace(transitions=LAN.transitions[:2])


def example(name):
    return model_file.load(resource_path("examples", f"{name}.a2thos"))


def test_a_history_is_stretched_to_the_period_and_a_long_run_mean_is_not():
    history = History((Period(availability=Fraction("0.999")),))
    nodes = Node("a", estimate=history, per=Frame.YEAR), Node("b", estimate=Repairable(999, 1), per=Frame.YEAR)
    figures = own_figures(model_of(nodes))
    assert (figures["a"].downtime, figures["a"].long_run) == (Fraction(365, 28_000), False)
    assert (figures["b"].downtime, figures["b"].long_run) == (Fraction(1, 1000), True)


def test_an_estimate_with_no_answer_names_its_node_or_is_set_aside():
    model = model_of([Node("net", estimate=TRAPS), Node("app", depends_on=("net",)), Node("lan", estimate=LAN)])
    with pytest.raises(InputError, match='node "net", estimate: the chain has no single steady state'):
        own_figures(model)
    rest, failures = without_failing_estimates(model)
    assert list(failures) == ["net"]
    results = analyse(rest, rest.nodes).nodes
    assert results["app"].missing_figures == ("net",)
    assert results["lan"].guaranteed == known_availability(LAN)
    assert known_availability(TRAPS) is None
    assert without_failing_estimates(rest)[0] is rest


def test_a_stopped_estimate_counts_as_missing_and_is_tried_again():
    net = nets.pools(3, [(0.123, 4)], 1).net
    model = model_of([Node("net", estimate=net), Node("disk", estimate=Repairable(998, 2))])
    control = Control()
    control.cancel()
    assert own_figures(model, control)["net"] == MISSING
    assert own_figures(model, control)["disk"].availability == Fraction("0.998")
    assert known_availability(net) is None
    assert own_figures(model)["net"].availability == known_availability(net)


def test_threads_share_one_solve_and_take_over_a_cancelled_one(monkeypatch):
    net = nets.pools(4, [(0.321, 4)], 1).net
    first, started, release, calls = Control(), threading.Event(), threading.Event(), []
    work_out = solving._work_out

    def held_up(estimate, control):
        calls.append(control)
        started.set()
        release.wait(30)
        return work_out(estimate, control)

    monkeypatch.setattr(solving, "_work_out", held_up)
    model, answers = model_of([Node("net", estimate=net)]), {}

    def ask(number):
        answers[number] = own_figures(model, None if number else first)["net"]

    threads = [threading.Thread(target=ask, args=(number,)) for number in range(4)]
    for thread in threads:
        thread.start()
        assert started.wait(30)
    first.cancel()
    release.set()
    for thread in threads:
        thread.join(30)
    assert len(calls) == 2
    assert answers[0] == MISSING != answers[1] == answers[2] == answers[3]


def test_closed_forms_load_no_numpy():
    code = (
        "import sys; from a2thos_gui.estimates import figures, templates, edits\n"
        "assert figures.known_availability(templates.CLUSTER) and 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_cluster_example():
    model = example("cluster-recovery")
    assert breakdown(model.nodes["cluster"].estimate).markov_minutes == pytest.approx(43.27, abs=0.005)
    result = analyse(model).nodes["cluster"]
    assert (1 - result.guaranteed) * 525_600 == pytest.approx(46.24, abs=0.005)
    assert result.long_run_figures == ("cluster",)


def test_the_practices_example_weighs_practices_against_a_contract():
    model = example("operating-practices")
    assert analyse(model).nodes["system"].guaranteed == pytest.approx(0.99832313, abs=5e-9)
    for target, name in (("0.9978", "change control (in-house)"), ("0.9985", "Managed hosting")):
        best = optimise(model.with_nodes([model.nodes["Billing"].replace(target=Fraction(target))]))
        assert best.choice.levels == {"system": name}
