"""OxiDD's classes, without running its package's `__init__`.

That reads the package's metadata for a version number, which takes longer than analysing most models does. So the
compiled module that defines the classes is loaded by itself. If it has moved, they are imported in the usual way.
"""

import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import TYPE_CHECKING

__all__ = ["BDDFunction", "BDDManager", "DDMemoryError"]

_COMPILED = "oxidd._oxidd"


def _compiled_module() -> ModuleType | None:
    if _COMPILED not in sys.modules:
        package = find_spec("oxidd")
        spec = package and PathFinder.find_spec(_COMPILED, package.submodule_search_locations)
        if spec is None or spec.loader is None:
            return None
        module = sys.modules[_COMPILED] = module_from_spec(spec)
        spec.loader.exec_module(module)
    return sys.modules[_COMPILED]


_module = _compiled_module()
if TYPE_CHECKING or not all(hasattr(_module, name) for name in __all__):
    from oxidd.bdd import BDDFunction, BDDManager
    from oxidd.util import DDMemoryError
else:
    BDDFunction, BDDManager, DDMemoryError = _module.BDDFunction, _module.BDDManager, _module.DDMemoryError
