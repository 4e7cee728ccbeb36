"""Choosing files, starting from the folder last used."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QFileDialog, QWidget

from a2thos_gui.ui.widgets.text import ask

Filters = Mapping[str, Sequence[str]]
"""The name of a kind of file → its extensions, without the dot; "*" is any file."""

_FOLDER = "folder"


def choose_open_paths(parent: QWidget, title: str, filters: Filters) -> list[Path]:
    QTimer.singleShot(0, _drop_button_icons)
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), ";;".join(_patterns(filters)))
    if names:
        QSettings().setValue(_FOLDER, str(Path(names[0]).parent))
    return [Path(name) for name in names]


def choose_save_path(parent: QWidget, title: str, suggested_name: str | Path, filters: Filters) -> Path | None:
    """A path with one of the filters' extensions. A `Path` is suggested as it is, and a name in the last folder."""
    patterns = _patterns(filters)
    if isinstance(suggested_name, str):
        suggested_name = _folder() / re.sub(r'[\x00-\x1f<>:"/\\|?*]', "-", suggested_name)
    QTimer.singleShot(0, _drop_button_icons)
    name, pattern = QFileDialog.getSaveFileName(parent, title, str(suggested_name), ";;".join(patterns))
    if not name:
        return None
    path = Path(name)
    QSettings().setValue(_FOLDER, str(path.parent))
    if any(path.suffix[1:].lower() in extensions for extensions in filters.values()):
        return path
    path = path.with_name(f"{path.name}.{patterns.get(pattern, next(iter(filters.values())))[0]}")
    # The dialog has only asked about the name as it was typed.
    if path.exists() and ask(parent, title, f"{path.name} already exists. Replace it?", "Replace") is None:
        return None
    return path


def _drop_button_icons() -> None:
    """Where the system has no file dialog, Qt shows its own, whose buttons would be unlike all others."""
    if isinstance(dialog := QApplication.activeModalWidget(), QFileDialog):
        for box in dialog.findChildren(QDialogButtonBox):
            for button in box.buttons():
                button.setIcon(QIcon())


def _folder() -> Path:
    return Path(str(QSettings().value(_FOLDER, str(Path.cwd()))))


def _patterns(filters: Filters) -> dict[str, Sequence[str]]:
    return {
        f"{kind} ({' '.join('*' if each == '*' else f'*.{each}' for each in extensions)})": extensions
        for kind, extensions in filters.items()
    }
