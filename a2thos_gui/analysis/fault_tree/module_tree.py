"""What takes a node down, as a tree of modules. All of it is failure logic: "true" means down.

The inputs of one block share no part, so each of them acts as a single part.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeAlias, TypeVar

T = TypeVar("T")

Cut: TypeAlias = tuple[int, ...]
"""Inputs of a circuit, in rising order, that take it down together."""


class TooLarge(Exception):
    """The work would outgrow the memory that is set aside for it."""


class Circuit(NamedTuple):
    """Gates that share inputs. Signals below `width` are the inputs, and gate i is signal `width + i`.

    A gate `(m, signals)` is down when m of its signals are. Gates come bottom up, so the last is the top.
    """

    width: int
    gates: tuple[tuple[int, tuple[int, ...]], ...]


# Blocks compare by identity and have no repr of their inputs: either would recurse over the graph.
@dataclass(eq=False, slots=True)
class Part:
    """A node's own failure."""

    id: str
    inputs: tuple[()] = ()


@dataclass(eq=False, slots=True, repr=False)
class Threshold:
    """Down when `failures` of its inputs are."""

    failures: int
    inputs: "tuple[Module, ...]"


@dataclass(eq=False, slots=True, repr=False)
class Core:
    """A module with no closed form."""

    circuit: Circuit
    inputs: "tuple[Module, ...]"


Module: TypeAlias = Part | Threshold | Core


def bottom_up(top: Module) -> list[Module]:
    """Every block of the tree, each after its inputs."""
    order = [top]
    for block in order:
        order += block.inputs
    return order[::-1]


@dataclass
class Memo(Generic[T]):
    """Values that `fold` need not work out again: those of parts, and of the blocks that are worth keeping."""

    worth_keeping: Container[Module] = ()
    values: dict[Module, T] = field(default_factory=dict)


def fold(
    top: Module,
    of_part: Callable[[Part], T],
    of_gate: Callable[[Threshold | Core, list[T]], T],
    memory: Memo[T] | None = None,
) -> T:
    """The value of `top`, where each block's value comes from those of its inputs."""
    memory = memory or Memo()
    known, worth_keeping = memory.values, memory.worth_keeping
    order, stack = [], [top]
    while stack:
        order.append(block := stack.pop())
        if block not in known:
            stack += block.inputs
    values: list[T] = []
    for block in reversed(order):
        if block in known:
            values.append(known[block])
            continue
        if isinstance(block, Part):
            values.append(of_part(block))
        else:
            values[-len(block.inputs) :] = [of_gate(block, values[-len(block.inputs) :])]
        if not block.inputs or block in worth_keeping:
            known[block] = values[-1]
    return values[0]
