"""The inputs from which a node's own figure can be estimated."""

from typing import ClassVar

from a2thos_gui.model.value import Value


class BaseEstimate(Value, frozen=True, tag_field="kind"):
    long_run: ClassVar[bool] = True
    """Whether the figure is a long-run mean, and so no floor for each period."""

    def check(self) -> None:
        """Raise `InputError` if the inputs make no sense."""


class Repairable(BaseEstimate, frozen=True, tag="repairable"):
    mttf_hours: float
    mttr_hours: float


Estimate = Repairable
