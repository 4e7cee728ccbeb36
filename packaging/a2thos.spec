# PyInstaller's recipe for the stand-alone folder: python packaging/launch.py bundle
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs, collect_submodules

HERE = Path(SPECPATH)
ROOT = HERE.parent

data = [(str(ROOT / "resources"), "a2thos_gui/_resources"), (str(ROOT / "docs"), "a2thos_gui/_resources/docs")]
if sys.platform == "linux":
    data += [(str(HERE / name), ".") for name in ("install-desktop.sh", "a2thos.desktop", "a2thos-mime.xml")]

analysis = Analysis(
    [str(ROOT / "a2thos_gui" / "__main__.py")],
    pathex=[str(ROOT)],
    datas=data,
    # On Windows, ortools loads its libraries by hand, where the analysis cannot see them.
    binaries=collect_dynamic_libs("ortools") if sys.platform == "win32" else [],
    hiddenimports=collect_submodules("a2thos_gui"),
    excludes=["tkinter", "pytest", "mypy", "setuptools"],
)
# This hook would import pygraphviz before Qt, which then crashes on X11. It only finds programs that we do not run.
scripts = [script for script in analysis.scripts if script[0] != "pyi_rth_pygraphviz"]
# The console stays because the same program is the command line; Windows hides it when it opened just for us.
program = EXE(
    PYZ(analysis.pure),
    scripts,
    exclude_binaries=True,
    name="a2thos",
    console=True,
    hide_console="hide-early" if sys.platform == "win32" else None,
)
COLLECT(program, analysis.binaries, analysis.datas, name="a2thos")
