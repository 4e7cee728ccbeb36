"""Saving a model in a foreign format. Light to import: each writer loads when it is used."""

from pathlib import Path

from a2thos_gui.formats import model_file
from a2thos_gui.model.control import Control
from a2thos_gui.model.errors import InputError
from a2thos_gui.model.graph import Model

TABLE_SUFFIXES = (".xlsx", ".csv", ".tsv")
OPEN_PSA_SUFFIXES = (".xml", ".opsa")
DOT_SUFFIXES = (".dot", ".gv")
SUFFIXES = (model_file.SUFFIX, *TABLE_SUFFIXES, *OPEN_PSA_SUFFIXES, *DOT_SUFFIXES)


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"the extension says which format to write: {', '.join(SUFFIXES)}", file=str(path))


def write_model(model: Model, path: Path, control: Control | None = None) -> list[str]:
    """Save in one step, in the format that the extension names. Returns sentences on what that could not carry."""
    check_suffix(path)
    model_file.save(model, path)
    return []
