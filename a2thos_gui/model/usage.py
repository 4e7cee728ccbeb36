"""How users use the services: functions and user classes."""

from decimal import Decimal

from msgspec import field

from a2thos_gui.model.value import Value

START = "Start"
EXIT = "Exit"


class FunctionPath(Value, frozen=True):
    """One way through a function's interaction diagram: it works when all its nodes are up."""

    probability: Decimal
    nodes: tuple[str, ...]


class Function(Value, frozen=True):
    id: str
    paths: tuple[FunctionPath, ...] = ()


class Move(Value, frozen=True):
    """A step of an operational profile, from Start or a function, to a function or Exit."""

    source: str = field(name="from")
    destination: str = field(name="to")
    probability: Decimal


class UserClass(Value, frozen=True):
    id: str
    moves: tuple[Move, ...] = ()
