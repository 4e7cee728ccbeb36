"""Which of the system libraries that the window needs on Linux are missing. Qt itself would only abort.

Standard library only: the launcher uses this too, on a Python as old as 3.8.
"""

from __future__ import annotations

import ctypes
import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple


class Library(NamedTuple):
    file: str
    debian: str
    fedora: str
    arch: str


_ALWAYS = (
    Library("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd"),
    Library("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd"),
    Library("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    Library("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus"),
    Library("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig"),
    Library("libfreetype.so.6", "libfreetype6", "freetype", "freetype2"),
    Library("libX11.so.6", "libx11-6", "libX11", "libx11"),
    Library("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    Library("libzstd.so.1", "libzstd1", "libzstd", "zstd"),
    # For the Graphviz inside pygraphviz.
    Library("libexpat.so.1", "libexpat1", "expat", "expat"),
    Library("libXext.so.6", "libxext6", "libXext", "libxext"),
    Library("libXrender.so.1", "libxrender1", "libXrender", "libxrender"),
)
_FOR_X11 = (
    Library("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb", "libx11"),
    Library("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    Library("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    Library("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    Library("libxcb-image.so.0", "libxcb-image0", "xcb-util-image", "xcb-util-image"),
    Library("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    Library("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    Library("libxcb-util.so.1", "libxcb-util1", "xcb-util", "xcb-util"),
    *(
        Library(f"libxcb-{name}.so.{version}", f"libxcb-{name}{version}", "libxcb", "libxcb")
        for name, version in [
            ("randr", 0),
            ("render", 0),
            ("shape", 0),
            ("shm", 0),
            ("sync", 1),
            ("xfixes", 0),
            ("xkb", 1),
        ]
    ),
)
_FOR_WAYLAND = (
    Library("libwayland-client.so.0", "libwayland-client0", "libwayland-client", "wayland"),
    Library("libwayland-cursor.so.0", "libwayland-cursor0", "libwayland-cursor", "wayland"),
)
_FONTS = Library("fonts", "fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")


def qt_platform() -> str | None:
    """The platform plug-in that Qt will try first on Linux; None if there is no display for it."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return chosen.replace(":", ";").split(";")[0]
    if os.environ.get("WAYLAND_DISPLAY"):
        return "wayland"
    return "xcb" if os.environ.get("DISPLAY") else None


def missing_libraries(platform: str | None) -> list[Library]:
    if sys.platform != "linux":
        return []
    wanted = _ALWAYS + {"xcb": _FOR_X11, "wayland": _FOR_WAYLAND}.get(platform or "", ())
    return [library for library in wanted if not _loads(library.file)]


def missing_fonts() -> list[Library]:
    """Qt starts without any font, and then draws no text."""
    if sys.platform != "linux" or any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        return []
    return [_FONTS]


def install_commands(libraries: list[Library]) -> list[list[str]]:
    """What root runs to get the libraries; empty if the package manager is not one that is known here."""
    if shutil.which("apt-get"):
        return [["apt-get", "update"], ["apt-get", "install", "-y", *sorted({it.debian for it in libraries})]]
    if shutil.which("dnf"):
        return [["dnf", "install", "-y", *sorted({it.fedora for it in libraries})]]
    if shutil.which("pacman"):
        return [["pacman", "-S", "--needed", "--noconfirm", *sorted({it.arch for it in libraries})]]
    return []


def advice(libraries: list[Library]) -> str:
    line = " && ".join("sudo " + " ".join(command) for command in install_commands(libraries))
    remedy = f"Install them with:\n  {line}" if line else "Install them with your package manager."
    return f"this system lacks what the window needs: {', '.join(it.file for it in libraries)}\n{remedy}"


def _loads(file: str) -> bool:
    try:
        ctypes.CDLL(file)
    except OSError:
        return False
    return True
