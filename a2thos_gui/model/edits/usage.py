"""Adding, changing and removing functions and user classes."""

from decimal import Decimal
from itertools import pairwise
from typing import TypeVar

from a2thos_gui.model.graph import Model
from a2thos_gui.model.usage import BEGIN, END, DiagramStep, Function, Move, UserClass, renamed_moves

Entry = Function | UserClass
E = TypeVar("E", bound=Entry)


def put_entry(model: Model, old_id: str | None, entry: Entry) -> Model:
    """Put `entry` in the place of the one called `old_id`, or add it. Moves follow a function's new name."""
    if isinstance(entry, UserClass):
        return model.replace(user_classes=_put(model.user_classes, old_id, entry))
    names = {} if old_id is None else {old_id: entry.id}
    classes = tuple(it.replace(moves=renamed_moves(it.moves, names)) for it in model.user_classes)
    return model.replace(functions=_put(model.functions, old_id, entry), user_classes=classes)


def remove_entry(model: Model, entry: Entry) -> Model:
    """A function takes its moves with it; the shares that it leaves open then show among the problems."""
    if isinstance(entry, UserClass):
        return model.replace(user_classes=tuple(it for it in model.user_classes if it.id != entry.id))
    classes = tuple(
        it.replace(moves=tuple(move for move in it.moves if entry.id not in (move.source, move.destination)))
        for it in model.user_classes
    )
    return model.replace(functions=tuple(it for it in model.functions if it.id != entry.id), user_classes=classes)


def as_diagram(function: Function) -> Function:
    """A function that lists its paths, as an interaction diagram with the same figures.

    A single path becomes a row of steps. Of several, each becomes one step, since sharing steps would round the shares.
    """
    paths, always = function.paths, Decimal(1)
    if len(paths) == 1 and {BEGIN, END}.isdisjoint(paths[0].nodes):
        stops = [BEGIN, *dict.fromkeys(paths[0].nodes), END] if paths[0].nodes else []
        return Function(function.id, moves=tuple(Move(here, onward, always) for here, onward in pairwise(stops)))
    steps = tuple(DiagramStep(f"Path {number}", path.nodes) for number, path in enumerate(paths, start=1))
    forks = (Move(BEGIN, step.id, path.probability) for step, path in zip(steps, paths, strict=True))
    return Function(function.id, steps=steps, moves=(*forks, *(Move(step.id, END, always) for step in steps)))


def _put(entries: tuple[E, ...], old_id: str | None, entry: E) -> tuple[E, ...]:
    return (*entries, entry) if old_id is None else tuple(entry if it.id == old_id else it for it in entries)
