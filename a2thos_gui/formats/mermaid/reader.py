"""Reading Mermaid flowcharts. A node is named by its label, and an id means the same only within its own chart."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.arrows import Arrows, Enclosure, End, arrow_text, gate_in_label
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.kinds import guess_kind
from a2thos_gui.formats.mermaid.grammar import Flowchart, FlowchartParser, Subchart, diagram_type, is_flowchart
from a2thos_gui.formats.mermaid.markdown import diagrams
from a2thos_gui.text.lists import counted, listed


def read(sources: Sequence[Source], draft: Draft) -> None:
    for source in sources:
        draft.begin_account()
        with naming_file(source.path):
            text = draft.text_of(source).replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
            charts, others = [], []
            for line, diagram in diagrams(text):
                if is_flowchart(diagram):
                    charts.append(FlowchartParser(diagram, line, draft).parse())
                else:
                    others.append(f'"{diagram_type(diagram)[:40]}" in line {line}')
            if not charts:
                start = 'only Mermaid flowcharts are read, which begin with "flowchart" or "graph"'
                raise InputError(f"{start}; this file has {listed(others)}")
            _Charts(source.path, draft).read(charts)
            draft.leave_out(source.path, "diagrams that are not flowcharts", others, quote=False, doubt=True)


class _Charts:
    def __init__(self, path: Path, draft: Draft) -> None:
        self._path = path
        self._draft = draft
        self._arrows = Arrows(path, draft)
        self._groups: dict[tuple[str, str | None], str] = {}
        self._taken: set[str] = set()
        self._numbers: Counter[str] = Counter()
        self._renamed: list[str] = []

    def read(self, charts: Sequence[Flowchart]) -> None:
        draft, invisible = self._draft, []
        self._taken = {vertex.label or name for chart in charts for name, vertex in chart.vertices.items()}
        # A later chart may use the bare id of a node that another has labelled.
        labels: dict[str, set[str]] = {}
        for chart in charts:
            for name, vertex in chart.vertices.items():
                labels.setdefault(name, set()).update([vertex.label] if vertex.label else [])
        known = {name: next(iter(given)) for name, given in labels.items() if len(given) == 1 and len(name) > 1}
        nodes = 0
        for chart in charts:
            ends = self._ends(chart, known)
            nodes += sum(isinstance(end, str) for end in ends.values())
            for tail, head, arrowheads, visible in chart.links:
                if visible:
                    self._arrows.add(ends[tail], ends[head], directed=arrowheads == 1)
                else:
                    invisible.append(arrow_text(ends[tail], ends[head]))
        arrows = counted(sum(len(chart.links) for chart in charts), "arrow")
        draft.report(self._path, f"Mermaid, {counted(len(charts), 'flowchart')}, {counted(nodes, 'node')}, {arrows}")
        self._arrows.finish()
        draft.warn_of(self._path, "nodes that share a label are separate parts, with their ids added", self._renamed)
        draft.leave_out(self._path, "invisible links, which only steer the layout", invisible, quote=False)

    def _ends(self, chart: Flowchart, known: dict[str, str]) -> dict[str, End]:
        """Add the chart's nodes and groups. Returns what each id stands for."""
        draft = self._draft
        frames = {it.id: it for it in chart.subgraphs}
        # As in Mermaid, the subgraph that ends first keeps what several name.
        owner: dict[str, Subchart] = {}
        for subgraph in chart.subgraphs:
            for name in subgraph.members:
                if name != subgraph.id:
                    owner.setdefault(name, frames[subgraph.id])
        filled = {it.id for it in owner.values()}
        labels = {name: it.label or known.get(name, name) for name, it in chart.vertices.items() if name not in filled}
        labels |= {name: it.title or name for name, it in frames.items() if name in labels}
        repeats = Counter(labels.values())
        ends: dict[str, End] = {}
        enclosures = {name: Enclosure(it.title or "subgraph") for name, it in frames.items() if name in filled}
        for name, label in labels.items():
            node_id, gate = label, gate_in_label(label)
            if repeats[label] > 1 and label != name:
                node_id = self._unused(f"{label} ({name})")
                self._renamed += [] if gate else [node_id]
            elif gate and label in draft.stated:
                node_id = self._unused(label)
            ends[name] = node_id
            draft.describe(node_id, **gate)
            draft.suggest_kind(node_id, guess_kind(chart.vertices[name].picture))
            around = _subgraphs_around(name, owner)
            draft.spend(len(around))
            group = None
            for subgraph in reversed(around):
                enclosures[subgraph.id].members[node_id] = None
                group = self._group(subgraph.title, group)
            if group is not None:
                draft.put_in_group(node_id, group)
        for name, enclosure in enclosures.items():
            if name in chart.vertices:
                is_own_name = enclosure.name == name and name not in repeats and name not in draft.stated
                enclosure.name = name if is_own_name else self._unused(enclosure.name)
        return ends | enclosures

    def _group(self, title: str, parent: str | None) -> str:
        if (title, parent) not in self._groups:
            self._groups[title, parent] = self._draft.add_group(title, parent)
        return self._groups[title, parent]

    def _unused(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._numbers[wanted] += 1
            name = f"{wanted} ({self._numbers[wanted] + 1})"
        self._taken.add(name)
        return name


def _subgraphs_around(name: str, owner: dict[str, Subchart]) -> list[Subchart]:
    """The innermost first. Two subgraphs may name each other, so the walk stops where it has been."""
    around: dict[Subchart, None] = {}
    while (subgraph := owner.get(name)) is not None and subgraph not in around:
        around[subgraph], name = None, subgraph.id
    return list(around)
