"""A module's dual weights as Booleans, so that CP-SAT picks them together with the levels."""

from fractions import Fraction
from itertools import pairwise, permutations

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm
from a2thos_gui.optimisation.dual_weights import WHOLE, DualWeights, WeightVertex
from a2thos_gui.runtime.control import Control

_MOST_INPUTS_PAIRED = 6

_Literals = dict[WeightVertex, dict[Fraction, IntVar]]
"""WeightVertex → weight → "it weighs at least that", by rising weight."""


def weighted_downtime(form: Formulation, module: DualWeights, control: Control) -> list[LinearTerm]:
    """Add the module's weights to the model. The sum that is returned is never below its worst downtime."""
    weighs = _literals(form, module)
    terms: list[LinearTerm] = []
    for vertex in module.vertices:
        control.check()
        own = [] if vertex.part is None else form.downtime(module.budgets, vertex.part)
        own += [(vertex.fixed, form.always)] if vertex.fixed else []
        lighter = Fraction(0)
        for weight, literal in weighs[vertex].items():
            terms += [((weight - lighter) * share, form.all_of([literal, down])) for share, down in own]
            lighter = weight
            if vertex.failures > 1:
                _spread(form, weighs, vertex, weight)
            for below in vertex.fatal:
                if weighs[below][weight] is not literal:
                    form.cp.add_implication(literal, weighs[below][weight])
    return terms


def _literals(form: Formulation, module: DualWeights) -> _Literals:
    """A Boolean for each vertex and weight."""
    weighs = {module.vertices[0]: {WHOLE: form.always}}
    for vertex in module.vertices[1:]:
        if (user := vertex.weighs_as) is not None:
            weighs[vertex] = weighs[user]
        else:
            weighs[vertex] = {weight: form.new_bool() for weight in sorted(vertex.weights)}
            for lighter, heavier in pairwise(weighs[vertex].values()):
                form.cp.add_implication(heavier, lighter)
    return weighs


def _spread(form: Formulation, weighs: _Literals, gate: WeightVertex, weight: Fraction) -> None:
    """If the gate has this weight, then for some divisor d all but m − d of its inputs have at least weight / d."""
    wanted = weighs[gate][weight]
    if gate.failures == len(gate.divisors) == 2 and len(gate.inputs) <= _MOST_INPUTS_PAIRED:
        # Said pair by pair, this needs no variable of its own and its LP relaxation is tight.
        for one, other in permutations(gate.inputs, 2):
            form.cp.add_bool_or([~wanted, weighs[one][weight], weighs[other][weight / 2]])
        return
    ways = [wanted]
    if len(gate.divisors) > 1:
        ways = [form.new_bool() for _ in gate.divisors]
        form.cp.add_exactly_one([~wanted, *ways])
    counts = [len(gate.inputs) - gate.failures + divisor for divisor in gate.divisors]
    for done, divisor in enumerate(gate.divisors, 1):
        # The ways with heavier weights load their inputs at least this much too. Saying so tightens the LP.
        carriers = LinearExpr.sum([weighs[below][weight / divisor] for below in gate.inputs])
        form.cp.add(carriers >= LinearExpr.weighted_sum(ways[:done], counts[:done]))
