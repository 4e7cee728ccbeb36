"""The inspector's fold for the small print of today's figure."""

from collections.abc import Callable

from a2thos_gui.model.edits.nodes import stated_frame
from a2thos_gui.model.edits.offers import buyers_of
from a2thos_gui.model.edits.terms import TermsHolder, change_todays_terms, terms_held, terms_holders
from a2thos_gui.model.figures import todays_terms
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.model.terms_wording import describe_terms
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.lists import listed
from a2thos_gui.ui.panels.inspector.inspected_nodes import InspectedNodes
from a2thos_gui.ui.widgets.boxes import column
from a2thos_gui.ui.widgets.editing.choice_box import ChoiceBox, common
from a2thos_gui.ui.widgets.editing.fold import Fold
from a2thos_gui.ui.widgets.editing.form import captioned
from a2thos_gui.ui.widgets.editing.terms_editor import TermsEditor
from a2thos_gui.ui.widgets.text import Hint


class TermsFold(Fold):
    """It edits the terms where they come from, since terms typed anywhere behind that would be overridden."""

    def __init__(self, inspected: InspectedNodes) -> None:
        holder, source, editor = ChoiceBox("What the terms belong to"), Hint(), TermsEditor()
        holder_row = captioned("They belong to", holder)
        tip = "The small print of its SLA: covered hours, maintenance, and the billing period"
        super().__init__("Terms of the SLA", column(holder_row, source, editor, spacing=6), tip)
        self.holder, self.source, self.editor, self._holder_row = holder, source, editor, holder_row
        self._inspected = inspected
        self._chosen: tuple[tuple[str, ...], object] = ((), None)
        """The holder that the user picked, and the nodes that it was picked for."""
        holder.chosen.connect(self._choose_holder)
        editor.key_edited.connect(lambda key, value: self._change(lambda terms: terms.replace(**{key: value})))
        self.opened.connect(self.refresh)

    def refresh(self) -> None:
        model = self._inspected.model
        nodes = [node for node in self._inspected.nodes if not node.virtual or node.terms is not None]
        self.setVisible(bool(nodes))
        if not nodes:
            return
        several = {todays_terms(model, node) for node in nodes}
        frame = common(stated_frame(model, node) for node in nodes)
        frame = frame if isinstance(frame, Frame) else None
        self.summarise(_summary(model, nodes, several, frame))
        self.editor.set_several(several, frame)
        if self.is_open:
            self._show_source(model, nodes)

    def _show_source(self, model: Model, nodes: list[Node]) -> None:
        holders = terms_holders(model, nodes[0]) if len(self._inspected.ids) == 1 else []
        self._holder_row.setVisible(bool(holders) and nodes[0].outsourced)
        if holders:
            holder = self._holder() or holders[0]
            self.holder.show_choices([(_name(it), it) for it in holders], holder)
            self.source.say(_reach(model, nodes[0], holder))
        else:
            self.source.say(_reach_of_several(model, nodes))

    def _holder(self) -> TermsHolder | None:
        node_ids, chosen = self._chosen
        if node_ids != self._inspected.ids or not (nodes := self._inspected.nodes):
            return None
        return next((it for it in terms_holders(self._inspected.model, nodes[0]) if it == chosen), None)

    def _choose_holder(self, holder: TermsHolder) -> None:
        self._chosen = self._inspected.ids, holder
        # The list would otherwise name a holder that does not have the terms on show.
        if todays_terms(self._inspected.model, self._inspected.nodes[0]) != NO_TERMS:
            self._change(lambda terms: terms)
        self.refresh()

    def _change(self, change: Callable[[Terms], Terms]) -> None:
        holder = self._holder()
        self._inspected.edit("Set the terms of", lambda model, ids: change_todays_terms(model, ids, change, holder))


def _summary(model: Model, nodes: list[Node], several: set[Terms], frame: Frame | None) -> str:
    if len(lines := {describe_terms(terms, frame) for terms in several}) > 1:
        return "Their terms differ."
    if not (line := lines.pop()):
        return ""
    if len(nodes) > 1:
        return f"{line}."
    if nodes[0].virtual:
        return f"{line}. They do nothing, since it has no figure."
    holder = terms_holders(model, nodes[0])[0]
    return f"{line}. " + ("Its own." if holder == TermsHolder(nodes[0].id) else f"From {_name(holder)}.")


def _name(holder: TermsHolder) -> str:
    if holder.level is None:
        return f"the catalogue {holder.name}" if holder.in_catalogue else "this node"
    return f"the level {holder.level}" + (f" of {holder.name}" if holder.in_catalogue else "")


def _reach(model: Model, node: Node, holder: TermsHolder) -> str:
    """What else a change in this place changes."""
    if node.virtual:
        return "It has no figure of its own, so these do nothing."
    if not node.outsourced:
        return ""
    if holder == TermsHolder(node.id):
        return "They hold at each level for which its price list has no terms."
    sentences = [] if holder.level else ["They hold at each level that has none of its own."]
    if others := _others_under(model, {holder}, {node.id}):
        sentences.append(f"A change also applies to {listed(others, 3)}.")
    if node.terms not in (None, NO_TERMS) and terms_held(model, holder) is not None:
        sentences.append("They come before the node's own terms.")
    return " ".join(sentences)


def _reach_of_several(model: Model, nodes: list[Node]) -> str:
    holders = dict.fromkeys(terms_holders(model, node)[0] for node in nodes)
    if not (shared := [it for it in holders if it.in_catalogue or it.level]):
        return ""
    where = listed([_name(it) for it in shared]) if len(shared) <= 2 else "their price lists"
    others = _others_under(model, set(shared), {node.id for node in nodes})
    return f"A change is made in {where}" + (f", so it also applies to {listed(others, 3)}." if others else ".")


def _others_under(model: Model, holders: set[TermsHolder], node_ids: set[str]) -> list[str]:
    """The other nodes that have their terms from these places, or would once those had any."""
    catalogues = sorted({holder.name for holder in holders if holder.in_catalogue})
    buyers = (model.nodes[it] for name in catalogues for it in buyers_of(model, name) if it not in node_ids)
    return [node.id for node in buyers if holders.intersection(terms_holders(model, node))]
