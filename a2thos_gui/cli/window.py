"""Opening the window, after checking for whatever would make Qt abort."""

import ctypes
import multiprocessing
import os
import sys
from pathlib import Path

from a2thos_gui.cli.system_libraries import advice, missing_libraries, qt_platform
from a2thos_gui.errors import InputError


def main() -> int:
    """`a2thos-window [FILE]`, which Windows and macOS start with no console. The window says if the file is bad."""
    multiprocessing.freeze_support()
    try:
        return open_window(Path(sys.argv[1]) if sys.argv[1:] else None)
    except InputError as error:
        print(f"a2thos: {error}", file=sys.stderr)
        return 2


def open_window(path: Path | None) -> int:
    if sys.platform == "linux":
        platform = qt_platform()
        require_qt(platform)
        if platform is None or (platform == "xcb" and not _x_server_answers()):
            named = f' (DISPLAY is "{os.environ["DISPLAY"]}")' if os.environ.get("DISPLAY") else ""
            raise InputError(f"there is no display for the window{named}; `a2thos --help` lists what needs none")
    from a2thos_gui.ui.app import run

    return run(path)


def require_qt(platform: str | None) -> None:
    if missing := missing_libraries(platform):
        raise InputError(advice(missing))


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # Left open: an X server with no other client resets when its last one leaves, and would turn Qt away.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return not xcb.xcb_connection_has_error(connection)


if __name__ == "__main__":
    sys.exit(main())
