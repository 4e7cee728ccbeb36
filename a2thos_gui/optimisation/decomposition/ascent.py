"""Towards the maximum of a smooth concave function, by L-BFGS (Nocedal and Wright, "Numerical Optimization", 7.2).

scipy's L-BFGS-B starts BLAS threads that compete with CP-SAT's for the processor, which made the bounds 1.6 times as
slow on two cores.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from a2thos_gui.optimisation.decomposition.arrays import Floats

_MEMORY = 20
_ENOUGH_RISE = 1e-4
"""Armijo's condition: the share of the rise that the gradient promises which a step has to bring."""
_SHORTER = 0.3
_LONGEST_STEP = 200.0
_FLAT = 1e-12
_STRAIGHT = 1e-6
"""A step that loses less than this share of its slope says nothing of the curvature, and is repeated longer."""


def ascend(
    function: Callable[[Floats], tuple[float, Floats]], point: Floats, evaluations: int, enough: float
) -> Floats:
    """The best point found, or the first whose value is `enough`.

    `function` gives a value and a gradient. Its curvature should be about 1 or less, and it need have no maximum.
    """
    value, gradient = function(point)
    history: deque[tuple[Floats, Floats, float]] = deque(maxlen=_MEMORY)
    step = gradient
    for _ in range(evaluations - 1):
        step = step / max(1.0, np.abs(step).max() / _LONGEST_STEP)
        if value >= enough or not (promised := _dot(gradient, step)) > _FLAT:
            break
        new_value, new_gradient = function(point + step)
        if not new_value >= value + _ENOUGH_RISE * promised:
            step = step * _SHORTER
            continue
        curvature = _dot(step, fall := gradient - new_gradient)
        point, value, gradient = point + step, new_value, new_gradient
        if curvature > _STRAIGHT * promised:
            history.append((step, fall, curvature))
            step = _newton_step(gradient, history)
        else:
            step = step / _SHORTER
    return point


def _newton_step(gradient: Floats, history: deque[tuple[Floats, Floats, float]]) -> Floats:
    """The two-loop recursion."""
    step, shares = gradient.copy(), []
    for moved, fall, curvature in reversed(history):
        shares.append(_dot(moved, step) / curvature)
        step -= shares[-1] * fall
    if history:
        _, fall, curvature = history[-1]
        step *= curvature / _dot(fall, fall)
    for moved, fall, curvature in history:
        step += (shares.pop() - _dot(fall, step) / curvature) * moved
    return step


def _dot(one: Floats, other: Floats) -> float:
    return float(np.einsum("i,i", one, other))
