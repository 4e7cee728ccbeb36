"""Cut, copy, paste and duplicate, within a window and between windows."""

from collections.abc import Sequence

import msgspec
from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtGui import QGuiApplication

from a2thos_gui.controller.drawing_edits import DrawingEdits, named
from a2thos_gui.controller.placement import Placement
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.files import check_size
from a2thos_gui.model.edits.fragments import Fragment, fragment_of, paste
from a2thos_gui.model.edits.groups import move_into, surrounding
from a2thos_gui.model.graph import Point
from a2thos_gui.model.groups import GroupTree
from a2thos_gui.scene.geometry import COLUMN_PITCH, Occupancy, shifted, span
from a2thos_gui.scene.layout.rows import in_rows

MIME_TYPE = "application/x-a2thos-nodes"


class Clipboard:
    def __init__(self, workspace: Workspace, placement: Placement, edits: DrawingEdits) -> None:
        self._workspace = workspace
        self._placement = placement
        self._edits = edits

    def copy(self, node_ids: Sequence[str], groups: Sequence[str] = ()) -> None:
        """Other programs get the names, one a line."""
        fragment = self._fragment(node_ids, groups)
        data = QMimeData()
        data.setData(MIME_TYPE, QByteArray(msgspec.json.encode((model_file.dumps(fragment.model), fragment.node_ids))))
        data.setText("\n".join(fragment.node_ids))
        QGuiApplication.clipboard().setMimeData(data)

    def cut(self, node_ids: Sequence[str], groups: Sequence[str] = ()) -> None:
        self.copy(node_ids, groups)
        self._edits.delete(node_ids, "Cut")

    def paste(self, centre: Point) -> None:
        data = QGuiApplication.clipboard().mimeData()
        try:
            if data is None or not data.hasFormat(MIME_TYPE):
                raise InputError("the clipboard holds no nodes")
            fragment = _decode(bytes(data.data(MIME_TYPE).data()))
        except InputError as error:
            self._workspace.notice.emit(f"Nothing was pasted: {error}")
        else:
            self._add("Paste", fragment, centre, self._edits.group_at(centre))

    def duplicate(self, node_ids: Sequence[str], groups: Sequence[str] = ()) -> None:
        place = surrounding(self._workspace.model, node_ids, groups)
        self._add("Duplicate", self._fragment(node_ids, groups), None, place)

    def _fragment(self, node_ids: Sequence[str], groups: Sequence[str]) -> Fragment:
        model, chosen = self._workspace.model, set(node_ids)
        # While one node's dependencies are shown alone, a frame may hold only some of its group.
        tree = GroupTree(model.groups)
        whole = [name for name in groups if chosen.issuperset(tree.members(name))]
        return fragment_of(model.replace(layout=self._placement.centres), node_ids, whole)

    def _add(self, verb: str, fragment: Fragment, centre: Point | None, group: str | None) -> None:
        layout = fragment.model.layout
        if not all(node_id in layout for node_id in fragment.node_ids):
            layout = in_rows(fragment.model)
        block = [layout[node_id] for node_id in fragment.node_ids]
        x, y = span(block).centre
        beside = span(block).width + COLUMN_PITCH if fragment.model.groups else 0.0
        wanted = (beside, 0.0) if centre is None else (centre[0] - x, centre[1] - y)
        shift = Occupancy(self._placement.centres.values()).room_for(block, wanted)
        pasted = paste(self._workspace.model, fragment)
        moves = {new: shifted(layout[old], shift) for old, new in pasted.new_ids.items()}
        after, label = move_into(pasted.model, group, [*moves], pasted.groups), f"{verb} {named(fragment.node_ids)}"
        done = self._edits.apply(label, lambda _: after, moves, select=[*moves], make_room=True)
        if done and pasted.warnings:
            self._workspace.notice.emit(" ".join(pasted.warnings))


def _decode(data: bytes) -> Fragment:
    check_size(len(data), "what the clipboard holds")
    damaged = InputError("the nodes on the clipboard are damaged")
    try:
        text, node_ids = msgspec.json.decode(data, type=tuple[str, tuple[str, ...]])
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise damaged from error
    model, chosen = model_file.loads(text), set(node_ids)
    covered = {node_id for bundle in model.bundles for node_id in bundle.availability}
    covered.update(part for joint in model.joint_slas for part in joint.parts)
    if not chosen or len(chosen) < len(node_ids) or not covered <= chosen <= model.nodes.keys():
        raise damaged
    return Fragment(model, node_ids)
