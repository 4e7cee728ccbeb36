"""Paths and moves as rows of text, and back."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import TypeVar

from a2thos_gui.errors import InputError
from a2thos_gui.model.usage import BEGIN, END, DiagramStep, Function, FunctionPath, Move
from a2thos_gui.text.figures import parse_share
from a2thos_gui.text.numbers import decimal_text, exact
from a2thos_gui.text.spelling import name_meant

T = TypeVar("T")


def share_text(probability: Decimal) -> str:
    return f"{decimal_text(exact(probability) * 100)}%"


def path_rows(function: Function) -> list[list[str]]:
    return [[share_text(path.probability), *path.nodes] for path in function.paths]


def step_rows(function: Function) -> list[list[str]]:
    return [[step.id, *step.nodes] for step in function.steps]


def move_rows(moves: Iterable[Move]) -> list[list[str]]:
    return [[move.source, move.destination, share_text(move.probability)] for move in moves]


class RowReader:
    """Reads a table as far as it can, and keeps the cause for each cell that it cannot read."""

    def __init__(self, rows: Sequence[Sequence[str]]) -> None:
        self._rows = {number: row for number, row in enumerate(rows) if any(row)}
        self.errors: dict[tuple[int, int], str] = {}

    def paths(self, node_ids: Iterable[str]) -> tuple[FunctionPath, ...]:
        node = partial(name_meant, known=dict.fromkeys(node_ids), what="node")
        paths = []
        for number, row in self._rows.items():
            probability = self._cell(number, 0, _probability)
            names = [self._cell(number, column, node) for column in range(1, len(row)) if row[column]]
            if probability is not None and all(names):
                paths.append(FunctionPath(probability, tuple(filter(None, names))))
        return tuple(paths)

    def steps(self, node_ids: Iterable[str]) -> tuple[DiagramStep, ...]:
        node = partial(name_meant, known=dict.fromkeys(node_ids), what="node")
        steps: dict[str, DiagramStep] = {}
        for number, row in self._rows.items():
            name = self._cell(number, 0, _step_name)
            names = [self._cell(number, column, node) for column in range(1, len(row)) if row[column]]
            if name in steps:
                self.errors[number, 0] = f'the step "{name}" is listed twice'
            elif name is not None:
                steps[name] = DiagramStep(name, tuple(filter(None, names)))
        return tuple(steps.values())

    def moves(self, stops: Iterable[str], start: str, end: str, what: str) -> tuple[Move, ...]:
        """The moves from `start` through `stops` to `end`. `what` is the word for a stop."""
        known = dict.fromkeys(stop for stop in stops if stop not in (start, end))

        def stop(text: str, allowed: str, barred: str, direction: str) -> str:
            if text not in known and text.strip().casefold() == barred.casefold():
                raise InputError(f"no move can lead {direction} {barred}")
            return text if text in known else name_meant(text, {allowed: None} | known, what)

        sources = partial(stop, allowed=start, barred=end, direction="from")
        destinations = partial(stop, allowed=end, barred=start, direction="to")
        moves: dict[tuple[str, str], Move] = {}
        for number in self._rows:
            source, destination = self._cell(number, 0, sources), self._cell(number, 1, destinations)
            probability = self._cell(number, 2, _probability)
            if source is None or destination is None or probability is None:
                continue
            if (source, destination) in moves:
                self.errors[number, 1] = f"the move {source} → {destination} is listed twice"
            moves.setdefault((source, destination), Move(source, destination, probability))
        return tuple(moves.values())

    def _cell(self, row: int, column: int, read: Callable[[str], T]) -> T | None:
        try:
            return read(self._rows[row][column])
        except InputError as error:
            self.errors[row, column] = error.cause
            return None


def _step_name(text: str) -> str:
    if not (name := text.strip()):
        raise InputError("name the step")
    if name.capitalize() in (BEGIN, END):
        raise InputError(f"{BEGIN} and {END} name the ends of the diagram, so no step can have that name")
    return name


def _probability(text: str) -> Decimal:
    share, is_percent = parse_share(text) or (None, False)
    if share is None or not 0 <= share <= (1 if is_percent else 100):
        raise InputError("type the share as 30% or 0.3")
    return Decimal(decimal_text(share / 100 if share > 1 else share) or 0)
