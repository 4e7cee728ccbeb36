"""What a drawing's arrows mean, where an end may be a frame round several nodes."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from msgspec import UNSET

from a2thos_gui.formats.importing.draft import Draft
from a2thos_gui.formats.importing.fields import gate_fields
from a2thos_gui.formats.importing.inferred import closing_cycles
from a2thos_gui.model.graph import Gate
from a2thos_gui.text.lists import first_few, quoted

_GATE_LABEL = re.compile(r"and|or|∧|∨|needs (?:all|any|any one)|(?:needs )?\d{1,3} of \d{1,3}", re.IGNORECASE)


@dataclass(eq=False)
class Enclosure:
    """A frame, subgraph or cluster, as the end of an arrow."""

    name: str
    members: dict[str, None] = field(default_factory=dict)
    """The nodes inside it, at any depth."""
    stands_as_node: bool = True
    """Whether `name` is free to be the id of a gate that needs the members. If not, arrows go straight to those."""


End = str | Enclosure


class Arrows:
    """Gathers a drawing's arrows, and adds them to the draft as dependencies.

    Whatever needs a frame needs all that lies inside, and what a frame needs is needed by all inside.
    """

    def __init__(self, path: Path, draft: Draft) -> None:
        self._path = path
        self._draft = draft
        self._with_frames: dict[tuple[End, End], bool] = {}
        self._unsure: dict[tuple[str, str], None] = {}
        self._gates: dict[Enclosure, None] = {}
        self._undirected: dict[str, None] = {}

    def add(self, tail: End, head: End, *, directed: bool = True, sure: bool = True) -> None:
        """One that is not `sure` is listed instead of added if it would close a cycle, unless cycles are merged."""
        draft = self._draft
        draft.reversible = True
        needer, needed = (head, tail) if draft.options.reverse else (tail, head)
        if not directed:
            self._undirected[arrow_text(needer, needed)] = None
        if isinstance(needer, str) and isinstance(needed, str):
            self._need(needer, needed, sure)
        else:
            self._with_frames[needer, needed] = sure or self._with_frames.get((needer, needed), False)

    def add_gate(self, frame: Enclosure) -> None:
        """Make the frame a node that needs what lies inside, whether or not an arrow points to it."""
        self._gates[frame] = None

    def finish(self) -> None:
        draft, path = self._draft, self._path
        for (needer, needed), sure in self._with_frames.items():
            self._join(needer, needed, sure)
        for frame in self._gates:
            draft.describe(frame.name)
            draft.virtual_by_default.add(frame.name)
            for member in self._outermost(frame):
                draft.need(frame.name, member)
        self._add_unsure()
        framed = [arrow_text(*pair) for pair in self._with_frames]
        draft.warn_of(path, "an arrow to or from a frame stands for all that lies inside", framed, quote=False)
        gates = [frame.name for frame in self._gates]
        draft.warn_of(path, "these frames are also nodes, which cannot fail by themselves unless given a figure", gates)
        if self._undirected:
            what = "lines with no arrowhead, or two, do not say which end needs the other; check these"
            draft.doubt(path, f"{what}: {first_few(self._undirected, quote=False)}")

    def _need(self, needer: str, needed: str, sure: bool) -> None:
        # A gate's inputs are settled at once, since frames round it depend on them.
        if sure or self._draft.options.merge_cycles or self._has_alternatives(needer):
            self._draft.need(needer, needed)
        else:
            self._unsure[needer, needed] = None

    def _add_unsure(self) -> None:
        draft = self._draft
        new = [(needer, needed) for needer, needed in self._unsure if needed not in draft.needs.get(needer, ())]
        closing = set(closing_cycles(new, draft))
        for needer, needed in new:
            if (needer, needed) in closing:
                doubt = f"a loose arrow suggests that it needs {quoted(needed)}, which would close a cycle"
                draft.doubt(self._path, f"{doubt}; that is added only if cycles are merged (--merge-cycles)", needer)
            else:
                draft.need(needer, needed)

    def _join(self, needer: End, needed: End, sure: bool) -> None:
        draft = self._draft
        tails, heads = _nodes_of(needer), _nodes_of(needed)
        draft.spend(len(tails) + len(heads))
        # Where one end lies inside the other, the arrow runs between it and the rest.
        if heads.keys() <= tails.keys():
            tails = {name: None for name in tails if name not in heads}
        if isinstance(needed, Enclosure) and needed.stands_as_node and tails.keys().isdisjoint(heads):
            self.add_gate(needed)
            targets = [needed.name]
        else:
            targets = [name for name in self._outermost(needed) if name not in tails]
        draft.spend(len(tails) * len(targets))
        for tail in tails:
            # A gate's alternatives lie in the frame too and get the need; the gate must not take it for another.
            if isinstance(needer, str) or not self._has_alternatives(tail):
                for target in targets:
                    self._need(tail, target, sure)
            elif not draft.needs.get(tail, {}).keys() <= tails.keys() or not draft.needs.get(tail):
                draft.doubt(self._path, f"its frame needs {quoted(_name_of(needed))}, which its gate lacks", tail)

    def _outermost(self, end: End) -> list[str]:
        """Its nodes, but for the alternatives of a gate among them, which are needed only through that gate."""
        nodes, needs = _nodes_of(end), self._draft.needs
        self._draft.spend(len(nodes))
        behind = {name for gate in nodes if self._has_alternatives(gate) for name in needs.get(gate, ())}
        return [name for name in nodes if name not in behind] or list(nodes)

    def _has_alternatives(self, node_id: str) -> bool:
        return self._draft.stated[node_id].get("gate", Gate.AND) is not Gate.AND


def gate_in_label(label: str) -> dict[str, Any]:
    """The fields of a node that is labelled as a gate, such as "OR" or "2 of 3"; none for any other."""
    return {"availability": UNSET} | gate_fields(label) if _GATE_LABEL.fullmatch(label) else {}


def arrow_text(tail: End, head: End) -> str:
    return f"{quoted(_name_of(tail))} → {quoted(_name_of(head))}"


def _name_of(end: End) -> str:
    return end if isinstance(end, str) else end.name


def _nodes_of(end: End) -> dict[str, None]:
    return {end: None} if isinstance(end, str) else end.members
