"""Reading a model from whatever files the user has. Each format's libraries load only when it is met."""

from collections.abc import Sequence
from pathlib import Path

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file, registry
from a2thos_gui.formats.files import naming_file, read_bytes
from a2thos_gui.formats.importing.draft import Draft, Source
from a2thos_gui.formats.importing.options import Imported, ImportOptions
from a2thos_gui.formats.merge.finishing import finish
from a2thos_gui.formats.model_file.importer import load_source
from a2thos_gui.formats.registry import FORMATS, MODEL, FileFormat, detect
from a2thos_gui.formats.table_io.columns import TableView
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Control

_NO_OPTIONS = ImportOptions()


def is_model_file(path: Path) -> bool:
    """Whether the file is to be opened, not imported. One that cannot be told goes by its extension."""
    try:
        return detect(path, read_bytes(path)) is MODEL
    except InputError:
        return path.suffix.lower() == model_file.SUFFIX


def read_model(
    paths: Sequence[Path],
    options: ImportOptions = _NO_OPTIONS,
    control: Control | None = None,
    *,
    into: Model | None = None,
    tables: list[TableView] | None = None,
) -> Imported:
    """One checked model from these files. They are merged by id `into` a model, or else into the first model file.

    The spreadsheets' tables are added to `tables` as they are understood, even if the import then fails.
    Raises `InputError`, and `Cancelled` if `control` says stop.
    """
    draft = Draft(options, control or Control(), into or Model(), tables=[] if tables is None else tables)
    sources: dict[FileFormat, list[Source]] = {kind: [] for kind in FORMATS}
    for path in dict.fromkeys(map(Path, paths)):
        with naming_file(path):
            source = Source(path, read_bytes(path))
            sources[detect(*source)].append(source)
            draft.file_names.add(path.name)
    if into is None and sources[MODEL]:
        draft.base = load_source(sources[MODEL].pop(0), draft)
        if not any(sources.values()):
            return Imported(draft.base, read=tuple(draft.read))
    with naming_file(", ".join(map(str, paths))):
        for kind, group in sources.items():
            if group:
                draft.control.report(f"Reading {group[0].path.name}")
                draft.begin_account()
                registry.load(kind.reader).read(group, draft)
        if not (draft.stated or draft.catalogues or draft.bundles):
            raise InputError("; ".join(["nothing in it can be imported", *draft.warnings]))
        return finish(draft)
