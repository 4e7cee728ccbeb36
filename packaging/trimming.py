"""What the stand-alone folder leaves out of all that PyInstaller finds."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path, PurePath
from typing import NamedTuple

import elf

_UNUSED_SCIPY = "cluster datasets integrate interpolate io ndimage odr optimize signal spatial stats"
EXCLUDED_MODULES = [
    *("tkinter", "pytest", "mypy", "setuptools", "pkg_resources", "_distutils_hack", "curses", "_curses", "sqlite3"),
    *("readline", "_gdbm", "_dbm"),  # Their libraries are under the GPL, or may be.
    "PySide6.QtNetwork",
    *(f"scipy.{name}" for name in _UNUSED_SCIPY.split()),  # networkx names them, in functions that we do not call.
]

_QT_PLUGIN = re.compile(r"PySide6/(?:Qt/)?plugins/(.*)")
_WANTED_QT_PLUGIN = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)|(iconengines|imageformats)/(lib)?qsvg|styles/"
    r"|platformthemes/libqxdgdesktopportal|platforminputcontexts/lib(compose|ibus)"
    r"|wayland-decoration-client/|wayland-shell-integration/libxdg-shell"
)
_UNWANTED = re.compile(
    r"PySide6/(Qt/)?translations/|pygraphviz/bin/|.*opengl32sw\.dll"
    # What only the plug-ins that are left out need. On Linux, `_reachable` finds these by itself.
    r"|(.*/)?Qt6?(Network|Pdf|Qml|Quick|VirtualKeyboard)"
)
_GRAPHVIZ_RENDERER = re.compile(r"(lib)?gvplugin_(gd|pango)[-_]")


class Entry(NamedTuple):
    """One file or module, as PyInstaller lists it."""

    name: str
    """Its place in the folder, or the module's name."""
    source: str
    kind: str


def trimmed(entries: Sequence[Entry], scratch: Path) -> list[Entry]:
    kept = [it for it in entries if _is_wanted(PurePath(it.name).as_posix())]
    if sys.platform == "linux":
        kept = _reachable([_without_renderers(it, scratch) for it in kept])
    gone = {PurePath(it.name) for it in entries} - {PurePath(it.name) for it in kept}
    return [it for it in kept if it.kind != "SYMLINK" or PurePath(it.name).parent / it.source not in gone]


def _is_wanted(name: str) -> bool:
    plugin = _QT_PLUGIN.match(name)
    return bool(_WANTED_QT_PLUGIN.match(plugin[1])) if plugin else not _UNWANTED.match(name)


def _without_renderers(entry: Entry, scratch: Path) -> Entry:
    """pygraphviz, changed to load Graphviz's core plug-in where it would load those that paint pictures.

    We ask Graphviz only for positions, and those plug-ins need some twenty libraries, among them the GPL's libjbig.
    """
    if not entry.name.startswith("pygraphviz/_graphviz."):
        return entry
    data = Path(entry.source).read_bytes()
    core = next((name for name in elf.needed_libraries(data) if name.startswith("libgvplugin_core")), None)
    if core is None:
        return entry

    def replace(name: str) -> str:
        renderer = _GRAPHVIZ_RENDERER.match(name)
        return name if not renderer else core if renderer[1] else "gvplugin_core_LTX_library"

    changed = scratch / PurePath(entry.name).name
    changed.write_bytes(elf.redirected(data, replace))
    return entry._replace(source=str(changed))


def _reachable(entries: list[Entry]) -> list[Entry]:
    """Without the libraries that neither Python, its extensions nor Qt's plug-ins need, directly or not."""
    libraries = [it for it in entries if it.kind == "BINARY"]
    waiting = [it for it in entries if it.kind == "EXTENSION"]
    waiting += [it for it in libraries if _QT_PLUGIN.match(it.name) or it.name.startswith("libpython")]
    reached = set(waiting)
    while waiting:
        names = elf.needed_libraries(Path(waiting.pop().source).read_bytes())
        found = {it for it in libraries if PurePath(it.name).name in names} - reached
        reached |= found
        waiting += found
    return [it for it in entries if it.kind != "BINARY" or it in reached]
