"""The measured figures and the common-cause share that a replay offers to the model."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.model.graph import Model
from a2thos_gui.replaying.result import Replay
from a2thos_gui.reporting.replay.wording import rounded_share
from a2thos_gui.text.figures import format_percent


class Measurements(NamedTuple):
    """Short decimals, rounded to the safe side."""

    figures: dict[str, Fraction]
    """Only of parts with an outage: a log that never names a part proves nothing."""
    common_cause: Fraction | None
    common_cause_outages: int
    """How many outages that share rests on."""


def measurements_of(model: Model, replay: Replay) -> Measurements:
    figures = {
        part: Fraction(format_percent(record.measured, digits=3).removesuffix("%")) / 100
        for part, record in replay.parts.items()
        if record.measured is not None and not model.nodes[part].virtual
    }
    causes = {name: replay.common_cause.get(name) for name in model.services}
    share = replace(replay, common_cause=causes).overall_common_cause
    services = [name for name, it in causes.items() if it is not None and it.share is not None]
    count = sum(replay.parts[part].outage_count for part in model.below(services) if part in replay.parts)
    return Measurements(figures, None if share is None else rounded_share(share), count)
