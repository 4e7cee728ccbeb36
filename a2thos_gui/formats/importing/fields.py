"""A node's fields as people write them: in a table's cells, a shape's properties or a DOT node's attributes."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import Basis, Gate, Node, PartKind
from a2thos_gui.periods.frames import Frame
from a2thos_gui.text.figures import format_exact_figure, parse_column_figure
from a2thos_gui.text.frames import split_frame
from a2thos_gui.text.lists import quoted
from a2thos_gui.text.spelling import keyword

VIRTUAL = "virtual"
NOT_KNOWN = "not known"
NEEDS_NOTHING = "needs nothing"
"""In place of a gate, it says that a service is meant to have no dependencies."""
INPUT_COUNT = "input count"
"""The n of a gate written as "2 of 3". It is no field of a node: it is checked against the dependencies."""

_NOTHING = {"", "-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null", "nil"}
_NOTHING |= {"k.a.", "keine", "nvt", "n.v.t.", "geen", "aucun", "aucune"}
_NOT_KNOWN = {NOT_KNOWN, "unknown", "?", "??", "tbd", "tbc", "no sla", "best effort"}
_NOT_KNOWN |= {"unbekannt", "onbekend", "inconnu", "inconnue"}
_GATES = {
    **dict.fromkeys(("and", "all", "all of", "series", "∧", "und", "alle", "en", "et", "tous"), Gate.AND),
    **dict.fromkeys(("or", "any", "any one", "any of", "one of", "either", "parallel", "∨", "oder", "ou"), Gate.OR),
    **dict.fromkeys(("k of n", "k out of n", "kofn"), Gate.K_OF_N),
}
_K_OF_N = re.compile(r"(?:at least )?(\d{1,6}) ?(?:of|out of|oo|/|von|aus|van|uit|sur) ?(?:(\d{1,6})|n)")


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or says so with a dash, "n/a" or the like."""
    return len(text) < 7 and text.lower() in _NOTHING


def gate_fields(text: str) -> dict[str, Any]:
    """The node fields for a gate such as "any" or "2 of 3". Raises `InputError`."""
    words = re.sub(r"[\s_-]+", " ", keyword(text)).removeprefix("needs ").removesuffix(" gate")
    if words in _GATES:
        return {"gate": _GATES[words]}
    if counts := _K_OF_N.fullmatch(words):
        return {"gate": Gate.K_OF_N, "k": int(counts[1])} | ({INPUT_COUNT: int(counts[2])} if counts[2] else {})
    raise InputError(f'{quoted(text)} is not a gate; write "all", "any" or, say, "2 of 3"')


def gate_text(node: Node) -> str:
    return f"{node.k} of {len(node.depends_on)}" if node.gate is Gate.K_OF_N else node.gate.value


def parse_k(text: str) -> int:
    if not (whole := re.fullmatch(r"(\d{1,6})(?:[.,]0+)?", text)):
        raise InputError(f"{quoted(text)} is not a number of dependencies")
    return int(whole[1])


def parse_frame(text: str) -> Frame:
    rest, frame = split_frame(keyword(text).removeprefix("1 "))
    if frame is None or rest:
        raise InputError(f"{quoted(text)} is not a time frame; write one of {', '.join(Frame)}")
    return frame


def parse_basis(text: str) -> Basis:
    if keyword(text) not in list(Basis):
        raise InputError(f'{quoted(text)} is no figure to judge on; write "guaranteed" or "expected"')
    return Basis(keyword(text))


def parse_kind(text: str) -> PartKind:
    if (key := keyword(text).replace(" ", "_")) not in list(PartKind):
        raise InputError(f"{quoted(text)} is no icon; write one of {', '.join(PartKind)}")
    return PartKind(key)


def availability_fields(text: str, per: Frame | None, period: Frame, in_percent: bool = False) -> dict[str, Any]:
    """`per` is the time frame that the file gives elsewhere for this figure."""
    if keyword(text) == VIRTUAL:
        return {"availability": UNSET}
    if keyword(text) in _NOT_KNOWN:
        return {"availability": None}
    figure, frame = split_frame(text)
    if frame is None or per is not None:
        return {"availability": parse_column_figure(figure if frame is per else text, per or period, in_percent)}
    return {"availability": parse_column_figure(figure, frame, in_percent), "per": frame}


def target_fields(text: str, period: Frame, in_percent: bool = False) -> dict[str, Any]:
    """The node fields for a target; none if it is not known yet. Raises `InputError`."""
    if keyword(text) in _NOT_KNOWN:
        return {}
    figure, frame = split_frame(text)
    if frame not in (None, period):
        raise InputError(f"{quoted(text)} is for a {frame}, but targets are for the model's period, a {period}")
    return {"target": parse_column_figure(figure, period, in_percent)}


def availability_text(node: Node, period: Frame) -> str:
    """What `availability_fields` reads back; empty where the figure comes from the node's offers."""
    if node.availability is UNSET:
        return "" if node.outsourced else VIRTUAL if node.depends_on else NOT_KNOWN
    return NOT_KNOWN if node.availability is None else format_exact_figure(node.availability, node.per or period)


@lru_cache(maxsize=1024)
def names_availability(key: str) -> bool:
    """Whether a property's name, in lower case, means the node's figure. A misspelt one must not be skipped."""
    return bool(get_close_matches(key[:40], ["availability"], cutoff=0.85))


def property_fields(properties: Mapping[str, str], period: Frame) -> dict[str, Any]:
    """The fields among a drawn node's named properties. One that is only a gate cannot fail by itself."""
    given = {name.lower(): text.strip() for name, text in properties.items() if not is_blank(text.strip())}
    fields: dict[str, Any] = gate_fields(given["gate"]) if "gate" in given else {}
    if fields.get("gate") is Gate.K_OF_N and "k" in given:
        fields["k"] = parse_k(given["k"])
    if "per" in given:
        fields["per"] = parse_frame(given["per"])
    if key := "availability" if "availability" in given else next(filter(names_availability, given), None):
        fields |= availability_fields(given[key], fields.get("per"), period)
    elif "gate" in fields:
        fields["availability"] = UNSET
    # In Graphviz and in links, "target" also names a browser window.
    if re.match(r"[\d.,≥>]|exactly ", given.get("target", "")):
        fields |= target_fields(given["target"], period)
    return fields
