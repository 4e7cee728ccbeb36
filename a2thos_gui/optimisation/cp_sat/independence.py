"""A lower bound on the probability U that a tree is down, under any choice, if its parts fail independently.

The bound is on the hazard −ln(1 − U), in which modules in series add exactly. Any other module gets a ladder from those
of its inputs, which is exact while it has room for every value; if that would take too many clauses, its smallest cut
sets bound it instead.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

from a2thos_gui.analysis.bdd.probability import BddCache, at_least
from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Core, Module, Part, Threshold
from a2thos_gui.optimisation.cp_sat.amounts import RealTerm, summed
from a2thos_gui.optimisation.cp_sat.formulation import Formulation
from a2thos_gui.optimisation.cp_sat.ladders import CERTAIN, HAZARD, Ladder, Ladders, hazard, steps
from a2thos_gui.optimisation.cp_sat.small_cuts import hazard_by_cuts
from a2thos_gui.optimisation.trees import LeafTable
from a2thos_gui.runtime.control import Cancelled, Control

_MOST_ROWS_IN_SERIES = 32
_MOST_WORK_FOR_A_TABLE = 1_000_000
_LEAST_SPREAD = 1e-12


class Independence:
    """The modules that have been encoded under one table of `chances`. `room` is the most rows for one module."""

    def __init__(self, form: Formulation, chances: LeafTable, bdds: BddCache, room: int) -> None:
        self._form, self._chances, self._bdds, self._room = form, chances, bdds, room
        self._maker = Ladders(form, max(16, room // 4))
        self._ladders: dict[Module, Ladder] = {}
        self._hazards: dict[Module, list[RealTerm]] = {}

    @property
    def rungs_made(self) -> int:
        return self._maker.rungs_made

    def hazard(self, top: Module, control: Control) -> list[RealTerm]:
        terms, stack = [], [top]
        while stack:
            module = stack.pop()
            if isinstance(module, Threshold) and module.failures == 1:
                stack += module.inputs
                continue
            if module not in self._hazards:
                self._add_ladders(module.inputs, control)
                ladder = self._ladders.get(module) or self._exact_ladder(module, control)
                self._hazards[module] = summed(steps(ladder, hazard) if ladder else self._by_cuts(module, control))
            terms += self._hazards[module]
        return terms

    def _add_ladders(self, tops: Sequence[Module], control: Control) -> None:
        order = [it for it in tops if it not in self._ladders]
        for module in order:
            order += [it for it in module.inputs if it not in self._ladders]
        for module in reversed(order):
            control.check()
            self._ladders[module] = self._exact_ladder(module, control) or self._rough_ladder(module, control)

    def _exact_ladder(self, module: Module, control: Control) -> Ladder | None:
        """From the ladders of its inputs; None if that takes too many rows."""
        maker, table = self._maker, self._chances
        if isinstance(module, Part):
            return [(float(it), self._form.down_at_least(table, module.id, it)) for it in table.steps[module.id]]
        inputs, function = [self._ladders[it] for it in module.inputs], self._function(module, control)
        rows = math.prod(map(len, inputs))
        if rows == max(map(len, inputs)):
            return maker.tabulated(inputs, function)
        if isinstance(module, Core):
            size = len(module.circuit.gates) * module.circuit.width
            fits = rows <= min(self._room, _MOST_WORK_FOR_A_TABLE // size)
            return maker.tabulated(inputs, function) if fits else None
        if module.failures == 1:
            if rows <= _MOST_ROWS_IN_SERIES:
                return maker.tabulated(inputs, function)
            values = maker.combined([[it for it, _ in each] for each in inputs], lambda *both: function(both))
            return maker.from_sum([term for it in inputs for term in steps(it, hazard)], HAZARD, values)
        by_counts = maker.symmetric(inputs, function, min(self._room, _MOST_WORK_FOR_A_TABLE // len(inputs) ** 2))
        return by_counts or (maker.product(inputs) if module.failures == len(inputs) else None)

    def _rough_ladder(self, module: Module, control: Control) -> Ladder:
        """Rungs at equal ratios between the module's best and its worst, climbed by the bound from cut sets."""
        assert not isinstance(module, Part)
        inputs, function = [self._ladders[it] for it in module.inputs], self._function(module, control)
        best, worst = (function([ladder[end][0] for ladder in inputs]) for end in (0, -1))
        present = function([next((p for p, _ in reversed(it) if p < CERTAIN), 1.0) for it in inputs])
        values = {best, present, worst}
        for low, high in ((best, present), (present, worst)):
            if (start := max(low, high * _LEAST_SPREAD)) < high:
                count = self._maker.most_rungs // 2
                values.update(start * (high / start) ** (rung / count) for rung in range(count))
        return self._maker.from_sum(self._by_cuts(module, control), HAZARD, sorted(values))

    def _by_cuts(self, module: Module, control: Control) -> list[RealTerm]:
        assert not isinstance(module, Part)
        width = len(module.inputs)
        circuit = module.circuit if isinstance(module, Core) else Circuit(width, ((module.failures, (*range(width),)),))
        return hazard_by_cuts(self._form, self._maker, circuit, [self._ladders[it] for it in module.inputs], control)

    def _function(self, module: Threshold | Core, control: Control) -> Callable[[Sequence[float]], float]:
        """The module's probability from those of its inputs."""
        if isinstance(module, Threshold):
            return partial(at_least, module.failures, control=control)
        if (bdd := self._bdds.of(module.circuit, control, thorough=True)) is None:
            raise Cancelled
        return lambda chances: min(1.0, bdd.probability(chances, control))
