"""What each way to buy costs, as bars."""

from collections.abc import Sequence
from decimal import Decimal

from a2thos_gui.analysis.result import Verdict
from a2thos_gui.optimisation.queries.comparison import Variant
from a2thos_gui.reporting.choice_costs import per_period, shown_total
from a2thos_gui.reporting.palette import MARKS, Palette
from a2thos_gui.reporting.pictures.picture import Picture
from a2thos_gui.scene.geometry import Rect
from a2thos_gui.scene.shapes import RectShape

_WIDTH, _LEFT, _LONGEST = 760, 190, 290
_ROW = 26


def costs_picture(variants: Sequence[Variant], palette: Palette) -> Picture | None:
    """A bar for each variant whose whole total is known; None if that leaves nothing to compare.

    The prices are solid, and any expected loss follows them in outline.
    """
    priced = [
        (it, it.cost, shown_total(it.cost, it.downtime_cost))
        for it in variants
        if it.cost is not None and it.downtime_cost is not None and not it.unpriced
    ]
    dearest = max((total for _, _, total in priced), default=Decimal(0))
    if len(priced) < 2 or not dearest:
        return None
    with_loss = any(total > cost for _, cost, total in priced)
    picture = Picture("What each choice costs", palette.surface, _WIDTH, (len(priced) + with_loss) * _ROW + 4)
    for index, (variant, cost, total) in enumerate(priced):
        y = 2 + (index + 0.5) * _ROW
        solid, length = (max(1.0, float(it / dearest) * _LONGEST) for it in (cost, total))
        verdicts = [result.met for result in variant.nodes.values() if result.met is not None]
        verdict = Verdict.NO_TARGET if not verdicts else Verdict.MET if all(verdicts) else Verdict.MISSED
        colour = palette.verdicts[verdict][0]
        outcome = {Verdict.MET: "meets every target", Verdict.MISSED: f"{verdicts.count(False):,} not met"}
        text = per_period(variant.model, total)
        if verdict in outcome:
            text += f" · {MARKS[verdict]} {outcome[verdict]}"
        picture.label((_LEFT - 12, y), variant.name, palette.ink, 12, "end", room=_LEFT - 14)
        if length > solid:
            picture.shapes.append(RectShape(Rect.of_size(_LEFT, y - 7.5, length, 15), None, colour, 2))
        picture.bar(_LEFT, y - 8, solid, 16, colour, 2)
        picture.label((_LEFT + length + 8, y), text, colour, 12, "start", room=_WIDTH - _LEFT - length - 8)
    if with_loss:
        key = "Each bar is the total: prices solid, expected loss in outline."
        picture.label((_LEFT, 2 + (len(priced) + 0.5) * _ROW), key, palette.muted, 11, "start", room=_WIDTH - _LEFT)
    return picture
