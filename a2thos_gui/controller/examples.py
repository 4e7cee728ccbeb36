"""The example models that are shipped, and the question that each answers."""

from pathlib import Path
from typing import NamedTuple

from a2thos_gui.formats.model_file import SUFFIX
from a2thos_gui.resources import resource_path


class Example(NamedTuple):
    stem: str
    title: str
    summary: str = ""
    """The lesser examples have none."""
    tab: str = ""
    """The tab that holds the answer, where that is not the first."""
    log: str = ""
    """The file name of an outage log that opens with it."""

    @property
    def path(self) -> Path:
        return resource_path("examples", self.stem + SUFFIX)

    @property
    def companions(self) -> list[Path]:
        return [self.path.with_name(self.log)] if self.log else []


EXAMPLES = (
    Example(
        "online-shop",
        "What can we promise?",
        "An online shop promises more than its contracts guarantee. See why, and mend it for less.",
    ),
    Example(
        "small-print",
        "What does the small print cost?",
        "A clinic with four contracts at 99.9%",
        tab="Worst case",
    ),
    Example("new-system", "What should we buy?", "Five servers, a discount and a bundle"),
    Example(
        "spares",
        "Is the spare worth its price?",
        "A backup line and a standby region",
        tab="Choices",
    ),
    Example("web-shop", "What do users see?", "The visits that a web shop loses", "Users"),
    Example(
        "customer-portal",
        "What really happened?",
        "A portal's outage log, and who broke an SLA",
        tab="Outage log",
        log="customer-portal.csv",
    ),
    Example("cluster-recovery", "What if a part has no SLA?", "An estimate from how a cluster recovers"),
    Example("operating-practices", "Better operations or a dearer contract?"),
    Example("running-example", "The A²THOS paper's running example"),
)
"""In the order shown. The first is the one to start with."""
