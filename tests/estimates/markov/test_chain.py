import random
from fractions import Fraction

import numpy as np
import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.estimates.solving import solve
from a2thos_gui.estimates.templates import LAN
from a2thos_gui.model.estimate import MarkovChain
from a2thos_gui.model.estimate.chain import ChainTransition, State


def chain_of(moves, up):
    names = dict.fromkeys(name for move in moves for name in move[:2])
    chain = MarkovChain(tuple(State(it, it in up) for it in names), tuple(ChainTransition(*move) for move in moves))
    chain.check()
    return chain


def test_the_published_lan():
    solution = solve(LAN)
    assert solution.availability == pytest.approx(0.99793123, abs=5e-9)
    assert solution.shares[0] == pytest.approx(0.99793123, abs=5e-9)


def test_a_small_chain_is_exact():
    assert solve(chain_of([("up", "down", 1 / 999), ("down", "up", 1)], {"up"})).availability == Fraction("0.999")


def test_moves_between_the_same_states_add_up():
    moves = [("up", "down", 0.1), ("up", "down", 0.2), ("down", "up", 2.7)]
    assert solve(chain_of(moves, {"up"})).availability == Fraction("0.9")


@pytest.mark.parametrize("size", [3, 8, 20, 21, 120, 700])
def test_random_chains_agree_with_a_dense_solve(size):
    draw = random.Random(size)
    pairs = [(at, (at + 1) % size) for at in range(size)] + [draw.sample(range(size), 2) for _ in range(3 * size)]
    generator = np.zeros((size, size))
    moves = []
    for source, target in pairs:
        rate = round(draw.uniform(0.1, 9), 2)
        generator[source, [target, source]] += rate, -rate
        moves.append((str(source), str(target), rate))
    generator[:, 0] = 1
    downtime = np.linalg.solve(generator.T, np.eye(size)[0])[::3].sum()
    found = 1 - solve(chain_of(moves, {str(state) for state in range(size) if state % 3})).availability
    assert downtime * (1 - 1e-13) <= found <= downtime * (1 + 2e-8)


@pytest.mark.parametrize("size", [30, 400, 3000])
def test_a_tiny_downtime_keeps_its_digits(size):
    """The last state's share is far below what a float can hold, and it is listed first."""
    moves = [move for at in range(size)[::-1] for move in ((str(at + 1), str(at), 1000), (str(at), str(at + 1), 0.001))]
    downtime = 1 - solve(chain_of(moves, {"0", "1", "2"})).availability
    assert Fraction("0.9999999e-18") <= downtime <= Fraction("1.0000001e-18")


def test_two_traps_have_no_single_steady_state():
    moves = [("start", "a", 1), ("start", "b", 1), ("b", "c", 1), ("c", "b", 1), ("a", "b", 0)]
    with pytest.raises(
        InputError, match='no single steady state: it never leaves "a", and it never leaves "b" and "c"'
    ):
        solve(chain_of(moves, {"a"}))


def test_a_state_that_is_left_for_good_is_pointed_out():
    solution = solve(chain_of([("new", "up", 1), ("up", "down", 1), ("down", "up", 3)], {"up", "new"}))
    assert (solution.availability, solution.shares) == (Fraction(3, 4), (0, 0.75, 0.25))
    assert 'No time is spent in "new"' in solution.remarks[0]


@pytest.mark.parametrize(("up", "figure", "word"), [("a", 0, "never"), ("b", 1, "always")])
def test_a_chain_that_ends_in_one_state_says_so(up, figure, word):
    solution = solve(chain_of([("a", "b", 1)], {up}))
    assert solution.availability == figure
    assert f"{word} up" in solution.remarks[0]
