"""A list whose items are made when they are first looked at."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar

S = TypeVar("S")
T = TypeVar("T")


class LazyList(Sequence[T]):
    """`make` of each of `sources`. An estate has thousands of rows, and only a few are ever on screen."""

    def __init__(self, sources: Sequence[S], make: Callable[[S], T]) -> None:
        self._count = len(sources)
        self._item = cache(lambda number: make(sources[number]))

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, number: Any) -> Any:
        return self._item(number)
