# PyInstaller's recipe for the stand-alone folder: python packaging/launch.py bundle
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs, collect_submodules

HERE = Path(SPECPATH)
ROOT = HERE.parent
SCRATCH = Path(workpath)
sys.path.insert(0, str(HERE))

from trimming import EXCLUDED_MODULES, Entry, trimmed

COMMAND_LINE, WINDOW = ROOT / "a2thos_gui" / "__main__.py", ROOT / "a2thos_gui" / "cli" / "window.py"
# On Linux, a program has no console of its own to be rid of.
PROGRAMS = {"a2thos": COMMAND_LINE} | ({} if sys.platform == "linux" else {"a2thos-window": WINDOW})

data = [(str(ROOT / "resources"), "a2thos_gui/_resources"), (str(ROOT / "docs"), "a2thos_gui/_resources/docs")]
if sys.platform == "linux":
    data += [(str(HERE / name), ".") for name in ("install-desktop.sh", "a2thos.desktop", "a2thos-mime.xml")]

analysis = Analysis(
    [str(script) for script in PROGRAMS.values()],
    pathex=[str(ROOT)],
    datas=data,
    # On Windows, ortools loads its libraries by hand, where the analysis cannot see them.
    binaries=collect_dynamic_libs("ortools") if sys.platform == "win32" else [],
    # PyInstaller takes tzdata only for Windows, but a small Linux has no time zones either.
    hiddenimports=[*collect_submodules("a2thos_gui"), "tzdata"],
    excludes=list(EXCLUDED_MODULES),
)

import desktops
import notices

files = trimmed([Entry(*it) for it in analysis.binaries + analysis.datas], SCRATCH)
# This hook would import pygraphviz before Qt, which then crashes on X11. It only finds programs that we do not run.
scripts = [it for it in analysis.scripts if it[0] != "pyi_rth_pygraphviz"]
notice_file = SCRATCH / notices.FILE_NAME
notice_file.write_text(notices.gather([*files, *(Entry(*it) for it in analysis.pure + scripts)]), encoding="utf-8")

modules = PYZ(analysis.pure)
icon = desktops.icon_file(SCRATCH)
programs = [
    EXE(
        modules,
        [it for it in scripts if Path(it[1]) == script or Path(it[1]) not in PROGRAMS.values()],
        exclude_binaries=True,
        name=name,
        icon=icon,
        console=script == COMMAND_LINE,
        # After a double click, Windows hides the console that it opened just for us.
        hide_console="hide-early" if sys.platform == "win32" and script == COMMAND_LINE else None,
    )
    for name, script in PROGRAMS.items()
]
folder = COLLECT(*programs, [tuple(it) for it in files], name="a2thos")
notices.add_to_folder(Path(folder.name), notice_file, files, list(PROGRAMS))
if sys.platform == "darwin":
    BUNDLE(
        folder,
        [(notices.FILE_NAME, str(notice_file), "DATA")],
        name="A2THOS.app",
        icon=icon,
        bundle_identifier=desktops.BUNDLE_IDENTIFIER,
        info_plist=desktops.info_plist(),
    )
