"""The kinds of visit in an operational profile: which sets of functions a visit touches, and how often.

A profile is a Markov chain from Start to Exit. The same code runs on floats and, for a small profile, on exact
fractions in arrays of objects.
"""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from a2thos_gui.errors import InputError
from a2thos_gui.model.usage import EXIT, START, UserClass
from a2thos_gui.runtime.control import Control
from a2thos_gui.usage.problems import visited

MAX_FUNCTIONS = 60
MAX_SETS = 2**18
MOST_EXACT_FUNCTIONS = 6
_CELLS_AT_ONCE = 500_000

Numbers = NDArray[Any]
Masks = NDArray[np.int64]


class OperationalProfile:
    """The kinds of visit of a faultless user class, and their probabilities. Raises `InputError` past a limit.

    A kind is a bit set, in which bit i stands for `functions[i]`. With `exact`, the probabilities are fractions.
    """

    def __init__(self, user_class: UserClass, control: Control) -> None:
        self.functions = visited(user_class)
        if len(self.functions) > MAX_FUNCTIONS:
            raise InputError(f"its visits reach {len(self.functions)} functions, and the limit is {MAX_FUNCTIONS}")
        self.exact = len(self.functions) <= MOST_EXACT_FUNCTIONS
        moves = _transition_matrix(user_class, self.functions)
        self.kinds, self.probabilities = _kinds(moves if self.exact else moves.astype(float), control)

    def success(self, working: Numbers, control: Control) -> Numbers:
        """The share of visits that succeed, for each row of `working`: the probability w that each function works.

        That is Σ P(S) · Π w over the kinds S and the functions in each.
        """
        # Each kind is split into its low and its high bits, which makes most of the sum a matrix product.
        half = len(self.functions) // 2
        low, row = np.unique(self.kinds & ((1 << half) - 1), return_inverse=True)
        high, column = np.unique(self.kinds >> half, return_inverse=True)
        if working.dtype == object or len(low) * len(high) <= 20 * len(self.kinds):
            table = np.zeros((len(low), len(high)), dtype=working.dtype)
            table[row, column] = self.probabilities
        else:
            table = sparse.csr_array((self.probabilities.astype(float), (row, column)))
        step = max(1, _CELLS_AT_ONCE // (len(low) + len(high)))
        shares = []
        for start in range(0, len(working), step):
            control.check()
            chances = np.ascontiguousarray(working[start : start + step].T)
            shares.append((_products(low, chances[:half]) * (table @ _products(high, chances[half:]))).sum(axis=0))
        return np.concatenate(shares)


def _products(sets: Masks, chances: Numbers) -> Numbers:
    """Row s: the product of the rows of `chances` that `sets[s]` names. Sets share the work on common members."""
    known = np.zeros(1, dtype=np.int64)
    products = np.ones((1, chances.shape[1]), dtype=chances.dtype)
    for bit, chance in enumerate(chances):
        wanted = np.unique(sets & ((2 << bit) - 1))
        products = products[np.searchsorted(known, wanted & ((1 << bit) - 1))]
        products[np.searchsorted(wanted, 1 << bit) :] *= chance
        known = wanted
    return products


def _transition_matrix(user_class: UserClass, functions: list[str]) -> Numbers:
    """Rows: the functions, then Start. Columns: the functions, then Exit. Each row adds to exactly 1."""
    index = {name: position for position, name in enumerate(functions)} | dict.fromkeys((START, EXIT), len(functions))
    table = np.full((len(functions) + 1,) * 2, Fraction(0), dtype=object)
    for move in user_class.moves:
        if move.probability and move.source in index:
            table[index[move.source], index[move.destination]] = Fraction(move.probability)
    return np.asarray(table / table.sum(axis=1, keepdims=True))


def _kinds(moves: Numbers, control: Control) -> tuple[Masks, Numbers]:
    """Every kind of visit that occurs, and its probability.

    The set of functions that a visit has touched grows by one at a time, so the sets are taken in order of size.
    Invariant: row s of `leaving` holds the probability that a visit touches just `sets[s]` and then goes to each
    function outside it, or (the last column) to Exit.
    """
    count = len(moves) - 1
    bits = 1 << np.arange(count, dtype=np.int64)
    sets, leaving = np.zeros(1, dtype=np.int64), moves[count:]
    all_sets, exits = [sets], [leaving[:, count]]
    while True:
        origin, function = np.nonzero(leaving[:, :count] > 0)
        if not len(origin):
            break
        grown, row = np.unique(sets[origin] | bits[function], return_inverse=True)
        if sum(map(len, all_sets)) + len(grown) > MAX_SETS:
            raise InputError(f"its visits fall into more than {MAX_SETS:,} kinds")
        entering = np.zeros((len(grown), count + 1), dtype=moves.dtype)
        entering[row, function] = leaving[origin, function]
        step = max(1, _CELLS_AT_ONCE // moves.size)
        parts = []
        for start in range(0, len(grown), step):
            control.check()
            members = np.nonzero(grown[start : start + step, None] & bits)[1].reshape(-1, len(all_sets))
            parts.append(_absorb(moves, members, entering[start : start + step]))
        sets, leaving = grown, np.concatenate(parts)
        all_sets.append(sets)
        exits.append(leaving[:, count])
    probabilities = np.concatenate(exits)
    return np.concatenate(all_sets)[probabilities > 0], probabilities[probabilities > 0]


def _absorb(moves: Numbers, members: Masks, entering: Numbers) -> Numbers:
    """Where the visits that enter each set of `members` first go outside it: the absorption probabilities of a chain.

    Members are eliminated one by one with no subtraction (Grassmann, Taksar and Heyman, 1985), so rounding stays tiny
    however tight the loops are. All the sets have one size, and are worked on together.
    """
    each = np.arange(len(members))
    rows = np.concatenate([moves[members], entering[:, None, :]], axis=1)
    for member in members.T:
        onward, rows = rows[:, 0], rows[:, 1:]
        onward[each, member] = 0
        onward /= onward.sum(axis=1, keepdims=True)
        through = rows[each, :, member]
        rows[each, :, member] = 0
        rows += through[:, :, None] * onward[:, None, :]
    return rows[:, 0]
