"""Changing what a module tree says about a few of its parts, while the modules without them are kept as they are."""

from collections.abc import Callable
from dataclasses import replace

from a2thos_gui.analysis.fault_tree.module_tree import Core, Memo, Module, Part, Threshold, fold
from a2thos_gui.analysis.fault_tree.simplify import FaultTree
from a2thos_gui.runtime.control import Control


class Rewriter:
    """The base of a rewriting that concerns only marked parts. It remembers its work, so trees may share modules."""

    def __init__(self) -> None:
        self.gates_made = 0
        self._marked: Memo[bool] = Memo(None)
        self._rewritten: dict[Module, Module] = {}

    def rewritten(self, top: Module, control: Control) -> Module:
        """The new tree; `top` itself if nothing in it changes. Raises `TooLarge` and `Cancelled`."""
        # While all the marked parts lie below one input, the work is that input's alone, and a chain shares it.
        path: list[tuple[Threshold | Core, int]] = []
        while top not in self._rewritten:
            marked = [position for position, each in enumerate(top.inputs) if self.holds_marked(each)]
            if len(marked) == 1 and not isinstance(top, Part) and self._leaves_to_its_input(top):
                path.append((top, marked[0]))
                top = top.inputs[marked[0]]
            else:
                self._rewritten[top] = self._rewrite(top, control) if self.holds_marked(top) else top
        new = self._rewritten[top]
        for module, position in reversed(path):
            inputs = (*module.inputs[:position], new, *module.inputs[position + 1 :])
            new = self._rewritten[module] = module if new is module.inputs[position] else replace(module, inputs=inputs)
        return new

    def holds_marked(self, module: Module) -> bool:
        known = self._marked.values.get(module)
        return fold(module, self._is_marked, lambda _, below: any(below), self._marked) if known is None else known

    def _is_marked(self, part: Part) -> bool:
        raise NotImplementedError

    def _leaves_to_its_input(self, module: Threshold | Core) -> bool:
        """Whether it is enough to rewrite the module's one marked input."""
        raise NotImplementedError

    def _rewrite(self, module: Module, control: Control) -> Module:
        raise NotImplementedError


def unfold(tree: FaultTree, top: Module, opened: Callable[[Module], bool], of_part: Callable[[Part], int]) -> int:
    """Add the gates of `top` to `tree`, and return its signal.

    A module that is not `opened` becomes one leaf, and `of_part` gives the signal of a part that is.
    """
    order = [top]
    for module in order:
        if opened(module):
            order += module.inputs
    signal_of: dict[Module, int] = {}
    for module in reversed(order):
        if not opened(module):
            signal_of[module] = tree.leaf(module)
        elif isinstance(module, Part):
            signal_of[module] = of_part(module)
        elif isinstance(module, Threshold):
            signal_of[module] = tree.gate(module.failures, [signal_of[each] for each in module.inputs])
        else:
            signals = [signal_of[each] for each in module.inputs]
            for failures, inputs in module.circuit.gates:
                signals.append(tree.gate(failures, [signals[each] for each in inputs]))
            signal_of[module] = signals[-1]
    return signal_of[top]
