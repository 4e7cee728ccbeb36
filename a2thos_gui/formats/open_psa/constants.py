"""Folding house events and constants out of a fault tree, so that none shows up as a part or in a cut set."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(slots=True)
class Formula:
    """A gate that fails when at least `failed` of its arguments do."""

    failed: int
    arguments: dict[str, None]


class Folded(NamedTuple):
    constants: dict[str, bool]
    """Whether each constant, and each gate that they settle, has failed."""
    changed: set[str]
    """The other gates that have lost an argument."""


def fold(formulas: Mapping[str, Formula], constants: Mapping[str, bool], kept: Collection[str]) -> Folded:
    """Constant propagation, in place: each constant is taken out of the gates above it, which may settle those too.

    A settled gate keeps no arguments. The gates in `kept` can also fail by themselves, so they go no further.
    """
    above: dict[str, list[str]] = defaultdict(list)
    for name, formula in formulas.items() if constants else ():
        for argument in formula.arguments:
            above[argument].append(name)
    settled, changed, queue = dict(constants), set(), list(constants)
    for constant in queue:
        for name in above[constant]:
            formula = formulas[name]
            if name in settled or name in kept:
                continue
            del formula.arguments[constant]
            formula.failed -= settled[constant]
            changed.add(name)
            if not 0 < formula.failed <= len(formula.arguments):
                settled[name] = formula.failed <= 0
                formula.arguments.clear()
                queue.append(name)
    return Folded(settled, changed - settled.keys())
