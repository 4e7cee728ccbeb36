"""Writing a model as a DOT graph that Graphviz draws and that reads back with its gates and figures."""

import re
from fractions import Fraction
from pathlib import Path

from a2thos_gui.formats.exporting import check_names
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.formats.importing.fields import availability_text, gate_text
from a2thos_gui.model.graph import Gate, Model, Node, describe_gate
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.figures import format_exact_figure, format_percent


def write(model: Model, path: Path, control: Control) -> list[str]:
    warnings = check_names(model, lambda name: re.sub("\r\n?", "\n", name).replace("\0", "\ufffd"))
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
            "tooltip": node.note,
        }
        if (point := model.layout.get(node.id)) is not None:
            attributes["pos"] = f"{point[0]:.15g},{0 - point[1]:.15g}"
        given = ", ".join(f"{key}={_quoted(text, shown=True)}" for key, text in attributes.items() if text)
        lines.append(f"  {_quoted(node.id)} [{given}];")
    for node in model.nodes.values():
        lines += [f"  {_quoted(node.id)} -> {_quoted(name)};" for name in node.depends_on]
    return "\n".join([*lines, "}", ""])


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
