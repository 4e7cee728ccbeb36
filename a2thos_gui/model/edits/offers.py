"""Changes to what is on offer, which keep pins, contracts and scenarios in step. Each returns a new model."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TypeVar

from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.model.catalogue import Bundle, Catalogue, Level, Option
from a2thos_gui.model.choice import Choice, apply_choice, picks_of, todays_choice
from a2thos_gui.model.edits.nodes import as_buyer
from a2thos_gui.model.edits.references import without_stale_offers
from a2thos_gui.model.figures import levels_of, offer_frame, todays_level, todays_terms
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.scenarios import offers_of, with_scenario_offers
from a2thos_gui.model.terms import NO_TERMS
from a2thos_gui.periods.frames import Frame

_Offers = Sequence[Level | Option | Bundle]
Offer = TypeVar("Offer", Level, Option)


def keeping_terms(before: Sequence[Offer], after: Sequence[Offer]) -> tuple[Offer, ...]:
    """`after`, in which a level with no terms has those that it had `before`.

    A level is known by its name. One with a new name follows a level that has gone: that with its figure, or else
    the first. Terms that are kept in error lower a guarantee, where lost ones would raise it.
    """
    if all(offer.terms is None for offer in before):
        return tuple(after)
    names = {offer.name for offer in after}
    was = {offer.name: offer for offer in before}
    gone = [offer for offer in before if offer.name not in names]
    for by_figure in (True, False):
        for offer in (it for it in after if it.name not in was):
            if old := next((it for it in gone if not by_figure or it.availability == offer.availability), None):
                was[offer.name] = old
                gone.remove(old)
    return tuple(it.replace(terms=it.terms or was.get(it.name, it).terms) for it in after)


def buyers_of(model: Model, catalogue: str) -> list[str]:
    return [node.id for node in model.nodes.values() if node.catalogue == catalogue]


def set_catalogue(model: Model, name: str, catalogue: Catalogue) -> Model:
    """Add a catalogue, or change one."""
    before = model.catalogues[name].levels if name in model.catalogues else ()
    buyers = buyers_of(model, name)
    changed = model.replace(catalogues={**model.catalogues, name: catalogue})
    return _settled(model, _follow(changed, buyers, _renames(before, catalogue.levels)), buyers)


def rename_catalogue(model: Model, old: str, new: str) -> Model:
    if new != old and new in model.catalogues:
        raise InputError(f'another catalogue is already called "{new}"')

    def renamed(catalogues: Mapping[str, Catalogue]) -> dict[str, Catalogue]:
        return {new if name == old else name: catalogue for name, catalogue in catalogues.items()}

    return model.with_nodes(model.nodes[node_id].replace(catalogue=new) for node_id in buyers_of(model, old)).replace(
        catalogues=renamed(model.catalogues),
        scenarios=tuple(it.replace(catalogues=renamed(it.catalogues)) for it in model.scenarios),
    )


def delete_catalogue(model: Model, name: str) -> Model:
    """Remove a catalogue. Its buyers keep the figure that they have today, so that no guarantee changes."""
    buyers = [model.nodes[node_id] for node_id in buyers_of(model, name)]
    before = model
    lowest = min(level.availability for level in model.catalogues[name].levels)
    model = model.with_nodes(
        node.replace(availability=lowest, per=None if (frame := offer_frame(model, node)) is model.period else frame)
        for node in buyers
        if node.availability is UNSET and node.estimate is None
    )
    model = model.with_nodes(_supplied(model.nodes[node.id], None, ()) for node in buyers)
    others = {other: catalogue for other, catalogue in model.catalogues.items() if other != name}
    return _settled(before, model.replace(catalogues=others), [node.id for node in buyers])


def set_supplier(model: Model, node_ids: Collection[str], catalogue: str | None) -> Model:
    """Have nodes buy from a catalogue or, for None, from nobody."""
    after = model.with_nodes(_supplied(model.nodes[name], catalogue, ()) for name in node_ids)
    if catalogue is not None and model.catalogues[catalogue].per is None:
        # Its levels would be read in each new buyer's own time frame, and not in the one that they were typed for.
        frames = {model.nodes[name].per or model.period for name in buyers_of(model, catalogue)} or {model.period}
        if len(frames) == 1 and any((after.nodes[name].per or model.period) not in frames for name in node_ids):
            after = _stated_for(after, catalogue, frames.pop())
    return _settled(model, after, node_ids)


def set_options(model: Model, node_ids: Collection[str], options: tuple[Option, ...]) -> Model:
    before, tables = model, {model.nodes[name].options for name in node_ids}
    if len(tables) == 1:
        model = _follow(model, node_ids, _renames(next(iter(tables)), options))
    # One table in the place of several could show none of their terms.
    new = {table: options if len(tables) == 1 else keeping_terms(table, options) for table in tables}
    nodes = (model.nodes[name] for name in node_ids)
    return _settled(before, model.with_nodes(_supplied(node, None, new[node.options]) for node in nodes), node_ids)


def set_bundles(model: Model, bundles: tuple[Bundle, ...]) -> Model:
    covered = {node_id for bundle in model.bundles for node_id in bundle.availability}
    return without_stale_offers(_follow(model.replace(bundles=bundles), covered, _renames(model.bundles, bundles)))


def todays_offers(model: Model, node_ids: Collection[str]) -> dict[str, str]:
    """Node id → the level or bundle that it has today, where its figure is one that is on offer."""
    concerned = {*node_ids, *(node_id for bundle in model.bundles for node_id in bundle.availability)}
    part = model.replace(nodes={node_id: model.nodes[node_id].replace(left_out=False) for node_id in concerned})
    return {node_id: pick.name for node_id, pick in picks_of(part, todays_choice(part)).items() if node_id in node_ids}


def sign(model: Model, node_ids: Iterable[str], offer: str) -> Model:
    """Make a level today's contract for these nodes. A bundle is all or nothing, so its other nodes take it too."""
    bundled = {name: offers_of(model, model.nodes[name])[offer].bundled for name in node_ids}
    levels = {name: offer for name, in_bundle in bundled.items() if not in_bundle}
    return apply_choice(model, Choice(levels, (offer,) if any(bundled.values()) else (), todays_choice(model).left_out))


def with_pin(node: Node, offer: str | None) -> Node:
    """The node pinned to a level or bundle, which is then no longer excluded. None unpins it."""
    return node.replace(pinned=offer, excluded=tuple(name for name in node.excluded if name != offer))


def with_exclusion(node: Node, offer: str, excluded: bool) -> Node:
    """The node with a level or bundle ruled out, and so not pinned, or allowed again."""
    if not excluded:
        return node.replace(excluded=tuple(name for name in node.excluded if name != offer))
    pinned = None if node.pinned == offer else node.pinned
    return node if offer in node.excluded else node.replace(excluded=(*node.excluded, offer), pinned=pinned)


def clear_pins_and_exclusions(model: Model) -> Model:
    restricted = (node for node in model.nodes.values() if node.pinned is not None or node.excluded)
    return model.with_nodes(node.replace(pinned=None, excluded=()) for node in restricted)


def _stated_for(model: Model, name: str, frame: Frame) -> Model:
    def stated(catalogues: Mapping[str, Catalogue]) -> dict[str, Catalogue]:
        return {key: it.replace(per=it.per or frame) if key == name else it for key, it in catalogues.items()}

    scenarios = tuple(it.replace(catalogues=stated(it.catalogues)) for it in model.scenarios)
    return model.replace(catalogues=stated(model.catalogues), scenarios=scenarios)


def _settled(before: Model, after: Model, node_ids: Iterable[str]) -> Model:
    """`after` without stale offers. A figure that has lost its level or its catalogue keeps their small print."""
    keeping = []
    for old, node in ((before.nodes[name], after.nodes[name]) for name in node_ids):
        lost_its_source = old.catalogue != node.catalogue or todays_level(before, old) is not None
        if lost_its_source and todays_level(after, node) is None and (terms := todays_terms(before, old)) != NO_TERMS:
            keeping += [node.replace(terms=terms)] if terms != todays_terms(after, node) else []
    return without_stale_offers(after.with_nodes(keeping))


def _supplied(node: Node, catalogue: str | None, options: tuple[Option, ...]) -> Node:
    node = as_buyer(node) if catalogue is not None or options else node
    # A part that was waiting for a figure now has one: the lowest level on offer.
    waiting = node.availability is None and not node.outsourced and (catalogue is not None or options)
    node = node.replace(catalogue=catalogue, options=options, availability=UNSET if waiting else node.availability)
    if node.outsourced:
        return node
    # Only an outsourced node may hold both a figure and an estimate, and the figure is the one in force.
    return node.replace(contract=None, estimate=node.estimate if node.availability is UNSET else None)


def _renames(before: _Offers, after: _Offers) -> dict[str, str]:
    """Old name → new name, where an offer has kept its place and all else but its name."""
    old_names, new_names = {it.name for it in before}, {it.name for it in after}
    return {
        old.name: new.name
        for old, new in zip(before, after, strict=False)
        if old.name not in new_names and new.name not in old_names and old.replace(name=new.name) == new
    }


def _follow(model: Model, node_ids: Collection[str], renames: Mapping[str, str]) -> Model:
    if not renames:
        return model
    nodes = [model.nodes[node_id] for node_id in node_ids]
    model = model.with_nodes(
        node.replace(
            contract=node.contract and renames.get(node.contract, node.contract),
            pinned=node.pinned and renames.get(node.pinned, node.pinned),
            excluded=tuple(renames.get(name, name) for name in node.excluded),
        )
        for node in nodes
    )
    concerned, scenarios = set(node_ids), []
    for scenario in model.scenarios:
        varied, choices = with_scenario_offers(model, scenario), dict(scenario.choices)
        for node_id in concerned.intersection(choices):
            # A scenario with a price list of its own still has the level under its old name.
            own_list = node_id in scenario.options or varied.nodes[node_id].catalogue in scenario.catalogues
            if not (own_list and any(it.name == choices[node_id] for it in levels_of(varied, varied.nodes[node_id]))):
                choices[node_id] = renames.get(choices[node_id], choices[node_id])
        scenarios.append(scenario.replace(choices=choices))
    return model.replace(scenarios=tuple(scenarios))
