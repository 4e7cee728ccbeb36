"""What all estimates share: their base class, and the checks of their inputs."""

from collections.abc import Collection, Iterable, Sized
from fractions import Fraction
from typing import ClassVar

from a2thos_gui.errors import InputError, suggestion
from a2thos_gui.model.value import Value

SMALLEST = 1e-15
LARGEST = 1e15


class BaseEstimate(Value, frozen=True, tag_field="kind", cache_hash=True):
    title: ClassVar[str]
    """What users call this kind of estimate."""
    long_run: ClassVar[bool] = True
    """Whether the figure is a long-run mean, and so no floor for each period."""

    def check(self) -> None:
        """Raise `InputError` if the inputs make no sense."""
        raise NotImplementedError


def check_amount(number: float, place: str, *, zero: bool = True) -> None:
    """A time, a rate or a weight. NaN and the infinities fail too."""
    if not (SMALLEST <= number <= LARGEST or (zero and number == 0)):
        allowed = f"{'0, or ' if zero else ''}from {SMALLEST:g} to {LARGEST:g}"
        raise InputError(f"{number:g} is out of range: it must be {allowed}", place)


def check_share(share: float | Fraction, place: str) -> None:
    if not 0 <= share <= 1:
        raise InputError(f"{float(share):g} is out of range: it must be from 0 to 1 (0% to 100%)", place)


def check_count(count: int, least: int, most: int, place: str) -> None:
    if not least <= count <= most:
        raise InputError(f"{count} is out of range: it must be from {least} to {most:,}", place)


def check_length(entries: Sized, most: int, plural: str) -> None:
    if not len(entries):
        raise InputError(f"it has no {plural}")
    if len(entries) > most:
        raise InputError(f"{len(entries):,} {plural} are more than the limit of {most:,}")


def check_names(names: Iterable[str], what: str) -> set[str]:
    """The names, each of which must be given, and given once."""
    seen: set[str] = set()
    for position, name in enumerate(names, 1):
        if not name.strip():
            raise InputError("its name is empty", f"{what} number {position}")
        if name in seen:
            raise InputError(f'duplicate {what} "{name}"')
        seen.add(name)
    return seen


def check_known(name: str, known: Collection[str], what: str, place: str) -> None:
    if name not in known:
        raise InputError(f'unknown {what} "{name}"{suggestion(name, known)}', place)
