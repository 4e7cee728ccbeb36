"""What an edit has done to the small print on the way, which the user did not ask for and must be told."""

from a2thos_gui.model.edits.nodes import stated_frame
from a2thos_gui.model.figures import offer_frame, todays_level, todays_terms
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.scenarios import apply_scenario
from a2thos_gui.model.terms import NO_TERMS
from a2thos_gui.model.terms_wording import describe_terms
from a2thos_gui.text.lists import listed


def consequences(before: Model, after: Model) -> list[str]:
    """A sentence for each kind of consequence."""
    if before.period is not after.period:
        return []
    if before.nodes is after.nodes:
        return _terms_in_scenarios(before, after)
    pairs = [(old, new) for new in after.nodes.values() if (old := before.nodes.get(new.id, new)) is not new]
    sentences = (
        _lost_joint_slas(before, after),
        _reframed_offers(before, after, pairs),
        _overridden_terms(before, after, pairs),
        _new_terms(before, after, pairs),
        _terms_of_another_offer(before, after),
        _no_longer_failing(pairs),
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


def _terms_of_another_offer(before: Model, after: Model) -> str:
    """A figure that stays as it is can pass to another level, when a supplier, a price list or a bundle changes."""
    same_offers = (before.catalogues, before.bundles) == (after.catalogues, after.bundles)
    changed = []
    for new in after.nodes.values():
        if (old := before.nodes.get(new.id)) is None or (old is new and same_offers) or not old.outsourced:
            continue
        same_figure = (old.availability, old.per, old.estimate) == (new.availability, new.per, new.estimate)
        moved = same_figure and new.contract in (old.contract, None) and _source(before, old) != _source(after, new)
        # Where the node itself was edited, its own terms that give way have a sentence of their own.
        told = None if old is new else new.terms
        if moved and todays_terms(before, old) not in (NO_TERMS, told, todays_terms(after, new)):
            changed.append(new.id)
    return f"The terms of {listed(changed)} are now those of another level or price list." if changed else ""


def _no_longer_failing(pairs: list[tuple[Node, Node]]) -> str:
    gates = [new.id for old, new in pairs if old.outsourced and new.virtual]
    return f"With no price list and no figure, {listed(gates)} can now fail only through dependencies." if gates else ""


def _source(model: Model, node: Node) -> tuple[str | None, str | None]:
    level = todays_level(model, node)
    return node.catalogue, None if level is None else level.name


def _terms_in_scenarios(before: Model, after: Model) -> list[str]:
    """As in the model, a figure that a scenario gives leaves the terms of today's level behind."""
    sentences = []
    for scenario in after.scenarios:
        if scenario.availability and scenario not in before.scenarios:
            varied = apply_scenario(after, scenario)
            changed = [
                name
                for name in scenario.availability
                if name not in scenario.terms
                and todays_terms(after, after.nodes[name]) not in (NO_TERMS, todays_terms(varied, varied.nodes[name]))
            ]
            if changed:
                where = f'In the scenario "{scenario.name}"'
                sentences.append(f"{where}, the terms of {listed(changed)} do not carry over to the new figure.")
    return sentences
