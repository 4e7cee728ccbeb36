"""Keeping contract terms through a merge. A file that gives a figure or a price seldom repeats the small print."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.model.catalogue import Level, Option
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.figures import todays_terms
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms import NO_TERMS, JointSla
from a2thos_gui.model.terms_wording import describe_terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.lists import first_few, quoted

Offer = TypeVar("Offer", Level, Option)


def with_terms_kept(model: Model, draft: Draft) -> Model:
    """The merged model, with the base model's terms wherever the files give none. Every change is warned of."""
    base = draft.base
    kept: list[str] = []
    replaced: list[str] = []
    gone: list[str] = []

    def renewed(owner: str, old: Sequence[Offer], new: Sequence[Offer]) -> tuple[Offer, ...]:
        before = {it.name.casefold(): it.terms for it in old}
        offers = []
        for offer in new:
            terms, name = before.get(offer.name.casefold()), f"{quoted(offer.name)} of {quoted(owner)}"
            if terms not in (None, offer.terms):
                (kept if offer.terms is None else replaced).append(name)
            elif offer.terms is None and offer.name.casefold() not in before and any(before.values()):
                gone.append(name)
            offers.append(offer.replace(terms=offer.terms or terms))
        return tuple(offers)

    catalogues = dict(model.catalogues)
    for name, old in base.catalogues.items():
        if (new := catalogues[name]) is not old:
            if old.terms not in (None, new.terms):
                (kept if new.terms is None else replaced).append(quoted(name))
            catalogues[name] = new.replace(levels=renewed(name, old.levels, new.levels), terms=new.terms or old.terms)
    with_options = [
        node.replace(options=renewed(node.id, options, node.options))
        for node in model.nodes.values()
        if node.id in base.nodes and (options := base.nodes[node.id].options) not in ((), node.options)
    ]
    model = model.replace(catalogues=catalogues).with_nodes(with_options)

    for_today = []
    for was in base.nodes.values():
        if not (was.terms or was.outsourced) or (terms := todays_terms(base, was)) == NO_TERMS:
            continue
        node = model.nodes[was.id]
        now = todays_terms(model, node)
        if now == NO_TERMS and node.terms is None and todays_terms(model, node.replace(terms=terms)) == terms:
            # Its figure is no longer that of the level whose terms it had.
            for_today.append(node.replace(terms=terms))
            kept.append(quoted(node.id))
        elif now != terms:
            replaced.append(f"{quoted(node.id)} (was: {describe_terms(terms)}; now: {describe_terms(now) or 'none'})")
        elif node.availability != was.availability and "terms" not in draft.stated.get(node.id, ()):
            kept.append(quoted(node.id))
    draft.warn_of(None, "the file gives no terms for these, so the model's are kept", kept, quote=False)
    draft.warn_of(None, "the terms of these change", replaced, quote=False)
    if gone:
        cause = "these new levels came with no terms, though the levels before them had some"
        draft.doubt(None, f"{cause}: {first_few(gone, quote=False)}")
    return model.with_nodes(for_today)


def in_files_period(settings: Mapping[str, Any], files_period: Frame, period: Frame) -> dict[str, Any]:
    """The files' settings, with each joint SLA still stated for `files_period` once it is in a model of `period`."""

    def stated(joint_slas: Iterable[JointSla]) -> tuple[JointSla, ...]:
        return tuple(it.replace(per=it.per or files_period) for it in joint_slas)

    changed = dict(settings)
    if files_period is not period:
        if "joint_slas" in settings:
            changed["joint_slas"] = stated(settings["joint_slas"])
        if scenarios := settings.get("scenarios"):
            changed["scenarios"] = tuple(
                it.replace(joint_slas=it.joint_slas and stated(it.joint_slas)) for it in scenarios
            )
    return changed


def incoming_joint_slas(joint_slas: Iterable[JointSla], draft: Draft) -> tuple[JointSla, ...]:
    """The files' joint SLAs. One that shares only its name with another, and no part, gets a name of its own."""
    known = {it.name: it for it in draft.base.joint_slas}
    incoming = []
    for joint in joint_slas:
        if joint.name in known and set(joint.parts).isdisjoint(known[joint.name].parts):
            # An earlier merge of the same file has given it a name already.
            earlier = next((it.name for it in known.values() if set(it.parts) == set(joint.parts)), None)
            joint = joint.replace(name=earlier or fresh_name(joint.name, known))
        known[joint.name] = joint
        incoming.append(joint)
    return tuple(incoming)
