"""Writing a model as a forest of fault trees, one for each service."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from msgspec import UNSET

from a2thos_gui.formats.exporting import check_names, warning_about
from a2thos_gui.formats.files import write_atomically
from a2thos_gui.formats.importing.fields import NOT_KNOWN
from a2thos_gui.formats.open_psa import ATTRIBUTE_PREFIX
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.escaping import xml_safe
from a2thos_gui.text.numbers import decimal_text

_NAME = re.compile(r"[A-Za-z_]\w*(?:-\w+)*", re.ASCII)


def write(model: Model, path: Path, control: Control) -> list[str]:
    nodes = model.nodes.values()
    unknown = [
        node.replace(availability=None)
        for node in nodes
        if node.availability is None or node.unfinished or (node.availability is UNSET and not node.depends_on)
    ]
    framed = [node.id for node in nodes if node.per not in (None, model.period)]
    warnings = [
        *check_names(model, xml_safe),
        *warning_about("a node that promises nothing is written as certain to fail", [node.id for node in unknown]),
        *warning_about("other tools will not see that these figures are for another time frame", framed),
    ]
    data = _Forest(model.with_nodes(unknown)).xml()
    control.check()
    write_atomically(path, data)
    return warnings


class _Forest:
    """The XML of a model in which every node but a virtual one states its availability, if only as not known."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._taken = {node_id for node_id in model.nodes if _NAME.fullmatch(node_id)}
        self._numbers: Counter[str] = Counter()
        self._names = {it: it if _NAME.fullmatch(it) else self._fresh(it) for it in model.nodes}
        self._tops = {*model.services, *(node_id for node_id, above in model.dependants.items() if not above)}

    def xml(self) -> bytes:
        model = self._model
        root, data = Element("opsa-mef"), Element("model-data")
        _describe(root, model.name, {"period": model.period.value})
        # A tool reports the gates that no other in the same tree uses. So each service, the lowest first, gets a
        # tree with the gates under it that no earlier tree has.
        tree_of: dict[str, Element] = {}
        for top in (node_id for node_id in model.bottom_up if node_id in self._tops):
            tree = tree_of[top] = SubElement(root, "define-fault-tree", name=self._names[top])
            members = [top]
            for node_id in members:
                node = model.nodes[node_id]
                fresh = [name for name in node.depends_on if name not in tree_of]
                tree_of |= dict.fromkeys(fresh, tree)
                members += fresh
                if self._is_gate(node):
                    self._add_gate(tree, data, node)
                else:
                    self._add_event(data, self._names[node_id], node, self._attributes(node), node.note)
        root.append(data)
        indent(root)
        return bytes(tostring(root, encoding="UTF-8", xml_declaration=True)) + b"\n"

    def _fresh(self, wanted: str) -> str:
        """An unused name that the format allows, as near to `wanted` as ASCII gets."""
        letters = unicodedata.normalize("NFKD", wanted).encode("ascii", "ignore").decode()
        name = stem = "-".join(re.findall(r"\w+", letters))
        if not _NAME.fullmatch(stem):
            name = stem = f"node-{stem}".rstrip("-")
        while name in self._taken:
            self._numbers[stem] += 1
            name = f"{stem}-{self._numbers[stem] + 1}"
        self._taken.add(name)
        return name

    def _is_gate(self, node: Node) -> bool:
        return bool(node.depends_on) or node.id in self._tops

    def _attributes(self, node: Node) -> dict[str, str]:
        return {
            "id": "" if self._names[node.id] == node.id else node.id,
            "target": "" if node.target is None else _exactly(node.target),
            "per": node.per or "",
        }

    def _add_gate(self, tree: Element, data: Element, node: Node) -> None:
        gate = SubElement(tree, "define-gate", name=self._names[node.id])
        inputs = [
            Element("gate" if self._is_gate(self._model.nodes[name]) else "basic-event", name=self._names[name])
            for name in node.depends_on
        ]
        # The node is down once this many of its inputs are.
        failed = len(inputs) - node.needed + 1
        causes = inputs if failed == 1 else [_formula("and" if failed == len(inputs) else "atleast", inputs)]
        if 1 < failed < len(inputs):
            causes[0].set("min", str(failed))
        own = ""
        if node.availability is None or isinstance(node.availability, Fraction):
            own = self._fresh(f"{self._names[node.id]}-itself")
            self._add_event(data, own, node, {}, "")
            causes = [Element("basic-event", name=own), *causes]
        _describe(gate, node.note, self._attributes(node) | {"own-failure": own})
        gate.append(causes[0] if len(causes) == 1 else _formula("or", causes))

    def _add_event(self, data: Element, name: str, node: Node, attributes: dict[str, str], label: str) -> None:
        event = SubElement(data, "define-basic-event", name=name)
        if not isinstance(node.availability, Fraction):
            probability, attributes["availability"] = "1", NOT_KNOWN
        elif (text := decimal_text(1 - node.availability)) is None or len(text) > 50:
            probability, attributes["availability"] = repr(float(1 - node.availability)), _exactly(node.availability)
        else:
            probability = text
        _describe(event, label, attributes)
        SubElement(event, "float", value=probability)


def _formula(connective: str, arguments: Iterable[Element]) -> Element:
    formula = Element(connective)
    formula.extend(arguments)
    return formula


def _describe(element: Element, label: str, attributes: Mapping[str, str]) -> None:
    if label := " ".join(xml_safe(label, " ").split()):
        SubElement(element, "label").text = label
    if given := {name: value for name, value in attributes.items() if value}:
        group = SubElement(element, "attributes")
        for name, value in given.items():
            SubElement(group, "attribute", name=ATTRIBUTE_PREFIX + name, value=xml_safe(value))


def _exactly(figure: Fraction) -> str:
    return decimal_text(figure) or f"{figure.numerator}/{figure.denominator}"
