"""The card of each node, filled in from the model and its results."""

from collections.abc import Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.estimates.figures import known_availability, uses_estimate
from a2thos_gui.model.choice import Pick, picks_of, todays_choice
from a2thos_gui.model.figures import OwnFigure, offer_frame, own_figure, todays_terms
from a2thos_gui.model.graph import Basis, Model, Node, describe_gate
from a2thos_gui.model.terms import NO_TERMS, Terms
from a2thos_gui.reporting.palette import MARKS
from a2thos_gui.reporting.pictures.colouring import Colouring
from a2thos_gui.reporting.services import LEFT_OUT, guarantee_cell
from a2thos_gui.scene.card import Card, GroupCard, LineKey, Swatch, is_part, is_unconnected
from a2thos_gui.scene.card_sizes import LONGEST_NAME
from a2thos_gui.scene.colours import blend
from a2thos_gui.text.escaping import printable
from a2thos_gui.text.figures import format_expected, format_percent
from a2thos_gui.text.lists import counted


class Cards:
    """Each card is made when first asked for, since only the nodes in view need one.

    `figures` holds any own figures that are worked out already.
    """

    def __init__(self, model: Model, colouring: Colouring, figures: Mapping[str, OwnFigure] = {}) -> None:
        self.model = model
        self.colouring = colouring
        self.palette = colouring.palette
        self.legend = colouring.legend
        self._figures = figures
        self._cards: dict[str, Card] = {}
        self._group_cards: dict[tuple[str, int], GroupCard] = {}

    @cached_property
    def ghosts(self) -> Set[str]:
        """The nodes that are not in use."""
        return self.model.nodes.keys() - self.model.in_use if self.model.left_out else frozenset()

    @property
    def ghost_line(self) -> str:
        return blend(self.palette.line, self.palette.canvas, 0.35)

    @property
    def lines(self) -> list[LineKey]:
        """The kinds of line in the drawing."""
        keys = [LineKey("needs", self.palette.line)]
        if self.ghosts:
            keys.append(LineKey(LEFT_OUT, self.ghost_line, dashed=True))
        return [*keys, LineKey("joint SLA", self.palette.joint)] if self.model.joint_slas else keys

    @cached_property
    def services(self) -> tuple[tuple[str, str], ...]:
        """Each service with its swatch's mark, those that fare worst first."""
        ranks = self._ranks
        order = sorted(self.model.services, key=lambda it: ranks.get(self.colouring.swatch(it), len(ranks)))
        return tuple((node_id, self.swatch(node_id).mark) for node_id in order)

    @cached_property
    def coloured(self) -> list[str]:
        """The nodes that the colouring says something about."""
        swatch = self.colouring.swatch
        return [node_id for node_id in self.model.nodes if not swatch(node_id).plain and not self.swatch(node_id).plain]

    def swatch(self, node_id: str) -> Swatch:
        # A service that is left out still misses its target.
        silent = node_id in self.ghosts and self.model.nodes[node_id].target is None
        return self.colouring.plain if silent else self.colouring.swatch(node_id)

    def card(self, node_id: str) -> Card:
        if (card := self._cards.get(node_id)) is None:
            card = self._cards[node_id] = self._make(self.model.nodes[node_id])
        return card

    def group_card(self, name: str, members: Sequence[str]) -> GroupCard:
        if (card := self._group_cards.get((name, len(members)))) is None:
            card = self._group_cards[name, len(members)] = self._make_group(name, members)
        return card

    def terms_of(self, node: Node) -> Terms:
        """The small print of the figure that the card shows."""
        return NO_TERMS if node.virtual else todays_terms(self.model, node)

    @cached_property
    def _ranks(self) -> dict[Swatch, int]:
        return {swatch: rank for rank, swatch in enumerate(self.colouring.worst_first)}

    def _make(self, node: Node, previewed: Pick | None = None) -> Card:
        result, ghost = self.colouring.results.get(node.id), node.id in self.ghosts
        card = Card(
            node,
            printable(node.id[:LONGEST_NAME]),
            self.swatch(node.id),
            gate="" if is_part(node) else describe_gate(node).capitalize(),
            own=printable(self._own(node, previewed)[:LONGEST_NAME]),
            mark="" if result is None or (ghost and node.target is None) else MARKS[result.verdict],
            target="" if (target := self._target(node)) is None else format_percent(target, digits=8),
            ghost=ghost,
            has_terms=self.terms_of(node) != NO_TERMS,
        )
        if ghost:
            return card._replace(guarantee=LEFT_OUT)
        card = card._replace(remark=self.colouring.remark(node.id))
        return card if result is None else self._with_figures(card, result)

    def _with_figures(self, card: Card, result: NodeResult) -> Card:
        """A verdict stands only beside the figure that it rests on."""
        judged_on = result.basis if card.target else Basis.GUARANTEED
        shown, down = self.colouring.basis or judged_on, result.expected_unavailability
        card = card._replace(guarantee=guarantee_cell(result).text)
        if shown is Basis.EXPECTED:
            card = card._replace(expected="…" if down is None else format_expected(down))
        return card if shown is judged_on or not card.target else card._replace(remark=shown.value)

    def _make_group(self, name: str, members: Sequence[str]) -> GroupCard:
        ranks, colouring = self._ranks, self.colouring
        coloured = [node_id for node_id in members if not self.swatch(node_id).plain]
        worst = min(coloured, key=lambda it: ranks.get(colouring.swatch(it), len(ranks)), default=None)
        ghost, contents = self.ghosts >= set(members), counted(len(members), "node")
        if worst is not None and colouring.swatch(worst) in ranks:
            swatch, summary = self.swatch(worst), colouring.summary(colouring.swatch(worst))
        else:
            swatch, summary = colouring.plain, LEFT_OUT if ghost else self._guarantee_of(members)
        return GroupCard(printable(name[:LONGEST_NAME]), swatch, contents, summary, ghost)

    def _guarantee_of(self, members: Sequence[str]) -> str:
        """The lowest among the members that are needed from outside, or by nothing."""
        inside, dependants, results = set(members), self.model.dependants, self.colouring.results
        entries = [it for it in members if not dependants[it] or not inside.issuperset(dependants[it])]
        entries = [it for it in entries if it not in self.ghosts]
        if not entries or not all(it in results for it in entries):
            return ""
        figure = guarantee_cell(min((results[it] for it in entries), key=lambda result: result.guaranteed)).text
        return f"{figure} guaranteed" if len(entries) == 1 else f"each {figure} or more"

    def _target(self, node: Node) -> Fraction | None:
        return node.target

    def _own(self, node: Node, previewed: Pick | None) -> str:
        model, today = self.model, self._todays_pick(node)
        if (pick := previewed or today) is not None:
            was = f"{today.name} → " if today is not None and today.name != pick.name else ""
            frame = offer_frame(model, node)
            return f"{was}{pick.name} {format_percent(pick.availability)}" + f" a {frame}" * (frame is not model.period)
        if is_unconnected(node) and node.id not in self._figures:
            return "connect it"
        if node.unfinished:
            return "too few"
        if (figure := self._figures.get(node.id) or own_figure(model, node, known_availability)) is None:
            return ""
        if uses_estimate(node):
            return "estimate" if figure.missing else f"estimate {format_percent(figure.availability)}"
        if figure.missing:
            return "no figure"
        return format_percent(figure.availability) + f" a {node.per}" * (node.per not in (None, model.period))

    def _todays_pick(self, node: Node) -> Pick | None:
        if not node.outsourced:
            return None
        # Only the node's own bundle bears on it, and asking about the whole model would take long.
        bundles = tuple(bundle for bundle in self.model.bundles if bundle.name == node.contract)
        names = [node.id, *(name for bundle in bundles for name in bundle.availability)]
        # Cut loose from the graph, they are all in use, so that a ghost too shows the level that it would have.
        nodes = {name: self.model.nodes[name].replace(depends_on=(), k=None, left_out=False) for name in names}
        part = self.model.replace(nodes=nodes, bundles=bundles, joint_slas=())
        return picks_of(part, todays_choice(part)).get(node.id)
