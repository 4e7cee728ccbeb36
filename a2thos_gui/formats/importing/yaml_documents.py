"""YAML documents as plain values with line numbers.

The library's events are put together here, because its own loader recurses, copies merge keys without bound, drops
a repeated key without a word, and turns a service called "no" into False.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import yaml

from a2thos_gui.errors import InputError
from a2thos_gui.runtime.control import Control

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_DEEPEST = 200
_MOST_MERGED_KEYS = 2_000_000
_LONGEST_TEXT = 20_000
"""Enough for a script or a list of hosts. An alias could repeat a huge text for next to nothing."""
_SURROGATE_PAIR = re.compile(r"(?<!\\)\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}")
_NULLS = ("", "~", "null", "Null", "NULL")


class YamlMapping(dict[str, "Value"]):
    """A mapping that knows its line, and the tags of its values."""

    __slots__ = ("line", "tags")

    def __init__(self, line: int) -> None:
        self.line = line
        self.tags: dict[str, str] | None = None

    @property
    def place(self) -> str:
        return f"line {self.line}"

    def mapping(self, key: str) -> "YamlMapping":
        """The mapping under the key; an empty one if there is none."""
        return value if isinstance(value := self.get(key), YamlMapping) else YamlMapping(self.line)

    def tag_of(self, key: str) -> str:
        """Such as "!reset"; empty if the key's value has none."""
        return "" if self.tags is None else self.tags.get(key, "")


Value: TypeAlias = "str | YamlMapping | list[Value] | None"
"""An alias is the same object as its anchor, never a copy."""


@dataclass(slots=True)
class _Open:
    value: "YamlMapping | list[Value]"
    start: Any
    key: str | None = None
    merged: "list[Value] | None" = None


def read_documents(text: str, control: Control) -> list[Value]:
    # Text copied from a web page has no-break spaces, which YAML would take for part of a key.
    text = text.replace("\xa0", " ")
    # JSON writes an emoji as two escapes, which YAML does not allow.
    text = _SURROGATE_PAIR.sub(lambda pair: json.loads(f'"{pair[0]}"'), text)
    try:
        return [document for document in _Builder(control).documents(text) if document is not None]
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = "" if mark is None else f"line {mark.line + 1}, column {mark.column + 1}"
        line = "" if mark is None else "".join(text.split("\n", mark.line + 1)[mark.line : mark.line + 1])
        hint = "; indent with spaces, not tabs" if "\t" in line else ""
        raise InputError(f"broken YAML: {error.problem}{hint}", place) from error
    except yaml.YAMLError as error:
        raise InputError(f"broken YAML: {str(error).splitlines()[0]}") from error


class _Builder:
    def __init__(self, control: Control) -> None:
        self._control = control
        self._merged_keys = 0

    def documents(self, text: str) -> Iterator[Value]:
        anchors: dict[str, Value] = {}
        stack: list[_Open] = []
        value: Value
        event: Any
        for event in yaml.parse(text, Loader=_LOADER):
            kind = type(event)
            if kind is yaml.ScalarEvent:
                is_key = bool(stack) and stack[-1].key is None and isinstance(stack[-1].value, YamlMapping)
                value = (
                    None if event.value in _NULLS and not event.style and not is_key else event.value[:_LONGEST_TEXT]
                )
            elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
                self._control.check()
                if len(stack) >= _DEEPEST:
                    raise InputError(f"it is nested more than {_DEEPEST} levels deep", _place(event))
                stack.append(
                    _Open(YamlMapping(event.start_mark.line + 1) if kind is yaml.MappingStartEvent else [], event)
                )
                continue
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                closed = stack.pop()
                value, event = closed.value, closed.start
                if closed.merged and isinstance(value, YamlMapping):
                    self._merge(value, closed.merged)
            elif kind is yaml.AliasEvent:
                if event.anchor not in anchors:
                    raise InputError(f"*{event.anchor} refers to no finished &{event.anchor} above it", _place(event))
                value = anchors[event.anchor]
            else:
                continue
            if kind is not yaml.AliasEvent and event.anchor is not None:
                anchors[event.anchor] = value
            if stack:
                _put(stack[-1], value, event)
            else:
                yield value

    def _merge(self, block: YamlMapping, others: list[Value]) -> None:
        for other in others:
            if not isinstance(other, YamlMapping):
                raise InputError("<< must be followed by a mapping, or a list of them", block.place)
            self._merged_keys += len(other) + 1
            if self._merged_keys > _MOST_MERGED_KEYS:
                raise InputError(f"its << keys expand to more than {_MOST_MERGED_KEYS:,} entries", block.place)
            for key, value in other.items():
                if key not in block:
                    block[key] = value
                    _tag(block, key, other.tag_of(key))


def _put(parent: _Open, value: Value, event: Any) -> None:
    container = parent.value
    if isinstance(container, list):
        container.append(value)
    elif parent.key is None:
        # A template's {{ name }} reads as a mapping used for a key. It matters only where it stands for a name.
        parent.key = value if isinstance(value, str) else f"{{…}} {len(container)}"
        if parent.key in container:
            raise InputError(f'duplicate key "{parent.key}"', _place(event))
    else:
        key, parent.key = parent.key, None
        if key == "<<":
            parent.merged = parent.merged or []
            parent.merged += value if isinstance(value, list) else [value]
        else:
            container[key] = value
            _tag(container, key, getattr(event, "tag", None) or "")


def _tag(block: YamlMapping, key: str, tag: str) -> None:
    if tag:
        block.tags = block.tags or {}
        block.tags[key] = tag


def _place(event: Any) -> str:
    return f"line {event.start_mark.line + 1}"
