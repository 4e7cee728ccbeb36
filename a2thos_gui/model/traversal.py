"""Breadth-first search of any graph, without recursion."""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def reachable(starts: Iterable[T], successors: Callable[[T], Iterable[T]]) -> list[T]:
    """`starts` and all that `successors` leads to from them, each once and nearest first.

    >>> reachable([12], lambda number: [number // 2, number // 3])
    [12, 6, 4, 3, 2, 1, 0]
    """
    order = list(dict.fromkeys(starts))
    seen = set(order)
    for vertex in order:
        for successor in successors(vertex):
            if successor not in seen:
                seen.add(successor)
                order.append(successor)
    return order
