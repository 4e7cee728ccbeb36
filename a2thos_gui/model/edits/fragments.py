"""Pieces of a model, as they are copied and pasted."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from typing import NamedTuple

from a2thos_gui.model.catalogue import Catalogue
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.edits.structure import outside_bundles
from a2thos_gui.model.figures import levels_of
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.text.lists import listed


class Fragment(NamedTuple):
    model: Model
    """The copied nodes with their catalogues, bundles, joint SLAs and groups, and bare nodes for all else needed."""
    node_ids: tuple[str, ...]


class Pasted(NamedTuple):
    model: Model
    new_ids: dict[str, str]
    """The id in the fragment → the id in the model."""
    warnings: list[str]
    """Sentences on where the copies mean something else than the originals did."""
    groups: list[str]
    """The outermost of the new groups."""


def fragment_of(model: Model, node_ids: Iterable[str], groups: Collection[str] = ()) -> Fragment:
    """`groups` are those to take along, which hold none but these nodes and do not lie inside each other."""
    chosen, tree = set(node_ids), GroupTree(model.groups)
    frames = (tree.groups[name] for name in tree.within(groups))
    bundles = tuple(bundle for bundle in model.bundles if chosen.issuperset(bundle.availability))
    kept = {bundle.name for bundle in bundles}
    nodes = [outside_bundles(model, node, kept) for node in model.nodes.values() if node.id in chosen]
    piece = Model(
        period=model.period,
        currency=model.currency,
        catalogues={node.catalogue: model.catalogues[node.catalogue] for node in nodes if node.catalogue is not None},
        basis=model.basis,
        bundles=bundles,
        joint_slas=tuple(joint for joint in model.joint_slas if chosen.issuperset(joint.parts)),
        groups=tuple(group.replace(parent=None) if group.name in groups else group for group in frames),
        layout={node.id: model.layout[node.id] for node in nodes if node.id in model.layout},
    )
    outside = (Node(name) for node in nodes for name in node.depends_on if name not in chosen)
    return Fragment(piece.with_nodes([*nodes, *outside]), tuple(node.id for node in nodes))


def paste(model: Model, fragment: Fragment) -> Pasted:
    """Add copies under free ids. They need each other as the originals did, and the same nodes outside the fragment."""
    source = fragment.model
    new_ids = _fresh_names(fragment.node_ids, model.nodes)
    catalogues = dict(model.catalogues)
    catalogue_names = {name: _carry(name, it, catalogues, source.catalogues) for name, it in source.catalogues.items()}
    bundle_names = _fresh_names([bundle.name for bundle in source.bundles], {bundle.name for bundle in model.bundles})

    def copy(node: Node) -> Node:
        levels = {level.name for level in levels_of(source, node)}
        offers = {old: new for old, new in bundle_names.items() if old not in levels}
        stated = isinstance(node.availability, Fraction) or node.outsourced or node.estimate or node.terms
        return node.replace(
            id=new_ids[node.id],
            depends_on=tuple(
                new_ids.get(name, name) for name in node.depends_on if name in new_ids or name in model.nodes
            ),
            # A figure keeps the time frame that it was given for.
            per=source.period if stated and node.per is None and source.period is not model.period else node.per,
            basis=node.basis or (source.basis if node.target is not None and source.basis is not model.basis else None),
            log_names=(),
            catalogue=node.catalogue and catalogue_names[node.catalogue],
            contract=node.contract and offers.get(node.contract, node.contract),
            pinned=node.pinned and offers.get(node.pinned, node.pinned),
            excluded=tuple(offers.get(name, name) for name in node.excluded),
        )

    bundles = (
        bundle.replace(
            name=bundle_names[bundle.name],
            availability={new_ids[node_id]: figure for node_id, figure in bundle.availability.items()},
        )
        for bundle in source.bundles
    )
    joint_names = _fresh_names([it.name for it in source.joint_slas], {it.name for it in model.joint_slas})
    joint_slas = (
        joint.replace(
            name=joint_names[joint.name],
            parts=tuple(new_ids[part] for part in joint.parts),
            per=joint.per or (None if source.period is model.period else source.period),
        )
        for joint in source.joint_slas
    )
    group_names = _fresh_names([it.name for it in source.groups], {it.name for it in model.groups})
    groups = [
        group.replace(
            name=group_names[group.name],
            nodes=tuple(new_ids[node_id] for node_id in group.nodes if node_id in new_ids),
            parent=group.parent and group_names[group.parent],
        )
        for group in source.groups
    ]
    pasted = model.with_nodes(copy(source.nodes[node_id]) for node_id in fragment.node_ids).replace(
        catalogues=catalogues,
        bundles=(*model.bundles, *bundles),
        joint_slas=(*model.joint_slas, *joint_slas),
        groups=(*model.groups, *groups),
    )
    if not model.currency and not model.catalogues and not any(node.outsourced for node in model.nodes.values()):
        pasted = pasted.replace(currency=source.currency)
    outermost = [group.name for group in groups if group.parent is None]
    return Pasted(pasted, new_ids, _warnings(pasted, fragment, model.nodes), outermost)


def _fresh_names(wanted: Collection[str], taken: Collection[str]) -> dict[str, str]:
    used = {*taken, *wanted}
    names = {}
    latest: dict[str, str] = {}
    for name in wanted:
        if name not in taken:
            names[name] = name
            continue
        # Counting on from the last name of the same family saves passing all its members again.
        family = name.rstrip("0123456789")
        names[name] = latest[family] = fresh_name(latest.get(family, name), used)
        used.add(names[name])
    return names


def _carry(name: str, catalogue: Catalogue, catalogues: dict[str, Catalogue], arriving: Collection[str]) -> str:
    """Put the catalogue among the others, unless it is there already, and give its name there."""
    tried = set(arriving)
    while catalogues.setdefault(name, catalogue) != catalogue:
        name = fresh_name(name, tried)
        tried.add(name)
    return name


def _warnings(model: Model, fragment: Fragment, present: Collection[str]) -> list[str]:
    source = fragment.model
    nodes = [source.nodes[node_id] for node_id in fragment.node_ids]
    warnings = []
    if lost := sorted(source.nodes.keys() - set(fragment.node_ids) - set(present)):
        names = listed(lost, 2, quote=True)
        warnings.append(f"The originals also need {names}, which this model lacks; the copies do not.")
    if source.period is not model.period and any(node.target is not None for node in nodes):
        warnings.append(f"The targets were set for a {source.period}, and now hold for a {model.period}.")
    if source.currency not in ("", model.currency) and any(it.outsourced or it.downtime_cost for it in nodes):
        warnings.append(f"The prices are in {source.currency}, and were not converted.")
    return warnings
