"""Adding, changing and removing functions and user classes."""

from typing import TypeVar

from a2thos_gui.model.graph import Model
from a2thos_gui.model.usage import Function, UserClass

Entry = Function | UserClass
E = TypeVar("E", bound=Entry)


def put_entry(model: Model, old_id: str | None, entry: Entry) -> Model:
    """Put `entry` in the place of the one called `old_id`, or add it. Moves follow a function's new name."""
    if isinstance(entry, UserClass):
        return model.replace(user_classes=_put(model.user_classes, old_id, entry))

    def renamed(name: str) -> str:
        return entry.id if name == old_id else name

    classes = tuple(
        it.replace(
            moves=tuple(
                move.replace(source=renamed(move.source), destination=renamed(move.destination)) for move in it.moves
            )
        )
        for it in model.user_classes
    )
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


def _put(entries: tuple[E, ...], old_id: str | None, entry: E) -> tuple[E, ...]:
    return (*entries, entry) if old_id is None else tuple(entry if it.id == old_id else it for it in entries)
