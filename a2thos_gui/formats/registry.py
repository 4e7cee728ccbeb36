"""Every file format, and how a file's format is told: by its content first, since files get renamed, then its suffix.

Opening, exporting, the command line and the file dialogs all draw on `FORMATS`, so a new format is one folder and
one entry there. Readers and writers are named, not imported: their libraries load only when they are used.
"""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

from a2thos_gui.errors import InputError
from a2thos_gui.formats import unreadable
from a2thos_gui.formats.files import decode_text


class Sample(NamedTuple):
    """What a text file is recognised by."""

    text: str
    """Its beginning, without leading white space."""
    suffix: str
    xml_root: str | None


class Export(NamedTuple):
    menu_text: str
    file_types: Mapping[str, tuple[str, ...]]
    """The name of each type in the save dialog → its suffixes."""
    writer: str
    """The module with `write(model, path, control)`, which saves the file and returns its warnings."""
    carries: frozenset[str]
    """The fields that the file holds, as `node.NAME` and `model.NAME`. Any other that is in use is reported as lost."""


@dataclass(frozen=True, eq=False)
class FileFormat:
    title: str
    suffixes: tuple[str, ...]
    reader: str
    """The module with `read(sources, draft)`, which gets all of an import's files in this format at once."""
    recognises: Callable[[Sample], object] = lambda _: False
    signatures: tuple[bytes, ...] = ()
    """The first bytes of its binary files."""
    export: Export | None = None


def load(module: str) -> Any:
    """The module that an entry names as its reader or writer."""
    return resolve_name(f"{__package__}.{module}:")


_SAMPLE_BYTES = 1 << 18
_XML_ROOT = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\])*+>)*+<(?:\w+:)?([\w.-]+)", re.DOTALL)
_DOT = re.compile(
    r"""(?:\s++|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+(?:strict\s+)?(?:di)?graph\b\s*+(?:"(?:[^"\\]|\\.)*+"|[\w.]*)\s*\{""",
    re.DOTALL | re.IGNORECASE,
)
_MERMAID = re.compile(
    r"(?:---(?s:.*?)\n---)?(?:\s++|%%\{(?s:.*?)\}%%|%%.*+)*+"
    r"(?:(?:flowchart(?:-elk)?|graph)(?:[ \t\xa0]+(?:TB|TD|BT|RL|LR)\b|[ \t]*[\r\n])"
    r"|[a-z]+Diagram\b|C4[A-Z]|\w+-beta\b)"
)
_MERMAID_BLOCK = re.compile(r"^[ \t>]*+(?:`{3,}+|~{3,}+|:::)[ \t{]*+mermaid\b", re.MULTILINE | re.IGNORECASE)
_YAML_KEY = re.compile(r"""^["']?(?:services|include|apiVersion)["']?[ \xa0]*:(?:\s|$)""", re.MULTILINE)
_JSON_KEY = re.compile(r'"(format|nodes|services|apiVersion)"\s*:')
_FIRST_COMPOSE_VERSION = re.compile(r"^[\w.-]+:[ \t\r]*\n[ ]+(?:image|build): ", re.MULTILINE)
_ROW = re.compile(r"[^,;\t|{}<>]*+[,;\t|]|[\w ]+$")
_CODE = re.compile(r"[\s#/%]*[\w\"-]+:(?:\s|$)|\s*[{\[<]|.*(?:->|--|[{}]\s*$)")
_DELIMITED = (".csv", ".tsv")


def _json_key(sample: Sample) -> str | None:
    """The first key that tells a model from a manifest written as JSON."""
    match = sample.text[0] in "{[" and sample.suffix != ".a2thos" and _JSON_KEY.search(sample.text)
    return match[1] if match else None


def _is_model(sample: Sample) -> bool:
    key = _json_key(sample)
    return key in ("format", "nodes") if key else sample.text[0] == "{" and sample.suffix not in MANIFESTS.suffixes


def _is_table(sample: Sample) -> bool:
    """Whether its first lines are rows of cells, and not a broken file of the format that its suffix names."""
    lines = [line[:500] for line in sample.text[:5000].splitlines()[:8] if line.strip()]
    return (
        not _CODE.match(lines[0]) and sum(bool(_ROW.match(it)) and not _CODE.match(it) for it in lines) > len(lines) / 2
    )


def _is_manifest(sample: Sample) -> bool:
    if _json_key(sample):
        return True
    has_key = _YAML_KEY.search(sample.text) or _FIRST_COMPOSE_VERSION.search(sample.text)
    # A cell of several lines may hold anything.
    return bool(has_key) and not (sample.suffix in _DELIMITED and _ROW.match(sample.text.partition("\n")[0]))


def _fields(node: str, model: str) -> frozenset[str]:
    return frozenset([*(f"node.{name}" for name in node.split()), *(f"model.{name}" for name in model.split())])


_GRAPH = _fields("id gate k depends_on availability per target note", "nodes name period")
_OFFERS = _fields("catalogue options contract pinned excluded", "currency catalogues bundles")
_CONTRACTS = _fields(
    "terms service_hours optional left_out basis downtime_cost kind doubts log_names measured",
    "joint_slas basis common_cause groups doubts time_zone",
)

MODEL = FileFormat("A²THOS model", (".a2thos", ".json"), "model_file.importer", _is_model)
OPEN_PSA = FileFormat(
    "Open-PSA fault trees",
    (".xml", ".opsa"),
    "open_psa.reader",
    lambda sample: sample.xml_root == "opsa-mef",
    export=Export("&Fault trees (Open-PSA)…", {"Open-PSA fault trees": (".xml", ".opsa")}, "open_psa.writer", _GRAPH),
)
DRAWIO = FileFormat(
    "draw.io diagram",
    (".drawio", ".dio", ".png", ".svg", ".xml"),
    "drawio.reader",
    lambda sample: sample.xml_root in ("mxfile", "mxGraphModel", "svg"),
    signatures=(b"\x89PNG\r\n\x1a\n",),
)
DOT = FileFormat(
    "Graphviz or Terraform graph",
    (".dot", ".gv"),
    "dot.reader",
    lambda sample: _DOT.match(sample.text),
    export=Export(
        "&Graphviz graph (DOT)…",
        {"Graphviz graph": (".dot", ".gv")},
        "dot.writer",
        _GRAPH | _fields("kind", "layout groups"),
    ),
)
MERMAID = FileFormat(
    "Mermaid flowchart",
    (".mmd", ".mermaid", ".md", ".markdown"),
    "mermaid.reader",
    lambda sample: _MERMAID.match(sample.text) or _MERMAID_BLOCK.search(sample.text),
)
MANIFESTS = FileFormat(
    "Docker Compose file or Backstage catalogue",
    (".yaml", ".yml"),
    "importing.manifests",
    _is_manifest,
)
SPREADSHEET = FileFormat(
    "Spreadsheet",
    (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", *_DELIMITED, ".txt"),
    "spreadsheets.reader",
    signatures=(b"PK\x03\x04", b"\xd0\xcf\x11\xe0"),
    export=Export(
        "&Spreadsheet…",
        {"Excel workbook": (".xlsx",), "Comma-separated text": (".csv",), "Tab-separated text": (".tsv",)},
        "spreadsheets.writer",
        _GRAPH | _OFFERS | _CONTRACTS | {"model.note", "model.layout"},
    ),
)

FORMATS = (MODEL, OPEN_PSA, DRAWIO, DOT, MERMAID, MANIFESTS, SPREADSHEET)
"""In the order of detection and of reading. Spreadsheets come last, so that they can give the others' nodes figures."""

EXPORTS = tuple(it.export for it in (SPREADSHEET, *FORMATS[:-1]) if it.export)
"""In the order of the menu."""
EXPORT_BY_SUFFIX = {suffix: it for it in EXPORTS for suffixes in it.file_types.values() for suffix in suffixes}


def detect(path: Path, data: bytes) -> FileFormat:
    """The format of a file with this content. Raises `InputError` for one that is plainly in none."""
    unreadable.refuse_binary(data)
    if data.startswith(b"\xd0\xcf\x11\xe0") and len(data) < 512:
        raise InputError("this old Office file is cut short; open the original and save it as XLSX")
    if binary := next((it for it in FORMATS if data.startswith(it.signatures)), None):
        return binary
    text = _beginning(data).lstrip().replace("\r\n", "\n").replace("\r", "\n")
    if not text:
        raise InputError("the file is empty")
    if (zero := text.find("\0")) >= 0:
        line, readable = text.count("\n", 0, zero) + 1, "; ".join(it.title for it in FORMATS)
        cause = f"it holds a zero byte, so it is damaged or is not text. These can be read: {readable}"
        raise InputError(cause, f"line {line}")
    root = _XML_ROOT.match(text)
    sample = Sample(text, path.suffix.lower(), root[1] if root else None)
    recognised = next((it for it in FORMATS if it.recognises(sample)), None)
    if recognised is None or (recognised is MODEL and _json_key(sample) != "format"):
        unreadable.refuse_text(text, sample.xml_root)
    if recognised:
        return recognised
    if sample.suffix in MERMAID.suffixes and b"mermaid" in data[_SAMPLE_BYTES // 2 :]:
        return MERMAID
    if _is_table(sample) or sample.suffix in (".md", ".markdown"):
        return SPREADSHEET
    if root and sample.suffix not in _DELIMITED:
        raise InputError(f"this XML starts with <{root[1]}>, so it is neither Open-PSA nor a draw.io diagram")
    return next((it for it in FORMATS if sample.suffix in it.suffixes), SPREADSHEET)


def _beginning(data: bytes) -> str:
    head = data[:_SAMPLE_BYTES]
    # The cut may fall inside a character.
    for cut in range(4):
        with suppress(InputError):
            return decode_text(head[: len(head) - cut])
    return head.decode("latin-1")
