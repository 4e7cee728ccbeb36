"""Where the nodes of a merge are drawn. Those that the model has placed never move."""

from collections.abc import Mapping

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.model.graph import Model, Point

_ROOM_BESIDE_DRAWING = 400.0


def merged_layout(draft: Draft) -> Mapping[str, Point]:
    old = draft.base.layout
    new = {name: point for name, point in draft.layout.items() if name not in draft.base.nodes}
    if not (old and new):
        return old or new
    # The file's coordinates mean nothing in the model's drawing, so its new nodes go beside that.
    right = max(x for x, _ in old.values()) + _ROOM_BESIDE_DRAWING - min(x for x, _ in new.values())
    down = min(y for _, y in old.values()) - min(y for _, y in new.values())
    return {**old, **{name: (x + right, y + down) for name, (x, y) in new.items()}}


def with_room_for_groups(model: Model, draft: Draft) -> Model:
    """Another program's frames fit its own shapes, and ours need more room round our cards."""
    drawn = (name for name, group in draft.group_of.items() if name in draft.layout and group not in draft.meant_empty)
    if all(name in draft.base.nodes or name in draft.vouched_for for name in drawn):
        return model
    from a2thos_gui.scene.layout.layered import beside_neighbours, fits_in
    from a2thos_gui.scene.layout.spacing import with_room_for_frames

    places = dict(model.layout)
    if fits_in(len(model.nodes) - len(places), len(places)):
        places |= beside_neighbours(model, places)
    return model.replace(layout={**with_room_for_frames(model, places), **draft.base.layout})
