"""What the small print costs a node, and what its joint SLAs gain it, in plain sentences."""

from collections.abc import Mapping
from fractions import Fraction

from a2thos_gui.analysis.result import Cause, NodeResult
from a2thos_gui.model.figures import offer_frame, todays_terms
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.reporting.downtime import worst_base
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.hours import short_hours
from a2thos_gui.text.lists import listed

_TERM_NAMES = ("covered hours", "maintenance windows", "maintenance allowance", "own billing period")


def has_small_print(model: Model, result: NodeResult) -> bool:
    """Whether `small_print_sentences` can have anything to say. It is quick, and errs towards yes."""
    if result.left_out or not result.exact:
        return False
    if result.worst_period is not None or result.hours != ALWAYS or model.joint_slas:
        return True
    return any(outage.causes for outage in result.worst_case)


def small_print_sentences(model: Model, node_id: str, result: NodeResult, control: Control) -> list[str]:
    """It analyses the node up to three more times. What is not finished in time is left unsaid."""
    if not has_small_print(model, result) or control.seconds_left == 0:
        return []
    from a2thos_gui.analysis.importance.small_print_effect import SmallPrintEffect, small_print_effect

    try:
        effect = small_print_effect(model, node_id, control)
    except Cancelled:
        if control.cancelled:
            raise
        effect = SmallPrintEffect()
    below = model.below([node_id]) & model.in_use
    terms = {part: todays_terms(model, model.nodes[part]) for part in sorted(below) if not model.nodes[part].virtual}
    sentences = [
        _terms_sentence(terms, effect.without_terms, result, model.period),
        _joint_sentence(model, below, effect.without_joint_slas, result.guaranteed),
        _hours_sentence(effect.without_service_hours, result),
        _frames_sentence(model, result),
    ]
    return [sentence for sentence in sentences if sentence]


def _terms_sentence(terms: Mapping[str, Terms], bare: Fraction | None, result: NodeResult, period: Frame) -> str:
    if bare is None:
        return ""
    parts = [part for part, it in terms.items() if it != NO_TERMS]
    parts = [part for part in parts if part in result.contributions] or parts
    given = [(it.covered != ALWAYS, it.windows, it.allowance, not it.aligned) for it in map(terms.__getitem__, parts)]
    kinds = [name for name, each in zip(_TERM_NAMES, zip(*given, strict=True), strict=False) if any(each)]
    if not kinds:
        return ""
    subject = f"The small print of {listed(parts, 3)} ({', '.join(kinds)})"
    if bare == result.guaranteed:
        return f"{subject} costs the guarantee nothing."
    sentence = f"{subject} {_moves(bare, result.guaranteed)}"
    excused = (it.share for it in result.worst_case if Cause.FAILURE not in map(it.cause_of, it.down))
    if (share := sum(excused, Fraction(0))) and bare > result.guaranteed:
        return f"{sentence}: for {worst_base(result, period).length(share)} of the worst case, nothing has to fail."
    return f"{sentence}."


def _joint_sentence(model: Model, below: set[str], without: Fraction | None, guaranteed: Fraction) -> str:
    if without is None:
        return ""
    names = [it.name for it in model.joint_slas_in_force if len(below.intersection(it.parts)) >= it.failures]
    subject = f"The joint SLA {listed(names, quote=True)}" if len(names) == 1 else f"Having {len(names):,} joint SLAs"
    if without == guaranteed:
        return f"{subject} adds nothing to this guarantee."
    return f"{subject} {_moves(without, guaranteed)}."


def _hours_sentence(round_the_clock: Fraction | None, result: NodeResult) -> str:
    if round_the_clock is None or round_the_clock == result.guaranteed:
        return ""
    sentence = f"Counting only {short_hours(result.hours)} {_moves(round_the_clock, result.guaranteed)}"
    if round_the_clock > result.guaranteed:
        return f"{sentence}, since all the downtime that a supplier is allowed may fall in those hours."
    return f"{sentence}."


def _frames_sentence(model: Model, result: NodeResult) -> str:
    def frame(part: str) -> Frame:
        node = model.nodes[part]
        return (node.per or model.period) if isinstance(node.availability, Fraction) else offer_frame(model, node)

    stated = (part for part in result.contributions if model.nodes[part].estimate is None)
    longer = [part for part in stated if frame(part).hours > model.period.hours]
    if not longer or result.worst_period is None:
        return ""
    figures = "figure of {} is" if len(longer) == 1 else "figures of {} are"
    frames = " or ".join(f"a {it}" for it in Frame if it in map(frame, longer))
    return (
        f"The {figures.format(listed(longer, 3))} for {frames}, "
        f"and all the downtime that this allows can fall in one {model.period}."
    )


def _moves(before: Fraction, after: Fraction) -> str:
    verb = "lowers" if after < before else "raises"
    return f"{verb} the guarantee from {format_percent(before)} to {format_percent(after)}"
