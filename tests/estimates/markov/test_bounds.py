import numpy as np
import pytest
from scipy.sparse import csr_array

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.markov import bounds, multigrid
from a2thos_gui.estimates.markov.elimination import IrreducibleChain, dense_steady_state
from a2thos_gui.runtime.control import Control


def stiff_chain(seed, size=300):
    """A ring with short cuts and no symmetry, whose rates are up to twelve powers of ten apart."""
    draw = np.random.default_rng(seed)
    sources = np.concatenate([np.arange(size), draw.integers(size, size=2 * size)])
    targets = (sources + np.concatenate([np.ones(size, int), draw.integers(1, size, size=2 * size)])) % size
    rates = 10 ** draw.uniform(-1, 1, len(sources)) * 10.0 ** draw.integers(-(seed % 6), seed % 6 + 1, len(sources))
    ends = sources.astype(np.intc), targets.astype(np.intc)
    chain = IrreducibleChain(
        csr_array((rates, ends), shape=(size, size)), np.ones(size), (draw.random(size) < 0.1) * 1.0
    )
    return chain, dense_steady_state(chain.rates.toarray()) @ chain.down


@pytest.fixture(autouse=True)
def several_levels(monkeypatch):
    monkeypatch.setattr(multigrid, "_MOST_FILL", 1000)


@pytest.mark.parametrize("seed", range(18))
def test_the_bound_is_above_the_downtime_by_no_more_than_it_says(seed):
    chain, downtime = stiff_chain(seed)
    bound = bounds.downtime_bound(chain, Control())
    assert bound.digits >= 7
    assert downtime * (1 - 1e-13) <= bound.downtime <= downtime * (1 + bound.gap + 1e-13)


def test_the_bound_holds_when_the_search_is_cut_short(monkeypatch):
    monkeypatch.setattr(bounds, "_ATTEMPTS", ((1, 2),))
    monkeypatch.setattr(bounds, "_ROUNDS", 2)
    chain, downtime = stiff_chain(1)
    with pytest.raises(InputError, match="could not be worked out"):
        bounds.downtime_bound(chain, Control())
    monkeypatch.setattr(bounds, "_LARGEST_GAP", np.inf)
    assert bounds.downtime_bound(chain, Control()).downtime > downtime * 1.001
