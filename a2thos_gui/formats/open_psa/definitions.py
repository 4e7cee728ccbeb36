"""The gates, events and parameters that a set of Open-PSA files defines, and what a reference means."""

from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import NoReturn

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.xml_tree import Element
from a2thos_gui.formats.open_psa import ATTRIBUTE_PREFIX

EVENT_KINDS = ("gate", "basic-event", "house-event")
_DESCRIPTIONS = ("label", "attributes")
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_LONGEST_SCOPE = 1000
_REFUSED = {
    "define-CCF-group": "common-cause group",
    "define-event-tree": "event tree",
    "define-initiating-event": "initiating event",
    "define-substitution": "substitution",
    "define-alignment": "alignment of mission phases",
    "define-rule": "event-tree rule",
    "define-extern-library": "external library",
    "define-extern-function": "external function",
}


@dataclass(eq=False, slots=True)
class Definition:
    kind: str
    id: str
    """Its name; for a private one, its whole path."""
    scope: str
    element: Element
    path: Path

    @property
    def content(self) -> Element | None:
        """Its formula or expression."""
        inside = [child for child in self.element.children if child.tag not in _DESCRIPTIONS]
        if len(inside) > 1:
            self.refuse(f"it holds both <{inside[0].tag}> and <{inside[1].tag}>, but has room for one", inside[1])
        return inside[0] if inside else None

    def refuse(self, cause: str, at: Element | None = None) -> NoReturn:
        place = f'{(at or self.element).place}, {self.kind.replace("-", " ")} "{self.id}"'
        raise InputError(cause, place, str(self.path))


def label_of(element: Element) -> str:
    label = element.find("label")
    return "" if label is None else label.text


def own_attributes(element: Element) -> dict[str, str]:
    """The attributes that our export left on the element, without their prefix."""
    return {
        name.removeprefix(ATTRIBUTE_PREFIX): attribute.attributes.get("value", "")
        for group in element.all("attributes")
        for attribute in group.children
        if (name := attribute.attributes.get("name", "")).startswith(ATTRIBUTE_PREFIX)
    }


class Definitions:
    """The symbol table of all the files. Events and parameters have separate name spaces."""

    def __init__(self, file_names: set[str]) -> None:
        self.events: dict[str, Definition] = {}
        self._file_names = file_names
        self._parameters: dict[str, Definition] = {}
        self._by_path: dict[tuple[bool, str], Definition] = {}

    def collect(self, root: Element, path: Path) -> None:
        stack = [(child, "", False) for child in reversed(root.children)]
        while stack:
            element, scope, private = stack.pop()
            tag, name = element.tag, element.attributes.get("name", "").strip()
            private = element.attributes.get("role", "private" if private else "public") == "private"
            if tag in _CONTAINERS:
                inner = ".".join(part for part in (scope, name) if part)
                if len(inner) > _LONGEST_SCOPE:
                    raise InputError("the components are nested too deeply", element.place)
                stack += [(child, inner, private) for child in reversed(element.children)]
            elif tag.startswith("define-") and (kind := tag.removeprefix("define-")) in (*EVENT_KINDS, "parameter"):
                if not name:
                    raise InputError(f"<{tag}> has no name", element.place)
                full_name = f"{scope}.{name}" if scope else name
                self._define(Definition(kind, full_name if private else name, scope, element, path), full_name)
            elif tag == "include":
                other = element.attributes.get("file") or element.attributes.get("href", "")
                if PurePosixPath(other.replace("\\", "/")).name not in self._file_names:
                    raise InputError(f'it includes "{other}"; import that file together with this one', element.place)
            elif tag not in _DESCRIPTIONS:
                what = f"the {_REFUSED[tag]}" if tag in _REFUSED else f"<{tag}>"
                cause = f'{what} "{name}" cannot be honoured: only static fault trees of and, or and atleast are read'
                raise InputError(cause.replace(' ""', ""), element.place)

    def find(self, name: str, scope: str, *, parameter: bool = False) -> Definition | None:
        """A name means what the nearest container around it defines, and else the public thing or whole path."""
        table = self._parameters if parameter else self.events
        while scope:
            if (found := self._by_path.get((parameter, f"{scope}.{name}"))) is not None:
                return found
            scope = scope.rpartition(".")[0]
            # Only its own container shadows a public name.
            if name in table:
                break
        return table.get(name) or self._by_path.get((parameter, name))

    def _define(self, definition: Definition, full_name: str) -> None:
        parameter = definition.kind == "parameter"
        table = self._parameters if parameter else self.events
        if (earlier := table.get(definition.id) or self._by_path.get((parameter, full_name))) is not None:
            # One file may only declare an event, and leave its value to another.
            same = (earlier.kind, earlier.id) == (definition.kind, definition.id)
            if not same or (earlier.content and definition.content):
                where = f"{earlier.path.name}, {earlier.element.place}"
                definition.refuse(f"it is defined twice; the first time is in {where}")
            if definition.content is not None:
                earlier.scope, earlier.element, earlier.path = definition.scope, definition.element, definition.path
            definition = earlier
        table[definition.id] = self._by_path[parameter, full_name] = definition
