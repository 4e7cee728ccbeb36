"""What the canvas says of the thing under the pointer, as lines of plain text."""

from collections.abc import Iterator, Sequence

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.connecting_advice import CONNECT_IT
from a2thos_gui.model.graph import Basis, Node
from a2thos_gui.model.terms import JointSla
from a2thos_gui.model.terms_wording import describe_joint_sla, describe_terms
from a2thos_gui.reporting.downtime import guaranteed_downtime
from a2thos_gui.reporting.pictures.cards import Cards
from a2thos_gui.reporting.wording import difference_sentence
from a2thos_gui.scene.card import is_unconnected
from a2thos_gui.text.figures import format_expected
from a2thos_gui.text.hours import short_hours
from a2thos_gui.text.lists import listed

_LONGEST_NOTE = 600


def node_tooltip(cards: Cards, node_id: str) -> str:
    card, node = cards.card(node_id), cards.model.nodes[node_id]
    lines = [card.name if node.kind is None else f"{card.name} ({node.kind.replace('_', ' ')})"]
    if card.ghost:
        lines.append(
            "Left out." if node.optional or node.left_out else "Left out, since all that needs it is left out."
        )
    if node.optional:
        lines.append("Optional: the optimiser decides whether to have it.")
    if node.depends_on or card.gate:
        lines.append(f"{card.gate}: {listed(node.depends_on) or 'nothing is connected yet'}")
    own = f"Its own figure: {card.own}" if card.own else "It cannot fail by itself."
    lines += [CONNECT_IT if is_unconnected(node) else own, *_small_print(cards, node)]
    result = cards.colouring.results.get(node_id)
    if result is not None and not card.ghost:
        lines += _figures(cards, node, result)
    if card.target:
        verdict = "" if result is None or result.met is None else f", {result.verdict}"
        basis = " on the expected figure" if verdict and result and result.basis is Basis.EXPECTED else ""
        lines.append(f"Target: {card.target}{verdict}{basis}")
    if card.stale:
        lines.append("These results are out of date.")
    if node.pinned is not None:
        lines.append(f"Pinned to {node.pinned}")
    if node.note:
        lines.append(f"Note: {node.note[:_LONGEST_NOTE]}{'…' if len(node.note) > _LONGEST_NOTE else ''}")
    return "\n".join(filter(None, lines))


def group_tooltip(cards: Cards, name: str, members: Sequence[str], *, collapsed: bool) -> str:
    card = cards.group_card(name, members)
    hint = "Double-click to expand it." if collapsed else "Drag to move it, or double-click to rename it."
    return "\n".join(filter(None, (card.name, f"{card.contents}: {listed(members)}", card.summary, hint)))


def joint_tooltip(cards: Cards, joint: JointSla) -> str:
    lapsed = "" if cards.ghosts.isdisjoint(joint.parts) else " (lapsed, since a part is left out)"
    return f'Joint SLA "{joint.name}": {describe_joint_sla(joint, cards.model.period)}{lapsed}'


def _small_print(cards: Cards, node: Node) -> Iterator[str]:
    if terms := describe_terms(cards.terms_of(node)):
        yield f"Terms: {terms}"
    if node.service_hours:
        yield f"Service hours: {short_hours(node.hours)}"
    yield from (joint_tooltip(cards, joint) for joint in cards.model.joint_slas if node.id in joint.parts)


def _figures(cards: Cards, node: Node, result: NodeResult) -> Iterator[str]:
    yield f"Guaranteed: {cards.card(node.id).guarantee}"
    yield f"Down at most: {guaranteed_downtime(result, cards.model.period)}"
    if result.expected_unavailability is not None:
        yield f"Expected: {format_expected(result.expected_unavailability)}"
    if result.missing_figures:
        yield f"Figures missing: {listed(result.missing_figures)}"
    if result.rests_on_long_run:
        yield "It rests on a long-run mean, which is no floor for each period."
    if node.needed < len(node.depends_on):
        yield difference_sentence(result)
