"""Formats that are recognised only to tell the user so, with the way in if there is one."""

import re

from a2thos_gui.errors import InputError

_VISIO = ("a Visio drawing", "open it in draw.io (File > Import from), save it as .drawio, and import that")
_ARCHIMATE = (
    "an ArchiMate model",
    "export its relations as a table with the names of source and target (in Archi, File > Export > Model To CSV, "
    "then look up the names of the ids), and import that",
)
_STRUCTURIZR = (
    "a Structurizr workspace",
    'export it with "structurizr export -format mermaid", and import the view that shows the parts',
)
_PLANTUML = ("a PlantUML diagram", 'write its arrows as a Mermaid flowchart ("flowchart TD", then "web --> db")')
_GALILEO = ("a Galileo fault tree", "if it is static, convert it to Open-PSA XML, and import that")
_REDRAW = "import it into draw.io, save it as .drawio, and import that"
_AS_TABLE = "list its dependencies in a table with the columns name and depends on"

_IN_ARCHIVE = {
    b"visio/document.xml": _VISIO,
    b"word/document.xml": ("a Word document", "copy its table into a spreadsheet, and import that"),
    b"ppt/presentation.xml": ("a PowerPoint presentation", _AS_TABLE),
}
_VISIO_STREAM = "VisioDocument".encode("utf-16-le")
_SIGNATURES = {
    b"%PDF-": ("a PDF document", "import the drawing or spreadsheet that it was made from"),
    b"\xff\xd8\xff": ("a JPEG picture", "import the drawing that it was made from"),
}
_XML_ROOTS = {"VisioDocument": _VISIO, "graphml": ("a GraphML graph", _REDRAW)}
_ARCHIMATE_NAMESPACE = re.compile(r"archimatetool\.com/archimate|opengroup\.org/xsd/archimate")
_COMMENTS = r"(?:\s++|(?://|\#|')[^\n]*+|/\*.*?\*/)*+"
_BEGINNINGS = (
    (re.compile(_COMMENTS + r"@start[a-z]+\b", re.DOTALL), _PLANTUML),
    (re.compile(_COMMENTS + r"workspace\b[^\n{,;]{0,500}\{", re.DOTALL), _STRUCTURIZR),
    (re.compile(_COMMENTS + r"""toplevel\s+(?:"[^"\n]+"|\w+)\s*;""", re.DOTALL | re.IGNORECASE), _GALILEO),
)
_JSON_KEYS = (
    (re.compile(r'"softwareSystems"\s*:'), _STRUCTURIZR),
    (re.compile(r'"contentType"\s*:\s*"application/gliffy'), ("a Gliffy diagram", _REDRAW)),
    (re.compile(r'"type"\s*:\s*"excalidraw"'), ("an Excalidraw drawing", _AS_TABLE)),
    (re.compile(r'"terraform_version"\s*:'), ("a Terraform state or plan", 'import the output of "terraform graph"')),
)
_FENCED_PLANTUML = re.compile(r"^ {0,3}(?:```|~~~) ?(?:plantuml|puml)\b", re.MULTILINE)


def refuse_binary(data: bytes) -> None:
    """Raises `InputError` if the bytes are in a binary format that is known but not read."""
    found = next((it for signature, it in _SIGNATURES.items() if data.startswith(signature)), None)
    if data.startswith(b"PK\x03\x04") and b"xl/workbook." not in data:
        # An archive holds the names of its members unpacked.
        found = next((it for member, it in _IN_ARCHIVE.items() if member in data), None)
    elif data.startswith(b"\xd0\xcf\x11\xe0") and _VISIO_STREAM in data and "book".encode("utf-16-le") not in data:
        found = _VISIO
    _refuse(found)


def refuse_text(text: str, xml_root: str | None) -> None:
    """Raises `InputError` if a file that begins with this text is in a format that is known but not read."""
    if xml_root is not None:
        _refuse(_ARCHIMATE if _ARCHIMATE_NAMESPACE.search(text, 0, 5000) else _XML_ROOTS.get(xml_root))
    elif text.startswith("{"):
        _refuse(next((it for key, it in _JSON_KEYS if key.search(text)), None))
    else:
        _refuse(next((it for beginning, it in _BEGINNINGS if beginning.match(text)), None))
        _refuse(_PLANTUML if _FENCED_PLANTUML.search(text) else None)


def _refuse(found: tuple[str, str] | None) -> None:
    if found is not None:
        raise InputError(f"this is {found[0]}, which cannot be read; {found[1]}")
