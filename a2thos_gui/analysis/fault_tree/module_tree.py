"""The module tree: the form in which every engine reads what takes a node down.

A module is a piece of a fault tree that shares no part with the rest, so that it acts as a single part.
It is a `Part`, a `Threshold` or a `Core`.

Invariant: the inputs of a module are modules, and no part lies below two of them. All sharing is inside a `Circuit`.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeAlias, TypeVar

T = TypeVar("T")

Cut: TypeAlias = tuple[int, ...]
"""A cut set of a circuit: the numbers of inputs that take it down together, in rising order."""


class TooLarge(Exception):
    """The work would outgrow the memory that is set aside for it."""


class Circuit(NamedTuple):
    """Gates that share inputs. A signal is the number of an input (below `width`) or of a gate (`width` + its index).

    A gate `(m, signals)` is down when at least m of its signals are. Gates come bottom up, so the last is the top. A
    circuit names no part, so equal circuits anywhere in a model share their cached results.
    """

    width: int
    gates: tuple[tuple[int, tuple[int, ...]], ...]


# Modules compare by identity and have no repr of their inputs: either would recurse over the graph.
@dataclass(eq=False, slots=True)
class Part:
    """A node's own failure: a basic event of the fault tree."""

    id: str
    inputs: tuple[()] = ()


@dataclass(eq=False, slots=True, repr=False)
class Threshold:
    """A single gate, down when at least `failures` of its inputs are. It has closed forms."""

    failures: int
    inputs: "tuple[Module, ...]"


@dataclass(eq=False, slots=True, repr=False)
class Core:
    """A module whose gates share inputs, so that it has no closed form. `inputs[i]` is input i of the circuit."""

    circuit: Circuit
    inputs: "tuple[Module, ...]"


Module: TypeAlias = Part | Threshold | Core


def bottom_up(top: Module) -> list[Module]:
    """Every module of the tree, each after its inputs."""
    order = [top]
    for module in order:
        order += module.inputs
    return order[::-1]


@dataclass
class Memo(Generic[T]):
    """The results that `fold` keeps between calls: those of all parts, and of the modules in `worth_keeping`."""

    worth_keeping: Container[Module] | None = ()
    """None keeps every module's."""
    values: dict[Module, T] = field(default_factory=dict)


def fold(
    top: Module,
    of_part: Callable[[Part], T],
    of_gate: Callable[[Threshold | Core, list[T]], T],
    memo: Memo[T] | None = None,
) -> T:
    """Evaluate the tree bottom up, without recursion and without going below a module that `memo` knows.

    `of_part` gives a part's value, and `of_gate` any other module's from the values of its inputs.
    """
    memo = memo or Memo()
    known, worth_keeping = memo.values, memo.worth_keeping
    order, stack = [], [top]
    while stack:
        order.append(module := stack.pop())
        if module not in known:
            stack += module.inputs
    # A stack, as for postfix notation: when a module's turn comes, the values of its inputs are on top, in order.
    values: list[T] = []
    for module in reversed(order):
        if module in known:
            values.append(known[module])
            continue
        if isinstance(module, Part):
            values.append(of_part(module))
        else:
            values[-len(module.inputs) :] = [of_gate(module, values[-len(module.inputs) :])]
        if not module.inputs or worth_keeping is None or module in worth_keeping:
            known[module] = values[-1]
    return values[0]
