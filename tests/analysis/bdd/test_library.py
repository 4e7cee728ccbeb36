import runpy
import sys
from importlib.machinery import PathFinder
from types import ModuleType

import oxidd.bdd
import oxidd.util
import pytest

from a2thos_gui.analysis.bdd import library


@pytest.mark.parametrize("compiled_module", ["in place", "moved", "without the classes"])
def test_the_classes_are_oxidds_own_wherever_it_keeps_them(compiled_module, monkeypatch):
    if compiled_module == "moved":
        monkeypatch.delitem(sys.modules, "oxidd._oxidd")
        find = PathFinder.find_spec
        monkeypatch.setattr(
            PathFinder, "find_spec", lambda name, *rest: None if name == "oxidd._oxidd" else find(name, *rest)
        )
    elif compiled_module == "without the classes":
        monkeypatch.setitem(sys.modules, "oxidd._oxidd", ModuleType("oxidd._oxidd"))
    loaded = runpy.run_path(library.__file__)
    assert [loaded[name] for name in library.__all__] == [
        oxidd.bdd.BDDFunction,
        oxidd.bdd.BDDManager,
        oxidd.util.DDMemoryError,
    ]
