"""An upper bound on a module's worst downtime, by the dual of the guarantee's LP.

Give each part a weight such that every cut set weighs at least 1: the module is then down for no longer than the sum
of weight times downtime. A gate of weight w that fails with m of its n inputs may leave out j < m of them and give
w / (m − j) to each of the others. CP-SAT picks j and the inputs together with the levels.

Any such weights are safe. They include the best ones where a gate's inputs share nothing (that is the closed form),
and in a core whose cuts have one or two inputs (the vertices of a vertex-cover polyhedron are in halves: Nemhauser and
Trotter, 1974).
"""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise, permutations

from ortools.sat.python.cp_model import IntVar, LinearExpr

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Core, Part
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.optimisation.cp_sat.formulation import Formulation, LinearTerm
from a2thos_gui.optimisation.trees import LeafTable
from a2thos_gui.runtime.control import Control

_MOST_WEIGHTS = 64
"""That one gate may pass to an input. Nested quorums would multiply them without end."""
_MOST_INPUTS_PAIRED = 6
_WHOLE = Fraction(1)


@dataclass(eq=False, repr=False)
class _Vertex:
    """A gate, a leaf whose budget depends on the choice, or a module with no such leaf."""

    inputs: "list[_Vertex]" = field(default_factory=list)
    failures: int = 1
    divisors: range | tuple[int, ...] = (1,)
    """The values of m − j that are safe and worth trying."""
    fatal: "list[_Vertex]" = field(default_factory=list)
    """What takes the gate down alone, and so needs its whole weight."""
    part: str | None = None
    fixed: Fraction = Fraction(0)
    users: "list[_Vertex]" = field(default_factory=list)
    weights: set[Fraction] = field(default_factory=set)


_Literals = dict[_Vertex, dict[Fraction, IntVar]]
"""Vertex → weight → "it weighs at least that", by rising weight."""


class DualWeights:
    """The weights that the parts of a module can have. `exact`: the best ones are sure to be among them."""

    def __init__(self, solution: DowntimeBounds, budgets: LeafTable) -> None:
        """`solution` is an exact one of the module, under any choice."""
        self.exact, self._budgets = True, budgets
        self._vertices: list[_Vertex] = []
        # Breadth first, so that the reverse order has every module after its inputs.
        order = [solution]
        for each in order:
            order += each.inputs
        varying: dict[DowntimeBounds, _Vertex] = {}
        for each in reversed(order):
            block = each.module
            if isinstance(block, Part):
                if budgets.is_open(block.id):
                    varying[each] = self._add(_Vertex(part=block.id))
            elif any(below in varying for below in each.inputs):
                inputs = [varying.get(below) or self._add(_Vertex(fixed=below.upper)) for below in each.inputs]
                if isinstance(block, Core):
                    varying[each] = self._core(block.circuit, inputs)
                else:
                    varying[each] = self._gate(block.failures, inputs, divisible=block.failures < len(inputs))
        if solution not in varying:
            self._add(_Vertex(fixed=solution.upper))
        self._vertices.reverse()
        self._pass_weights_down()

    def _add(self, vertex: _Vertex) -> _Vertex:
        self._vertices.append(vertex)
        for below in vertex.inputs:
            below.users.append(vertex)
        return vertex

    def _gate(self, failures: int, inputs: list[_Vertex], *, divisible: bool) -> _Vertex:
        divisors = range(1, failures + 1) if divisible else (1,)
        return self._add(_Vertex(inputs, failures, divisors, fatal=inputs if failures == 1 else []))

    def _core(self, circuit: Circuit, inputs: list[_Vertex]) -> _Vertex:
        """The gates of a module whose inputs are shared. Returns the top one."""
        vertices = list(inputs)
        # For each signal: the inputs under it as a bit set, and whether any one of those takes it down.
        uses = [1 << position for position in range(circuit.width)]
        in_series = [True] * circuit.width
        for failures, signals in circuit.gates:
            used = overlap = 0
            for signal in signals:
                overlap |= used & uses[signal]
                used |= uses[signal]
            plain = all(in_series[signal] for signal in signals)
            in_pairs = plain and failures == 2
            # Weight that is spread over inputs with a common part would count that part more than once.
            gate = self._gate(failures, [vertices[signal] for signal in signals], divisible=in_pairs or not overlap)
            if in_pairs and overlap:
                gate.fatal = [vertex for position, vertex in enumerate(inputs) if overlap >> position & 1]
            self.exact = self.exact and (in_pairs or failures == 1)
            vertices.append(gate)
            uses.append(used)
            in_series.append(plain and failures == 1)
        return vertices[-1]

    def _pass_weights_down(self) -> None:
        """List the weights that each vertex can be given, from the top down."""
        self._vertices[0].weights = {_WHOLE}
        for vertex in self._vertices:
            room = max(1, _MOST_WEIGHTS // len(vertex.weights))
            if len(vertex.divisors) > room:
                self.exact = False
                vertex.divisors = (1, vertex.failures) if room > 1 else (1,)
            passed = {weight / divisor for weight in vertex.weights for divisor in vertex.divisors}
            for below in vertex.inputs:
                below.weights |= passed
            for below in vertex.fatal:
                below.weights |= vertex.weights

    def downtime(self, form: Formulation, control: Control) -> list[LinearTerm]:
        """Add the weights to the model. The sum that is returned is never below the module's worst downtime."""
        weighs = self._literals(form)
        terms: list[LinearTerm] = []
        for vertex in self._vertices:
            control.check()
            own = [] if vertex.part is None else form.downtime(self._budgets, vertex.part)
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

    def _literals(self, form: Formulation) -> _Literals:
        """A Boolean for each vertex and weight. The only user of a vertex, if in series, lends it its own."""
        weighs = {self._vertices[0]: {_WHOLE: form.always}}
        for vertex in self._vertices[1:]:
            if len(vertex.users) == 1 and vertex.users[0].failures == 1:
                weighs[vertex] = weighs[vertex.users[0]]
            else:
                weighs[vertex] = {weight: form.new_bool() for weight in sorted(vertex.weights)}
                for lighter, heavier in pairwise(weighs[vertex].values()):
                    form.cp.add_implication(heavier, lighter)
        return weighs


def _spread(form: Formulation, weighs: _Literals, gate: _Vertex, weight: Fraction) -> None:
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
