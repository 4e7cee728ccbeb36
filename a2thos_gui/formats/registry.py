"""Telling a file's format: by its content first, since files get renamed, and then by its extension."""

import re
from contextlib import suppress
from enum import Enum

from a2thos_gui.errors import InputError
from a2thos_gui.formats.files import decode_text
from a2thos_gui.formats.importing.draft import Source
from a2thos_gui.formats.table_io.rows import ZIP_MARK


class FileFormat(Enum):
    """In the order in which files are read: tables come last, so that they can give figures to the others' nodes."""

    MODEL = "A²THOS model", (".a2thos", ".json")
    OPEN_PSA = "Open-PSA fault trees", (".xml", ".opsa")
    DRAWIO = "draw.io diagram", (".drawio", ".dio", ".svg", ".xml")
    DOT = "Graphviz or Terraform graph", (".dot", ".gv")
    YAML = "Docker Compose file or Backstage catalogue", (".yaml", ".yml")
    TABLES = "Spreadsheet", (".xlsx", ".xlsm", ".csv", ".tsv", ".txt")

    def __init__(self, title: str, suffixes: tuple[str, ...]) -> None:
        self.title = title
        self.suffixes = suffixes


_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
_HEAD = 1 << 18
_XML_ROOT = re.compile(r"(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\])*+>)*+<(?:\w+:)?([\w.-]+)", re.DOTALL)
_XML_ROOTS = {
    "opsa-mef": FileFormat.OPEN_PSA,
    "mxfile": FileFormat.DRAWIO,
    "mxGraphModel": FileFormat.DRAWIO,
    "svg": FileFormat.DRAWIO,
}
_DOT = re.compile(
    r"""(?:\s++|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*+(?:strict\s+)?(?:di)?graph\b\s*+(?:"[^"]*"|[\w.]*)\s*\{""",
    re.DOTALL | re.IGNORECASE,
)
_YAML_KEY = re.compile(r"""^(?:services|apiVersion):(?:\s|$)""", re.MULTILINE)
_JSON_KEY = re.compile(r'"(format|nodes|services|apiVersion)"\s*:')
_READABLE = "a model, a spreadsheet (XLSX, CSV, TSV), Open-PSA, draw.io, DOT, Docker Compose or Backstage"


def detect(source: Source) -> FileFormat:
    suffix = source.path.suffix.lower()
    if source.data.startswith(ZIP_MARK):
        return FileFormat.TABLES
    if source.data.startswith(_OLD_OFFICE_MARK):
        raise InputError("this is an old or password-protected Office file; save it as XLSX or CSV, with no password")
    head = _head(source.data).lstrip()
    if not head:
        raise InputError("the file is empty")
    if (zero := head.find("\0")) >= 0:
        line = head.count("\n", 0, zero) + 1
        cause = f"it holds a zero byte, so it is damaged or is not text; what can be read is {_READABLE}"
        raise InputError(cause, f"line {line}")
    root = _XML_ROOT.match(head)
    if root is not None and root[1] in _XML_ROOTS:
        return _XML_ROOTS[root[1]]
    if _DOT.match(head):
        return FileFormat.DOT
    if head[0] in "{[" and suffix != ".a2thos" and (key := _JSON_KEY.search(head)):
        return FileFormat.MODEL if key[1] in ("format", "nodes") else FileFormat.YAML
    if head[0] == "{" and suffix not in FileFormat.YAML.suffixes:
        return FileFormat.MODEL
    if _YAML_KEY.search(head) and suffix not in (".csv", ".tsv"):
        return FileFormat.YAML
    if root is not None and suffix not in (".csv", ".tsv"):
        raise InputError(f"this XML starts with <{root[1]}>, so it is neither Open-PSA nor a draw.io diagram")
    return next((it for it in FileFormat if suffix in it.suffixes), FileFormat.TABLES)


def _head(data: bytes) -> str:
    head = data[:_HEAD]
    # The cut may fall inside a character.
    for cut in range(4):
        with suppress(InputError):
            return decode_text(head[: len(head) - cut])
    return head.decode("latin-1")
