"""How users use the services: functions and user classes."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from msgspec import field

from a2thos_gui.model.value import Value

START = "Start"
EXIT = "Exit"
BEGIN = "Begin"
END = "End"


class FunctionPath(Value, frozen=True):
    """One way through a function's interaction diagram: it works when all its nodes are up."""

    probability: Decimal
    nodes: tuple[str, ...]


class Move(Value, frozen=True):
    """An arrow of a user class's operational profile, or of a function's interaction diagram."""

    source: str = field(name="from")
    destination: str = field(name="to")
    probability: Decimal


class DiagramStep(Value, frozen=True):
    """A step of an interaction diagram that has a name of its own: it works when all its nodes are up."""

    id: str
    nodes: tuple[str, ...]


class Function(Value, frozen=True):
    """Something that users do. It has either `paths`, or the `moves` of an interaction diagram from Begin to End."""

    id: str
    paths: tuple[FunctionPath, ...] = ()
    steps: tuple[DiagramStep, ...] = ()
    """A step that is not listed here needs just the node of its own name."""
    moves: tuple[Move, ...] = ()

    @property
    def is_diagram(self) -> bool:
        return bool(self.moves or self.steps)

    @property
    def step_needs(self) -> dict[str, tuple[str, ...]]:
        """Every step, listed or not → the nodes that it needs."""
        moved = (name for move in self.moves for name in (move.source, move.destination) if name not in (BEGIN, END))
        return {name: (name,) for name in moved} | {step.id: step.nodes for step in self.steps}

    @property
    def node_ids(self) -> set[str]:
        """Every node that it names."""
        return set().union(*(path.nodes for path in self.paths), *self.step_needs.values())

    def with_new_ids(self, new_ids: Mapping[str, str | None]) -> "Function":
        """The function after nodes got new ids; None removes one. A step whose node is removed then needs none."""

        def ids(old_ids: Iterable[str]) -> tuple[str, ...]:
            return tuple(new for old in old_ids if (new := new_ids.get(old, old)) is not None)

        steps = {step.id: step.replace(nodes=ids(step.nodes)) for step in self.steps}
        taken, renamed = {BEGIN, END, *self.step_needs}, {}
        for name in self.step_needs:
            if name not in steps and (new := new_ids.get(name, name)) != name:
                if new is None or new in taken:
                    steps[name] = DiagramStep(name, ids([name]))
                else:
                    renamed[name] = new
                    taken.add(new)
        return self.replace(
            paths=tuple(path.replace(nodes=ids(path.nodes)) for path in self.paths),
            steps=tuple(steps.values()),
            moves=renamed_moves(self.moves, renamed),
        )


class UserClass(Value, frozen=True):
    id: str
    moves: tuple[Move, ...] = ()


def renamed_moves(moves: Iterable[Move], names: Mapping[str, str]) -> tuple[Move, ...]:
    return tuple(
        Move(names.get(it.source, it.source), names.get(it.destination, it.destination), it.probability) for it in moves
    )
