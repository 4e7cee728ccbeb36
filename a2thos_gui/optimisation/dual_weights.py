"""An upper bound on a module's worst downtime, by the dual of the guarantee's LP.

Give each part a weight such that every cut set weighs at least 1: the module is then down for no longer than the sum
of weight times downtime. A gate of weight w that fails with m of its n inputs may leave out j < m of them and give
w / (m − j) to each of the others. A search picks j and the inputs together with the levels.

Any such weights are safe. They include the best ones where a gate's inputs share nothing (that is the closed form),
and in a core whose cuts have one or two inputs (the vertices of a vertex-cover polyhedron are in halves: Nemhauser and
Trotter, 1974).
"""

from dataclasses import dataclass, field
from fractions import Fraction

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Core, Part
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds
from a2thos_gui.optimisation.trees import LeafTable

_MOST_WEIGHTS = 64
"""That one gate may pass to an input. Nested quorums would multiply them without end."""
WHOLE = Fraction(1)


@dataclass(eq=False, repr=False)
class WeightVertex:
    """A gate, a leaf whose budget depends on the choice, or a module with no such leaf."""

    inputs: "list[WeightVertex]" = field(default_factory=list)
    failures: int = 1
    divisors: range | tuple[int, ...] = (1,)
    """The values of m − j that are safe and worth trying."""
    fatal: "list[WeightVertex]" = field(default_factory=list)
    """What takes the gate down alone, and so needs its whole weight."""
    part: str | None = None
    fixed: Fraction = Fraction(0)
    users: "list[WeightVertex]" = field(default_factory=list)
    weights: set[Fraction] = field(default_factory=set)

    @property
    def weighs_as(self) -> "WeightVertex | None":
        """Its only user, if that is in series and so passes its own weight on."""
        return self.users[0] if len(self.users) == 1 and self.users[0].failures == 1 else None


class DualWeights:
    """The weights that the parts of a module can have. `exact`: the best ones are sure to be among them."""

    def __init__(self, solution: DowntimeBounds, budgets: LeafTable) -> None:
        """`solution` is an exact one of the module, under any choice."""
        self.exact, self.budgets = True, budgets
        self.vertices: list[WeightVertex] = []
        """From the top down."""
        # Breadth first, so that the reverse order has every module after its inputs.
        order = [solution]
        for each in order:
            order += each.inputs
        varying: dict[DowntimeBounds, WeightVertex] = {}
        for each in reversed(order):
            block = each.module
            if isinstance(block, Part):
                if budgets.is_open(block.id):
                    varying[each] = self._add(WeightVertex(part=block.id))
            elif any(below in varying for below in each.inputs):
                inputs = [varying.get(below) or self._add(WeightVertex(fixed=below.upper)) for below in each.inputs]
                if isinstance(block, Core):
                    varying[each] = self._core(block.circuit, inputs)
                else:
                    varying[each] = self._gate(block.failures, inputs, divisible=block.failures < len(inputs))
        if solution not in varying:
            self._add(WeightVertex(fixed=solution.upper))
        self.vertices.reverse()
        self._pass_weights_down()

    def _add(self, vertex: WeightVertex) -> WeightVertex:
        self.vertices.append(vertex)
        for below in vertex.inputs:
            below.users.append(vertex)
        return vertex

    def _gate(self, failures: int, inputs: list[WeightVertex], *, divisible: bool) -> WeightVertex:
        divisors = range(1, failures + 1) if divisible else (1,)
        return self._add(WeightVertex(inputs, failures, divisors, fatal=inputs if failures == 1 else []))

    def _core(self, circuit: Circuit, inputs: list[WeightVertex]) -> WeightVertex:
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
        self.vertices[0].weights = {WHOLE}
        for vertex in self.vertices:
            room = max(1, _MOST_WEIGHTS // len(vertex.weights))
            if len(vertex.divisors) > room:
                self.exact = False
                vertex.divisors = (1, vertex.failures) if room > 1 else (1,)
            passed = {weight / divisor for weight in vertex.weights for divisor in vertex.divisors}
            for below in vertex.inputs:
                below.weights |= passed
            for below in vertex.fatal:
                below.weights |= vertex.weights
