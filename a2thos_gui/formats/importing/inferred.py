"""Dependencies that a file suggests but does not declare. They are added unless they would close a cycle."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.text.lists import quoted

_MOST_STEPS = 2_000_000
"""For all the searches together. After that, whatever might close a cycle is taken to."""


class Inference(NamedTuple):
    path: Path
    tail: str
    head: str
    evidence: str
    """Where it was found, as in "DB_HOST in environment"."""


def add_inferred(inferences: Iterable[Inference], how: str, draft: Draft, *, even_in_cycles: bool = False) -> None:
    """Add them in order, so the surest should come first. Each that is not added becomes a doubt."""
    new: dict[tuple[str, str], Inference] = {}
    for it in inferences:
        needer, needed = (it.head, it.tail) if draft.options.reverse else (it.tail, it.head)
        if needer != needed and needed not in draft.needs.get(needer, ()):
            new.setdefault((needer, needed), it)
    closing = set() if even_in_cycles else set(closing_cycles(list(new), draft))
    added: dict[Path, list[str]] = {}
    for (needer, needed), it in new.items():
        if (needer, needed) in closing:
            doubt = f"it may need {quoted(needed)} ({it.evidence}), which is not added as it would close a cycle"
            draft.doubt(it.path, doubt, needer)
        else:
            draft.arrow(it.tail, it.head)
            added.setdefault(it.path, []).append(f"{quoted(needer)} → {quoted(needed)} ({it.evidence})")
    for path, texts in added.items():
        draft.warn_of(path, f"these dependencies are inferred {how}", texts, quote=False)


def closing_cycles(edges: Sequence[tuple[str, str]], draft: Draft) -> Iterator[tuple[str, str]]:
    """The edges that would close a cycle if each of the others were added in turn.

    Only an edge within a strongly connected component of the graph with all of them can, so only that is searched.
    """
    if not edges:
        return
    import networkx

    present = [(node.id, name) for node in draft.base.nodes.values() for name in node.depends_on]
    present += [(node_id, name) for node_id, needs in draft.needs.items() for name in needs]
    components = networkx.strongly_connected_components(networkx.DiGraph([*present, *edges]))
    component = {name: number for number, names in enumerate(components) for name in names}
    below: dict[str, list[str]] = {name: [] for name in component}
    for tail, head in present:
        if component[tail] == component[head]:
            below[tail].append(head)
    steps = 0
    for tail, head in edges:
        if component[tail] != component[head]:
            continue
        draft.control.check()
        reached, stack = {head}, [head]
        while stack and tail not in reached and steps < _MOST_STEPS:
            following = below[stack.pop()]
            steps += 1 + len(following)
            stack += [name for name in following if name not in reached]
            reached.update(following)
        if stack or tail in reached:
            yield tail, head
        else:
            below[tail].append(head)
