"""What each way to buy costs, as bars."""

from collections.abc import Sequence

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.optimisation.queries.comparison import Variant
from a2thos_gui.report.palette import MARKS, Palette
from a2thos_gui.report.pictures.picture import Picture
from a2thos_gui.text.prices import format_price

_WIDTH, _LEFT, _LONGEST = 760, 190, 330
_ROW = 26


def costs_picture(variants: Sequence[Variant], palette: Palette) -> Picture | None:
    """A bar for each variant whose whole cost is known; None if that leaves nothing to compare."""
    priced = [(it, it.cost) for it in variants if it.cost is not None and not it.unpriced]
    dearest = max((cost for _, cost in priced), default=0)
    if len(priced) < 2 or not dearest:
        return None
    picture = Picture("What each choice costs", palette.surface, _WIDTH, len(priced) * _ROW + 4)
    for index, (variant, cost) in enumerate(priced):
        y, length = 2 + (index + 0.5) * _ROW, max(1.0, float(cost / dearest) * _LONGEST)
        verdicts = [result.met for result in variant.nodes.values() if result.met is not None]
        verdict = Verdict.NO_TARGET if not verdicts else Verdict.MET if all(verdicts) else Verdict.MISSED
        colour = palette.verdicts[verdict][0]
        outcome = {Verdict.MET: "meets every target", Verdict.MISSED: f"{verdicts.count(False):,} not met"}
        text = format_price(cost, variant.model.currency)
        if verdict in outcome:
            text += f" · {MARKS[verdict]} {outcome[verdict]}"
        picture.label((_LEFT - 12, y), variant.name, palette.ink, 12, "end", room=_LEFT - 14)
        picture.bar(_LEFT, y - 8, length, 16, colour, 2)
        picture.label((_LEFT + length + 8, y), text, colour, 12, "start", room=_WIDTH - _LEFT - length - 8)
    return picture
