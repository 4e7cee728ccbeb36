"""Changes to terms and joint SLAs. Each returns a new model."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from a2thos_gui.model.edits.doubts import without_call_for_terms
from a2thos_gui.model.edits.nodes import change_nodes
from a2thos_gui.model.figures import todays_level, todays_terms
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.terms import NO_TERMS, JointSla, Terms


class TermsHolder(NamedTuple):
    """A place that can hold terms: a node, one of its own options, a catalogue, or one of a catalogue's levels."""

    name: str
    """The node's id, or the catalogue's name."""
    level: str | None = None
    in_catalogue: bool = False


def terms_holders(model: Model, node: Node) -> list[TermsHolder]:
    """Where terms would hold for the node today. The first is where they come from, or else the node itself.

    Each later one comes before those ahead of it, and has no terms yet. Terms put anywhere else would be overridden.
    """
    own = TermsHolder(node.id)
    catalogue = [] if node.catalogue is None else [TermsHolder(node.catalogue, in_catalogue=True)]
    if (level := todays_level(model, node)) is None:
        by_precedence = [own, *catalogue]
    else:
        by_precedence = [TermsHolder(node.catalogue or node.id, level.name, bool(catalogue)), *catalogue, own]
    source = next((holder for holder in by_precedence if terms_held(model, holder) is not None), own)
    return by_precedence[by_precedence.index(source) :: -1]


def terms_held(model: Model, holder: TermsHolder) -> Terms | None:
    if holder.in_catalogue:
        catalogue = model.catalogues[holder.name]
        whole, levels = catalogue.terms, {level.name: level.terms for level in catalogue.levels}
    else:
        node = model.nodes[holder.name]
        whole, levels = node.terms, {option.name: option.terms for option in node.options}
    return whole if holder.level is None else levels[holder.level]


def change_todays_terms(
    model: Model, node_ids: Iterable[str], change: Callable[[Terms], Terms], holder: TermsHolder | None = None
) -> Model:
    """Change the terms that these nodes have today: in `holder`, or else wherever each node gets them from."""
    readers: dict[TermsHolder, list[Node]] = {}
    for node in map(model.nodes.__getitem__, node_ids):
        if not node.virtual or node.terms is not None:
            readers.setdefault(holder or terms_holders(model, node)[0], []).append(node)
    changed = {place: change(todays_terms(model, nodes[0])) for place, nodes in readers.items()}
    after = _with_terms(model, {place: None if terms == NO_TERMS else terms for place, terms in changed.items()})
    # Terms that have been emptied are kept, empty, only where others would otherwise take their place.
    masking = (
        place
        for place, nodes in readers.items()
        if changed[place] == NO_TERMS and any(todays_terms(after, after.nodes[it.id]) != NO_TERMS for it in nodes)
    )
    after = _with_terms(after, dict.fromkeys(masking, NO_TERMS))
    typed = (node.id for place, nodes in readers.items() if changed[place] != NO_TERMS for node in nodes if node.doubts)
    return change_nodes(after, typed, without_call_for_terms)


def set_joint_sla(model: Model, joint: JointSla, replacing: str | None = None) -> Model:
    """Add a joint SLA, or put it in the place of the one called `replacing`."""
    if all(it.name != replacing for it in model.joint_slas):
        return model.replace(joint_slas=(*model.joint_slas, joint))
    return model.replace(joint_slas=tuple(joint if it.name == replacing else it for it in model.joint_slas))


def remove_joint_sla(model: Model, name: str) -> Model:
    return model.replace(joint_slas=tuple(it for it in model.joint_slas if it.name != name))


def parts_for_joint_sla(model: Model, selection: Sequence[str]) -> list[str]:
    """The parts that a selection stands for. A gate that is selected alone stands for the parts right below it."""
    if len(selection) == 1 and model.nodes[selection[0]].virtual:
        selection = model.nodes[selection[0]].depends_on
    return [node_id for node_id in selection if not model.nodes[node_id].virtual]


def _with_terms(model: Model, changes: dict[TermsHolder, Terms | None]) -> Model:
    nodes: dict[str, Node] = {}
    catalogues = dict(model.catalogues)
    for (name, level, in_catalogue), terms in changes.items():
        if in_catalogue:
            catalogue = catalogues[name]
            levels = tuple(it.replace(terms=terms) if it.name == level else it for it in catalogue.levels)
            catalogues[name] = catalogue.replace(terms=terms) if level is None else catalogue.replace(levels=levels)
        else:
            node = nodes.get(name, model.nodes[name])
            options = tuple(it.replace(terms=terms) if it.name == level else it for it in node.options)
            nodes[name] = node.replace(terms=terms) if level is None else node.replace(options=options)
    return model.with_nodes(nodes.values()).replace(catalogues=catalogues)
