"""The files last opened or saved, newest first, shared by every window."""

from pathlib import Path

from PySide6.QtCore import QSettings

_SETTING = "recent"
_MOST = 10


def recent_files() -> list[Path]:
    # An INI file gives a list of one back as a plain string.
    names = QSettings().value(_SETTING) or []
    return [Path(str(name)) for name in (names if isinstance(names, list) else [names])]


def remember_file(path: Path) -> None:
    _store([path, *(other for other in recent_files() if other != path)][:_MOST])


def forget_file(path: Path) -> None:
    _store([other for other in recent_files() if other != path])


def clear_recent_files() -> None:
    QSettings().remove(_SETTING)


def _store(paths: list[Path]) -> None:
    QSettings().setValue(_SETTING, [str(path) for path in paths])
