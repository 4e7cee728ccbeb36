"""Reading Open-PSA files. They are read together, since one may hold the data for another's trees."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import naming_file
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.fields import NOT_KNOWN
from a2thos_gui.formats.importing.xml_tree import Element, read_xml
from a2thos_gui.formats.open_psa.constants import Formula, fold
from a2thos_gui.formats.open_psa.definitions import EVENT_KINDS, Definition, Definitions, label_of, own_attributes
from a2thos_gui.formats.open_psa.expressions import MISSION_HOURS, Evaluator, truth_of
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.graph import Gate
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.lists import counted

_SHARE = re.compile(r"\d{1,400}(?:\.\d{1,400}|/[1-9]\d{0,400})?")
_REFERENCES = ("event", *EVENT_KINDS)
_NOT_COHERENT = ("not", "xor", "nand", "nor", "iff", "imply", "cardinality")


def read(sources: Sequence[Source], draft: Draft) -> None:
    definitions = Definitions({source.path.name for source in sources})
    exported, earlier = True, set(draft.stated)
    for source in sources:
        with naming_file(source.path):
            root = read_xml(source, draft)
            before = len(definitions.events)
            definitions.collect(root, source.path)
            _read_settings(root, draft)
            exported &= "period" in own_attributes(root)
        kinds = Counter(it.kind for it in list(definitions.events.values())[before:])
        held = ", ".join(counted(kinds[kind], kind.replace("-", " ")) for kind in EVENT_KINDS if kinds[kind])
        draft.report(source.path, f"Open-PSA, {held or 'no events'}")
    _Trees(definitions, draft).read(sources[0].path if len(sources) == 1 else None)
    if exported:
        draft.vouched_for.update(draft.stated.keys() - earlier)


def _read_settings(root: Element, draft: Draft) -> None:
    own = own_attributes(root)
    if "period" in own:
        draft.set_period(_frame(own["period"], root))
    if name := label_of(root) or root.attributes.get("name"):
        draft.settings.setdefault("name", name)


def _frame(text: str, element: Element) -> Frame:
    if text not in list(Frame):
        raise InputError(f'"{text}" is not a time frame', element.place)
    return Frame(text)


class _Trees:
    """Turns each event into a node, and each formula nested in a gate into a virtual node of its own."""

    def __init__(self, definitions: Definitions, draft: Draft) -> None:
        self._definitions = definitions
        self._draft = draft
        self._evaluator = Evaluator(definitions)
        self._undefined: dict[str, None] = {}
        self._nodes: dict[str, dict[str, Any]] = {}
        self._formulas: dict[str, Formula] = {}
        self._constants: dict[str, bool] = {}
        self._own_failures = self._find_own_failures()
        folded = set(self._own_failures.values())
        self._ids = {
            event: own_attributes(event.element).get("id") or event.id
            for event in definitions.events.values()
            if event not in folded
        }
        if len(set(self._ids.values())) < len(self._ids):
            # A copy of an exported event carries the original's id along, but is another part.
            self._ids = {event: event.id for event in self._ids}
        self._taken = set(self._ids.values())

    def read(self, path: Path | None) -> None:
        draft = self._draft
        for event, node_id in self._ids.items():
            with naming_file(event.path):
                self._nodes[node_id] = self._fields(event)
            draft.control.check()
            if event.kind == "house-event":
                self._constants[node_id] = not self._nodes[node_id]["availability"]
        for event, node_id in self._ids.items():
            if event.kind == "gate":
                with naming_file(event.path):
                    self._read_formula(event, node_id)
        self._add_folded(path)
        for name in (it for it in self._undefined if it in draft.stated):
            draft.doubt(
                path, "no file defines it, so it is taken as a basic event; if it is a gate, import its file", name
            )
        draft.warn_of(path, "times and rates are brought to hours, with 8,760 in a year", self._evaluator.converted)
        draft.warn_of(path, "a distribution is read as its mean", self._evaluator.averaged)
        if self._evaluator.used_mission_time:
            draft.warn(path, f"the mission time is taken as a year, {MISSION_HOURS:,} hours")

    def _add_folded(self, path: Path | None) -> None:
        """Add the nodes to the draft, without the constants and what only they kept in the tree."""
        draft, formulas = self._draft, self._formulas
        used = {name for formula in formulas.values() for name in formula.arguments}
        with_own_failure = {self._ids[gate] for gate in self._own_failures}
        settled, changed = fold(formulas, self._constants, with_own_failure)
        queue = [
            it for it in self._nodes if it not in self._constants and (it not in used or "target" in self._nodes[it])
        ]
        # Without constants all is kept, so that gates which only use each other are refused as a cycle.
        queue = queue if settled else list(self._nodes)
        kept = set(queue)
        for node_id in queue:
            below = [it for it in formulas[node_id].arguments if it not in kept] if node_id in formulas else []
            queue += below
            kept.update(below)
        for node_id, fields in self._nodes.items():
            if node_id in kept and node_id in settled:
                fields = {key: fields[key] for key in ("note", "target") if key in fields}
                fields["availability"] = Fraction(not settled[node_id])
            elif node_id in changed and "k" in fields:
                fields["k"] = len(formulas[node_id].arguments) - formulas[node_id].failed + 1
            if node_id in kept:
                draft.describe(node_id, **fields)
        for node_id, formula in formulas.items():
            for name in formula.arguments if node_id in kept else ():
                draft.need(node_id, name)
        draft.leave_out(path, "house events and constants, which are folded into their gates", self._constants)
        dropped = [it for it in self._nodes if it not in kept and it not in self._constants]
        draft.leave_out(path, "what those settle or switch off", dropped)
        draft.warn_of(path, "constants make these always or never fail", [it for it in settled if it in kept])

    def _find_own_failures(self) -> dict[Definition, Definition]:
        """Gate → the basic event that our export split off it, unless the tree has since been rewired there."""
        events = self._definitions.events
        split = {}
        for gate in events.values():
            own = events.get(own_attributes(gate.element).get("own-failure", "")) if gate.kind == "gate" else None
            if own is not None and own.kind == "basic-event" and (formula := gate.content) is not None:
                first = formula.children[0] if formula.tag == "or" and formula.children else formula
                if first.tag in _REFERENCES and first.attributes.get("name") == own.id:
                    split[gate] = own
        uses: Counter[str] = Counter()
        stack = [event.element for event in events.values()] if split else []
        while stack:
            element = stack.pop()
            stack += element.children
            if element.tag in _REFERENCES:
                uses[element.attributes.get("name", "").rpartition(".")[2]] += 1
        return {gate: own for gate, own in split.items() if uses[own.id] == 1}

    def _fields(self, event: Definition) -> dict[str, Any]:
        fields: dict[str, Any] = {"note": label} if (label := label_of(event.element)) else {}
        own = own_attributes(event.element)
        if "target" in own:
            fields["target"] = _share(own["target"], event)
        if "per" in own:
            fields["per"] = _frame(own["per"], event.element)
        failure = self._own_failures.get(event, event)
        return fields | {"availability": UNSET if failure.kind == "gate" else self._availability(failure)}

    def _availability(self, event: Definition) -> Fraction | None:
        content = event.content
        if event.kind == "house-event":
            if content is not None and content.tag not in ("constant", "bool"):
                event.refuse(f"a house event holds a <constant>, not <{content.tag}>", content)
            return Fraction(content is None or not truth_of(content, event))
        if content is None:
            return None
        probability = self._evaluator.value(content, event)
        if not 0 <= probability <= 1:
            event.refuse(f"its probability {probability:.6g} is out of range: it lies between 0 and 1", content)
        availability = 1 - Fraction(probability)
        exported = own_attributes(event.element).get("availability")
        if exported == NOT_KNOWN and availability == 0:
            return None
        # A figure such as 10 min a month has no end in decimals. It counts while the probability still agrees.
        if exported not in (None, NOT_KNOWN) and float(1 - (figure := _share(exported, event))) == float(probability):
            return figure
        return availability

    def _read_formula(self, gate: Definition, gate_id: str) -> None:
        if (formula := gate.content) is None:
            gate.refuse("it has no formula")
        if gate in self._own_failures:
            rest = formula.children[1:]
            if not rest:
                return
            alone = len(rest) == 1 and rest[0].tag in ("and", "atleast")
            formula = rest[0] if alone else Element("or", {}, formula.line, rest)
        pending, nested = [(gate_id, formula)], 0
        for node_id, formula in pending:
            arguments = [formula] if formula.tag in (*_REFERENCES, "constant") else formula.children
            self._draft.control.check()
            dual = _dual_gate(formula, len(arguments), gate)
            self._nodes[node_id] |= dual
            names: dict[str, None] = {}
            for argument in arguments:
                if argument.tag in _REFERENCES:
                    name = self._referent(argument, gate)
                    if formula.tag in ("atleast", "cardinality") and name in names:
                        gate.refuse(f'<{formula.tag}> counts "{name}" twice', argument)
                else:
                    nested += 1
                    name = fresh_name(f"{gate_id}/{nested}", self._taken)
                    self._taken.add(name)
                    if argument.tag == "constant":
                        self._constants[name] = truth_of(argument, gate)
                        self._nodes[name] = {}
                    else:
                        self._nodes[name] = {"availability": UNSET}
                        pending.append((name, argument))
                if name == gate_id:
                    gate.refuse("it is one of its own arguments", argument)
                names[name] = None
            needed = dual.get("k", 1 if dual["gate"] is Gate.OR else len(names))
            self._formulas[node_id] = Formula(len(names) - needed + 1, names)

    def _referent(self, reference: Element, gate: Definition) -> str:
        name = reference.attributes.get("name", "").strip()
        if not name:
            gate.refuse(f"<{reference.tag}> has no name", reference)
        kind = reference.attributes.get("type", "event") if reference.tag == "event" else reference.tag
        event = self._definitions.find(name, gate.scope)
        if event is None:
            if kind not in ("event", "basic-event") or (name in self._taken and name not in self._undefined):
                what = kind.replace("-", " ")
                gate.refuse(f'the {what} "{name}" is not defined; import the file that defines it too', reference)
            self._undefined[name] = None
            self._taken.add(name)
            return name
        if kind not in ("event", event.kind):
            gate.refuse(f'"{name}" is used as a {kind}, but defined as a {event.kind}', reference)
        return self._ids[event]


def _dual_gate(formula: Element, count: int, gate: Definition) -> dict[str, Any]:
    """The gate fields for a formula of `count` arguments. It speaks of failure and they of success, so it is dual."""
    tag = formula.tag
    # "From m to all of them" is only another way to write "at least m".
    if tag == "cardinality" and _whole(formula, "max", gate) >= count:
        tag = "atleast"
    if tag in _NOT_COHERENT:
        gate.refuse(
            f"it uses {tag.upper()}, under which a repair can cause a failure; only and, or and atleast are read",
            formula,
        )
    if tag not in ("and", "or", "atleast", "constant", *_REFERENCES):
        gate.refuse(f"<{tag}> cannot be honoured: only and, or and atleast can", formula)
    if count == 0:
        gate.refuse(f"<{tag}> has no arguments", formula)
    if tag != "atleast":
        return {"gate": Gate.OR if tag == "and" else Gate.AND}
    failed = _whole(formula, "min", gate)
    if not 1 <= failed <= count:
        gate.refuse(f"min is {failed}, but must be from 1 to the number of arguments, {count}", formula)
    return {"gate": Gate.K_OF_N, "k": count - failed + 1}


def _whole(formula: Element, key: str, gate: Definition) -> int:
    text = formula.attributes.get(key, "").strip()
    if not text.isdecimal() or len(text) > 9:
        gate.refuse(f'<{formula.tag}> needs a whole number as "{key}", but has "{text[:60]}"', formula)
    return int(text)


def _share(text: str, event: Definition) -> Fraction:
    if not _SHARE.fullmatch(text) or Fraction(text) > 1:
        event.refuse(f'"{text[:60]}" is not a figure between 0 and 1')
    return Fraction(text)
