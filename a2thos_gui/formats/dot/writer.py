"""Writing a model as a DOT graph that Graphviz draws and that reads back with its gates and figures."""

import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from a2thos_gui.formats.exporting import check_names, warning_about
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.formats.importing.fields import availability_text, gate_text
from a2thos_gui.model.graph import Gate, Model, Node, describe_gate
from a2thos_gui.model.groups import Group
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.figures import format_exact_figure, format_percent


def write(model: Model, path: Path, control: Control) -> list[str]:
    warnings = check_names(model, lambda name: re.sub("\r\n?", "\n", name).replace("\0", "\ufffd"))
    rounded = [node.id for node in model.nodes.values() if _is_rounded(node.availability) or _is_rounded(node.target)]
    warnings += warning_about("a figure of over a hundred digits is rounded down, which may change a verdict", rounded)
    data = _dumps(model).encode()
    control.check()
    write_atomically(path, data)
    return warnings


def _dumps(model: Model) -> str:
    lines = [f"digraph {_quoted(model.name)} {{", f"  period={model.period};", "  node [shape=box, style=rounded];"]
    for node in model.nodes.values():
        attributes = {
            "label": _label(node),
            "gate": gate_text(node) if node.depends_on or node.gate is not Gate.AND else "",
            "availability": availability_text(node, model.period),
            "per": node.per or "",
            "target": "" if node.target is None else format_exact_figure(node.target, model.period),
            "kind": node.kind or "",
            "tooltip": node.note,
        }
        if (point := model.layout.get(node.id)) is not None:
            attributes["pos"] = f"{point[0]:.15g},{0 - point[1]:.15g}"
        given = ", ".join(f"{key}={_quoted(text, shown=True)}" for key, text in attributes.items() if text)
        lines.append(f"  {_quoted(node.id)} [{given}];")
    lines += _clusters(model)
    for node in model.nodes.values():
        lines += [f"  {_quoted(node.id)} -> {_quoted(name)};" for name in node.depends_on]
    return "\n".join([*lines, "}", ""])


def _is_rounded(figure: object) -> bool:
    return isinstance(figure, Fraction) and figure.denominator >= 10**120  # As in `format_exact_figure`.


def _clusters(model: Model) -> Iterator[str]:
    children: dict[str | None, list[Group]] = defaultdict(list)
    for group in reversed(model.groups):
        children[group.parent].append(group)
    numbers = {group.name: number for number, group in enumerate(model.groups, start=1)}
    stack: list[Group | None] = list(children[None])  # None closes a cluster.
    while stack:
        if (entry := stack.pop()) is None:
            yield "  }"
            continue
        yield f"  subgraph cluster_{numbers[entry.name]} {{"
        label = _quoted(entry.name.replace("&", "&amp;"), shown=True)
        yield f"    label={label};" + " collapsed=true;" * entry.collapsed
        yield from (f"    {_quoted(name)};" for name in entry.nodes)
        stack += [None, *children[entry.name]]


def _label(node: Node) -> str:
    lines = [node.id.replace("&", "&amp;")]
    if len(node.depends_on) > 1:
        lines.append(describe_gate(node))
    if isinstance(node.availability, Fraction):
        lines.append(format_percent(node.availability) + (f" a {node.per}" if node.per else ""))
    if node.target is not None:
        lines.append(f"target {format_percent(node.target)}")
    return "\n".join(lines)


def _quoted(text: str, *, shown: bool = False) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\0", "\ufffd")
    return '"' + (escaped.replace("\n", "\\n") if shown else escaped) + '"'
