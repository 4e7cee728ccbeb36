"""What an edit has done to the small print on the way, which the user did not ask for and must be told."""

from a2thos_gui.model.edits.nodes import stated_frame
from a2thos_gui.model.figures import offer_frame, todays_level, todays_terms
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.terms_wording import describe_terms
from a2thos_gui.text.lists import listed


def consequences(before: Model, after: Model) -> list[str]:
    """A sentence for each kind of consequence."""
    if before.nodes is after.nodes or before.period is not after.period:
        return []
    pairs = [(old, new) for new in after.nodes.values() if (old := before.nodes.get(new.id, new)) is not new]
    sentences = (
        _lost_joint_slas(before, after),
        _reframed_offers(before, after, pairs),
        _overridden_terms(before, after, pairs),
        _new_terms(before, after, pairs),
    )
    return list(filter(None, sentences))


def _lost_joint_slas(before: Model, after: Model) -> str:
    def with_parts(model: Model) -> dict[str, tuple[str, ...]]:
        lists = [model.joint_slas, *(scenario.joint_slas or () for scenario in model.scenarios)]
        return {joint.name: joint.parts for joint_slas in reversed(lists) for joint in joint_slas}

    kept = with_parts(after)
    gone = {name: [it for it in parts if it not in after.nodes] for name, parts in with_parts(before).items()}
    lost = {name: parts for name, parts in gone.items() if parts and name not in kept}
    if not lost:
        return ""
    parts = listed(dict.fromkeys(part for parts in lost.values() for part in parts))
    return f"The joint SLA{'s' * (len(lost) > 1)} {listed(lost, quote=True)} went with {parts}. Undo brings all back."


def _reframed_offers(before: Model, after: Model, pairs: list[tuple[Node, Node]]) -> str:
    reframed = [
        new
        for old, new in pairs
        if old.per is not new.per and old.outsourced and (old.catalogue, old.options) == (new.catalogue, new.options)
        if offer_frame(before, old) is not offer_frame(after, new)
    ]
    if not reframed:
        return ""
    frame = offer_frame(after, reframed[0])
    return f"The levels on offer for {listed([it.id for it in reframed])} are now stated for a {frame} too."


def _overridden_terms(before: Model, after: Model, pairs: list[tuple[Node, Node]]) -> str:
    overridden = [
        new.id
        for old, new in pairs
        if new.terms is not None and todays_terms(before, old) == new.terms != todays_terms(after, new)
    ]
    return f"The own terms of {listed(overridden)} give way to those of the price list." if overridden else ""


def _new_terms(before: Model, after: Model, pairs: list[tuple[Node, Node]]) -> str:
    """Terms belong to a figure, so a figure that leaves its level or its time frame may get others."""
    changed = {}
    for old, new in pairs:
        if (old.availability, old.per, old.estimate) == (new.availability, new.per, new.estimate):
            continue
        was, now = (describe_terms(todays_terms(*it), stated_frame(*it)) for it in ((before, old), (after, new)))
        took_a_level = old.availability != new.availability and todays_level(after, new) is not None
        if was and was != now and not took_a_level:
            changed[new.id] = now
    if len(changed) != 1:
        return f"The terms of {listed(changed)} changed with their figures." if changed else ""
    [(node_id, now)] = changed.items()
    return f"The terms of {node_id} changed with its figure. " + (f"Now: {now}." if now else "It now has none.")
