import random
from collections import Counter
from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.analysis.guarantee.solver import DowntimeSolver
from a2thos_gui.formats.opening import read_model
from a2thos_gui.runtime.control import Control
from tests.analysis.samples import Truth, random_model, stopping_after
from tests.benchmarks import textbook
from tests.support import public_file, seeded_model


@pytest.mark.parametrize("seed", range(40))
def test_each_answer_comes_with_its_proof(seed):
    rng, model = random.Random(seed), random_model(seed, 9, 12)
    solver, truth = DowntimeSolver(model, ["g11"]), Truth(model, "g11")
    for control in (stopping_after(0), stopping_after(3), None, None):
        downtime = {part: rng.choice([0, 7, 7, 50, 10**6]) for part in truth.figures}
        solution = solver.solve("g11", downtime, control)
        assert solution.exact or control
        spent = Counter()
        for down, share in solution.outages():
            assert frozenset(down) in truth.cuts
            spent.update(dict.fromkeys(down, share))
        assert solution.usage() == spent
        assert all(time <= downtime[part] for part, time in spent.items())
        assert sum(outage.share for outage in solution.outages()) == solution.lower
        weights = solution.weights()
        assert all(sum(weights.get(part, 0) for part in cut) >= 1 for cut in truth.cuts)
        assert sum(weight * downtime[part] for part, weight in weights.items()) == solution.upper


@pytest.mark.parametrize(("family", "size"), [("estate", 130), ("series", 50), ("tangle", 20)])
@pytest.mark.parametrize("seed", [1, 2, 3])
def test_agrees_with_listing_every_cut_set(family, size, seed):
    model = seeded_model(family, size, seed)
    ours = {node_id: float(result.guaranteed) for node_id, result in analyse(model, expected=False).nodes.items()}
    assert ours == pytest.approx(textbook.guarantees(model, Control()), abs=1e-10)


@pytest.mark.parametrize(
    ("tree", "guaranteed", "unavailability"),
    [
        ("chinese", "0.95", 0.00117058),
        ("baobab1", "271/300", 0.000101708),
        ("baobab2", "1087/1200", 0.000713018),
        ("das9209", "0.92", 1.058e-13),
        ("edf9206", "0.92", 8.615e-12),
        ("edfpa15p", "0.745", 0.0736302),
        ("jbd9601", "0", 0.755091),
    ],
)
def test_industrial_fault_trees(tree, guaranteed, unavailability):
    [result] = analyse(read_model([public_file("aralia", f"{tree}.xml")]).model).nodes.values()
    assert (result.guaranteed, result.exact) == (Fraction(guaranteed), True)
    assert result.expected_unavailability == pytest.approx(unavailability, rel=1e-5, abs=0)
