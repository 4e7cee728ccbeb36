"""Saving with the model what an import could not settle, and dropping what it has settled."""

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.model.graph import Model
from a2thos_gui.text.lists import first_few

NO_DEPENDENCIES = "It came in as a service with no dependencies at all; check that none were missed."


def with_doubts(model: Model, draft: Draft) -> tuple[Model, tuple[str, ...]]:
    """The merged model with the draft's doubts, and a warning for each of them."""
    added: dict[str | None, list[str]] = {}
    warnings = []
    for (file_name, text), places in draft.doubts.items():
        prefix = f"{file_name}: " if file_name else ""
        nodes = [it for it in places if it is not None and it in model.nodes]
        for node_id in nodes:
            added.setdefault(node_id, []).append(_sentence(prefix + text))
        if nodes:
            warnings.append(f"{prefix}{first_few(nodes)}: {text}")
        if len(nodes) < len(places):
            gone = [it for it in places if it is not None and it not in model.nodes]
            warnings.append(f"{prefix}{first_few(gone)}: {text}" if gone else prefix + text)
            added.setdefault(None, []).append(_sentence(warnings[-1]))

    bare = dict.fromkeys(it for it in model.services if not model.nodes[it].depends_on)
    arrived = [it for it in bare if it not in draft.base.nodes and it not in draft.vouched_for]
    for node_id in arrived:
        added.setdefault(node_id, []).append(NO_DEPENDENCIES)
    if arrived:
        cause = "these services came in with no dependencies at all, so check that none were missed"
        warnings.append(f"{cause}: {first_few(arrived)}")

    read_again = _files_read_again(draft)

    def renewed(now: tuple[str, ...], before: tuple[str, ...], node_id: str | None) -> tuple[str, ...]:
        covered = node_id is None or node_id in draft.stated
        settled = {it for it in before if covered and it.startswith(read_again)}
        if node_id not in bare:
            settled.add(NO_DEPENDENCIES)
        fresh = added.get(node_id, [])
        return tuple(dict.fromkeys([*(it for it in now if it not in settled or it in fresh), *fresh]))

    changed = []
    for node in model.nodes.values():
        if node.doubts or node.id in added:
            old = draft.base.nodes.get(node.id)
            doubts = renewed(node.doubts, old.doubts if old else (), node.id)
            if doubts != node.doubts:
                changed.append(node.replace(doubts=doubts))
    model = model.with_nodes(changed) if changed else model
    return model.replace(doubts=renewed(model.doubts, draft.base.doubts, None)), tuple(warnings)


def _files_read_again(draft: Draft) -> tuple[str, ...]:
    """How the doubts begin that came from earlier versions of the files.

    Many files are called compose.yaml, so the name is not enough: most of what they hold must be in the model.
    """
    known = len(draft.stated.keys() & draft.base.nodes) + len(draft.catalogues.keys() & draft.base.catalogues)
    again = 2 * known > len(draft.stated) + len(draft.catalogues)
    return tuple(f"{name}: " for name in draft.file_names) if again else ()


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."
