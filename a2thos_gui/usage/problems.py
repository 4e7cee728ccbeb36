"""What keeps a function or a user class from having a figure. Quick enough to run after every edit."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from a2thos_gui.model.graph import Model
from a2thos_gui.model.traversal import reachable
from a2thos_gui.model.usage import BEGIN, END, EXIT, START, Function, Move, UserClass
from a2thos_gui.text.lists import first_few
from a2thos_gui.usage.interaction import MAX_NODE_SETS, InteractionDiagram, has_too_many_paths

TOLERANCE = Decimal("0.000001")
"""Three times 0.333333 is meant as 1."""


class UsageProblem(NamedTuple):
    kind: Literal["function", "user class"]
    id: str
    cause: str

    @property
    def message(self) -> str:
        return f'{self.kind.capitalize()} "{self.id}": {self.cause}.'


def usage_problems(model: Model) -> list[UsageProblem]:
    """The faults of every function and user class. A class that visits a faulty function has a problem too."""
    problems = [UsageProblem("function", it.id, cause) for it in model.functions for cause in function_faults(it)]
    broken = {problem.id for problem in problems}
    for user_class in model.user_classes:
        causes = list(profile_faults(user_class))
        causes += [f'it uses "{name}", which has no figure yet' for name in visited(user_class) if name in broken]
        problems += [UsageProblem("user class", user_class.id, cause) for cause in causes]
    return problems


def visited(user_class: UserClass) -> list[str]:
    """The functions that a visit can reach, nearest to Start first."""
    onward = defaultdict(list)
    for move in user_class.moves:
        if move.probability and move.destination != EXIT:
            onward[move.source].append(move.destination)
    return reachable([START], onward.__getitem__)[1:]


def function_faults(function: Function) -> Iterator[str]:
    if function.is_diagram:
        yield from _diagram_faults(function)
        return
    if not function.paths:
        yield "it has no path yet"
        return
    if (total := _wrong_total(path.probability for path in function.paths)) is not None:
        yield f"the probabilities of its paths add to {total}, not 1"
    for number, path in enumerate(function.paths, start=1):
        if path.probability and not path.nodes:
            yield f"path {number} names no node, and nothing is taken to be always up"


def _diagram_faults(function: Function) -> Iterator[str]:
    diagram = InteractionDiagram(function)
    yield from _chain_faults(function.moves, [BEGIN, *diagram.steps], END, "a use never ends")
    if any(END in diagram.onward[step] for step in diagram.inside([BEGIN], 0)):
        yield f"a use can go from {BEGIN} to {END} without needing a node, and nothing is taken to be always up"
    # A step that was meant to count, and that a slip has cut off, would make the function look safer.
    entered = reachable([BEGIN], lambda step: [it.destination for it in function.moves if it.source == step])
    if cut_off := [step for step in function.step_needs if step not in entered]:
        yield f"no moves lead from {BEGIN} to {first_few(cut_off)}"
    if has_too_many_paths(function):
        yield f"its uses pass through more than {MAX_NODE_SETS:,} different sets of nodes, which is the limit"


def profile_faults(user_class: UserClass) -> Iterator[str]:
    return _chain_faults(user_class.moves, [START, *visited(user_class)], EXIT, "a visit never exits")


def _chain_faults(moves: Sequence[Move], states: list[str], end: str, never_ends: str) -> Iterator[str]:
    """Why the moves are not an absorbing Markov chain: shares that do not add to 1, or no way to the end.

    `states` are those that can be reached, the start first.
    """
    leaving = defaultdict(list)
    backward = defaultdict(list)
    for move in moves:
        leaving[move.source].append(move.probability)
        if move.probability:
            backward[move.destination].append(move.source)
    for state in states:
        if (total := _wrong_total(leaving[state])) is not None:
            yield f'the probabilities of the moves from "{state}" add to {total}, not 1'
    can_end = set(reachable([end], backward.__getitem__))
    if trapped := [state for state in states[1:] if state not in can_end]:
        yield f"{never_ends} once it reaches {first_few(trapped)}"


def _wrong_total(probabilities: Iterable[Decimal]) -> str | None:
    """Their total as text, or None if it is 1 within `TOLERANCE`."""
    total = sum(probabilities, Decimal(0))
    return None if abs(total - 1) <= TOLERANCE else f"{total.normalize():f}"
