"""What the canvas's gestures and commands do to the document. Each is one named undo step."""

from collections.abc import Callable, Mapping, Sequence, Set
from statistics import fmean

from PySide6.QtCore import QObject, Signal

from a2thos_gui.controller.placement import Placement
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import CycleError, InputError
from a2thos_gui.model.edits import structure
from a2thos_gui.model.edits.groups import move_into, surrounding, without_empty_groups
from a2thos_gui.model.edits.nodes import change_nodes, stated_frame, with_typed_figure
from a2thos_gui.model.edits.references import delete_nodes, fresh_name, rename_node
from a2thos_gui.model.edits.structure import Edge, NodeTemplate
from a2thos_gui.model.edits.twin import add_twin, needed_only_by
from a2thos_gui.model.graph import Gate, Model, Node, Point, describe_gate
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.scene.card import has_own_figure
from a2thos_gui.scene.frames import frames_of, innermost_at
from a2thos_gui.scene.geometry import COLUMN_PITCH, ROW_PITCH, Occupancy, Rect, shifted, span, with_row_opened
from a2thos_gui.scene.layout.spacing import with_room_for_frames
from a2thos_gui.text.figures import parse_figure
from a2thos_gui.text.lists import listed

Change = Callable[[Model], Model]
Link = Callable[[Model, str], Model]
"""Ties a node, given by its id, into the graph."""

_ROOM_FOR_A_ROW = 1.75 * ROW_PITCH
_MOST_TWINS = 50


def named(node_ids: Sequence[str]) -> str:
    """One node by its name, and any other number by their count."""
    return node_ids[0] if len(node_ids) == 1 else f"{len(node_ids):,} nodes"


class DrawingEdits(QObject):
    cycle_refused = Signal(object)
    """The `CycleError` of an edge that was not made."""

    def __init__(self, workspace: Workspace, placement: Placement) -> None:
        super().__init__(placement)
        self._workspace = workspace
        self._placement = placement

    def apply(
        self,
        label: str,
        change: Change,
        moves: Mapping[str, Point] | None = None,
        *,
        select: Sequence[str] | None = None,
        merge_key: object = None,
        make_room: bool = False,
    ) -> bool:
        """Make a change and move nodes, as one undo step. Returns False, and tells the user why, if it is refused.

        With `make_room`, whatever a frame would then cover moves out of its way.
        """
        try:
            model, moves = without_empty_groups(change(self._workspace.model)), moves or {}
            if make_room and model.groups:
                moves = with_room_for_frames(model, {**self._placement.centres, **moves})
            self._placement.edit(label, model, moves, merge_key)
        except CycleError as error:
            self.cycle_refused.emit(error)
            return False
        except InputError as error:
            self._workspace.notice.emit(str(error))
            return False
        if select is not None:
            self._workspace.view.select(select)
        return True

    def free_name(self, kind: NodeTemplate) -> str:
        return fresh_name(kind.first_name, self._workspace.model.nodes)

    def free_place(self, wanted: Point) -> Point:
        return Occupancy(self._placement.centres.values()).take(wanted)

    def group_at(self, point: Point) -> str | None:
        """The innermost group whose open frame holds the point, and which a node put there joins."""
        if not (groups := self._placement.drawn.groups):
            return None
        centres = self._placement.centres
        frames = frames_of(GroupTree(groups), centres, {name: Rect.around(centre) for name, centre in centres.items()})
        return innermost_at({name: frame for name, frame in frames.items() if not frame.collapsed}, point)

    def add(self, kind: NodeTemplate, centre: Point, name: str = "", link: Link | None = None) -> bool:
        node = kind.node(name or self.free_name(kind))

        def change(model: Model) -> Model:
            model = move_into(structure.add_node(model, node), self.group_at(centre), [node.id])
            return model if link is None else link(model, node.id)

        return self.apply(f"Add {node.id}", change, {node.id: centre}, select=[node.id], make_room=True)

    def insert_new(self, kind: NodeTemplate, edge: Edge, centre: Point, name: str = "") -> bool:
        node = kind.node(name or self.free_name(kind))
        return self.insert(node.id, edge, centre, lambda model: structure.add_node(model, node))

    def insert(self, node_id: str, edge: Edge, centre: Point, first: Change = lambda model: model) -> bool:
        """Put a node on an edge, in a row of its own if the edge is too short for it."""
        top, bottom = (self._placement.centres[name][1] for name in edge)
        moves = {node_id: centre}
        if ROW_PITCH / 2 < bottom - top < _ROOM_FOR_A_ROW:
            moves = _between_rows(self._placement.centres, node_id, centre[0], top, bottom)
        return self.apply(
            f"Insert {node_id}",
            lambda it: move_into(structure.insert_on_edge(first(it), node_id, edge), self.group_at(centre), [node_id]),
            moves,
            make_room=True,
            select=[node_id],
        )

    def link(self, edge: Edge) -> None:
        self.apply(f"Connect {edge[0]} to {edge[1]}", lambda model: structure.connect(model, edge))

    def unlink(self, edge: Edge) -> None:
        self.apply(f"Disconnect {edge[0]} from {edge[1]}", lambda model: structure.disconnect(model, edge))

    def rewire(self, old: Edge, new: Edge) -> None:
        self.apply(f"Rewire {new[0]} to {new[1]}", lambda model: structure.rewire(model, old, new))

    def move(self, moves: Mapping[str, Point], verb: str = "Move", merge_key: object = None) -> None:
        """A frame that moves or grows with the nodes pushes aside what it would cover."""
        framed = any(node_id in moves for group in self._workspace.model.groups for node_id in group.nodes)
        make_room = framed and self._workspace.view.isolated is None
        self.apply(f"{verb} {named(list(moves))}", lambda model: model, moves, merge_key=merge_key, make_room=make_room)

    def rename(self, old: str, new: str) -> bool:
        return old == new or self.apply(f"Rename {old} to {new}", lambda it: rename_node(it, old, new), select=[new])

    def delete(self, node_ids: Sequence[str], verb: str = "Delete") -> None:
        self.apply(f"{verb} {named(node_ids)}", lambda model: delete_nodes(model, node_ids))

    def set_gate(self, node_ids: Sequence[str], gate: Gate, k: int | None = None) -> None:
        self.apply(f"Change the gate of {named(node_ids)}", lambda it: structure.set_gate(it, node_ids, gate, k))

    def set_figure(self, node_ids: Sequence[str], typed: str) -> bool:
        """A typed figure is the availability of a node that can fail by itself, and the target of any other."""
        model = self._workspace.model

        def change(node: Node) -> Node:
            if has_own_figure(node):
                return with_typed_figure(model, node, parse_figure(typed, stated_frame(model, node)))
            return node.replace(target=parse_figure(typed, model.period))

        what = "availability" if has_own_figure(model.nodes[node_ids[0]]) else "target"
        return self.apply(f"Set the {what} of {named(node_ids)}", lambda it: change_nodes(it, node_ids, change))

    def set_flag(self, node_ids: Sequence[str], label: str, **flag: bool) -> None:
        """`label` has {} for the nodes."""
        self.apply(
            label.format(named(node_ids)), lambda it: change_nodes(it, node_ids, lambda node: node.replace(**flag))
        )

    def put_under(self, members: Sequence[str], kind: NodeTemplate) -> None:
        """Put nodes under a new gate, which takes their place."""
        before, gate = self._workspace.model, kind.node(self.free_name(kind))
        after = move_into(structure.put_under(before, members, gate), surrounding(before, members), [gate.id])
        moves = _over_members(after, self._placement.centres, gate.id)
        label = f"Put under “{kind.label}”"
        if self.apply(label, lambda _: after, moves, select=[gate.id], make_room=True):
            self._workspace.notice.emit(_outcome(before, after, gate.id))

    def add_twins(self, node_ids: Sequence[str]) -> None:
        """A node that only another of these needs is copied with that one, and gets no twin of its own."""
        before, centres = self._workspace.model, dict(self._placement.centres)
        originals, covered = list[str](), set[str]()
        for node_id in filter(set(node_ids).__contains__, reversed(before.bottom_up)):
            if node_id not in covered and len(originals) <= _MOST_TWINS:
                originals.append(node_id)
                covered |= needed_only_by(before, node_id)
        if len(originals) > _MOST_TWINS:
            self._workspace.notice.emit(f"Twins can be added to at most {_MOST_TWINS} nodes at a time.")
            return
        model, twins = before, []
        # From the bottom up, so that the twin of a node also gains from the twins of what it needs.
        for node_id in reversed(originals):
            earlier = model.nodes.keys()
            model, new_ids = add_twin(model, node_id, NodeTemplate.OR.first_name)
            centres |= _beside_originals(centres, new_ids)
            for gate_id in model.nodes.keys() - earlier - set(new_ids.values()):
                centres |= _over_members(model, centres, gate_id)
            twins.append(new_ids[node_id])
        if (
            self.apply("Add a redundant twin", lambda _: model, centres, select=twins, make_room=True)
            and len(twins) == 1
        ):
            self._workspace.notice.emit(_twin_outcome(model, twins[0], set(new_ids.values())))


def _beside_originals(centres: Mapping[str, Point], new_ids: Mapping[str, str]) -> dict[str, Point]:
    """Places for copies, in the shape of the originals and to their right; a lone one may go to the left."""
    block, occupied = {new: centres[old] for old, new in new_ids.items() if old in centres}, Occupancy(centres.values())
    if len(block) == 1:
        ((new, centre),) = block.items()
        right, left = (shifted(centre, (side * COLUMN_PITCH, 0)) for side in (1, -1))
        return {new: occupied.take(left if occupied.is_free(left) and not occupied.is_free(right) else right)}
    by = occupied.room_for(block.values(), (span(block.values()).width + COLUMN_PITCH, 0))
    return {new: shifted(centre, by) for new, centre in block.items()}


def _twin_outcome(model: Model, twin_id: str, copies: Set[str]) -> str:
    """What the twin has to itself and what it shares, since a shared part can still take both down."""
    own = [name for name in model.nodes if name in copies and name != twin_id]
    shared = sorted({name for copy in copies for name in model.nodes[copy].depends_on} - copies)
    sentences = [f"{twin_id} has its own {listed(own, 3)}."] if own else []
    if shared:
        sentences.append(f"{'It' if own else twin_id} shares {listed(shared, 3)} with the original.")
    if joint_slas := [joint.name for joint in model.joint_slas if copies >= set(joint.parts)]:
        sentences.append(f"Joint SLAs are copied too: {listed(joint_slas, 3)}.")
    users = (model.nodes[name] for name in model.dependants[twin_id][:3])
    return " ".join([*sentences, *(f"{user.id} now {describe_gate(user)}." for user in users if user.k)]) or (
        f"{twin_id} can stand in for the original."
    )


def _over_members(model: Model, centres: Mapping[str, Point], gate_id: str) -> dict[str, Point]:
    """The moves that put a new gate over what it needs, and under the nodes that need it."""
    members = [centres[name] for name in model.nodes[gate_id].depends_on]
    x, bottom = fmean(x for x, _ in members), min(y for _, y in members)
    users = [centres[name][1] for name in model.dependants[gate_id] if name in centres]
    top = max((y for y in users if y < bottom - ROW_PITCH / 2), default=None)
    if top is not None and bottom - top < _ROOM_FOR_A_ROW:
        return _between_rows(centres, gate_id, x, top, bottom)
    return {gate_id: Occupancy(centres.values()).take((x, bottom - ROW_PITCH))}


def _between_rows(centres: Mapping[str, Point], node_id: str, x: float, top: float, bottom: float) -> dict[str, Point]:
    others = {name: centre for name, centre in centres.items() if name != node_id}
    moves = with_row_opened(others, (top + bottom) / 2)
    return moves | {node_id: Occupancy((others | moves).values()).take((x, bottom))}


def _outcome(before: Model, after: Model, gate_id: str) -> str:
    """Which nodes a new gate has changed, and which it has not, since both matter to their guarantees."""
    members, users = after.nodes[gate_id].depends_on, after.dependants[gate_id]
    left = sorted({name for member in members for name in before.dependants[member]} - {*users, *members})
    sentences = [f"{gate_id} takes their place for {listed(users)}." if users else f"Nothing needs {gate_id} yet."]
    sentences += [
        f"{node.id} now {describe_gate(node)}." for name in users[:3] if (node := after.nodes[name]).k is not None
    ]
    if left:
        sentences.append(f"Unchanged, since they need only some of them: {listed(left)}.")
    return " ".join(sentences)
