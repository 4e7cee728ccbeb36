"""Reading a model from whatever files the user has. Each format's libraries load only when it is met."""

from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.files import decode_text, naming_file, read_bytes
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.fields import INPUT_COUNT
from a2thos_gui.formats.importing.options import Imported, ImportOptions
from a2thos_gui.formats.merge.finishing import finish
from a2thos_gui.formats.registry import FileFormat, detect
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import counted

_NO_OPTIONS = ImportOptions()


def is_model_file(path: Path) -> bool:
    """Whether the file is to be opened, not imported. One that cannot be told goes by its extension."""
    try:
        return detect(Source(path, read_bytes(path))) is FileFormat.MODEL
    except InputError:
        return path.suffix.lower() == model_file.SUFFIX


def read_model(
    paths: Sequence[Path],
    options: ImportOptions = _NO_OPTIONS,
    control: Control | None = None,
    *,
    into: Model | None = None,
) -> Imported:
    """One checked model from these files. They are merged by id `into` a model, or else into the first model file.

    Raises `InputError`, and `Cancelled` if `control` says stop.
    """
    draft = Draft(options, control or Control(), into or Model())
    sources: dict[FileFormat, list[Source]] = {kind: [] for kind in FileFormat}
    for path in dict.fromkeys(map(Path, paths)):
        with naming_file(path):
            source = Source(path, read_bytes(path))
            sources[detect(source)].append(source)
    if into is None and sources[FileFormat.MODEL]:
        draft.base = _load(sources[FileFormat.MODEL].pop(0), draft)
        if not any(sources.values()):
            return Imported(draft.base, read=tuple(draft.read))
    with naming_file(", ".join(map(str, paths))):
        for kind, group in sources.items():
            if group:
                draft.control.report(f"Reading {group[0].path.name}")
                draft.begin_account()
                _reader(kind)(group, draft)
        if not (draft.stated or draft.catalogues or draft.bundles):
            raise InputError("; ".join(["nothing in it can be imported", *draft.warnings]))
        return finish(draft)


def _reader(kind: FileFormat) -> Callable[[Sequence[Source], Draft], None]:
    match kind:
        case FileFormat.MODEL:
            return _read_models
        case FileFormat.OPEN_PSA:
            from a2thos_gui.formats.open_psa.reader import read
        case FileFormat.DRAWIO:
            from a2thos_gui.formats.drawio.reader import read
        case FileFormat.DOT:
            from a2thos_gui.formats.dot.reader import read
        case FileFormat.YAML:
            from a2thos_gui.formats.importing.manifests import read
        case FileFormat.TABLES:
            from a2thos_gui.formats.spreadsheets.reader import read
    return read


def _load(source: Source, draft: Draft) -> Model:
    with naming_file(source.path):
        model = model_file.loads(decode_text(source.data))
    draft.report(source.path, f"A²THOS model, {counted(len(model.nodes), 'node')}")
    return model


def _read_models(sources: Sequence[Source], draft: Draft) -> None:
    blank = Node("")
    optional = [name for name in Node.__struct_fields__ if name not in ("id", "depends_on", "gate")]
    for source in sources:
        model = _load(source, draft)
        draft.begin_account()
        with naming_file(source.path):
            draft.set_period(model.period)
        for node in model.nodes.values():
            fields = {name: getattr(node, name) for name in optional if getattr(node, name) != getattr(blank, name)}
            if node.depends_on or node.unfinished:
                fields = {"gate": node.gate, "availability": UNSET, INPUT_COUNT: len(node.depends_on)} | fields
            draft.describe(node.id, **fields)
        for node in model.nodes.values():
            for name in node.depends_on:
                draft.need(node.id, name)
        draft.catalogues |= model.catalogues
        draft.bundles |= {bundle.name: bundle for bundle in model.bundles}
        draft.layout |= model.layout
        for name in ("name", "note", "currency", "scenarios", "functions", "user_classes"):
            if value := getattr(model, name):
                draft.settings[name] = draft.settings.get(name, ()) + value if isinstance(value, tuple) else value
