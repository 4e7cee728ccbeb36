import subprocess
import sys

import pytest

import a2thos_gui
from tests.support import MODELS, ROOT, known_model


def test_the_public_names():
    assert a2thos_gui.__all__ == ["InputError", "analyse", "apply_choice", "load", "optimise", "save"]


def test_the_whole_loop_loads_no_qt(tmp_path):
    program = f"""
import sys, a2thos_gui as api
model = api.load({str(MODELS / "three-nines.a2thos")!r})
api.save(api.apply_choice(model, api.optimise(model)), sys.argv[1])
assert not [name for name in sys.modules if "PySide" in name]
"""
    subprocess.run([sys.executable, "-c", program, tmp_path / "signed.a2thos"], check=True)
    assert a2thos_gui.analyse(a2thos_gui.load(tmp_path / "signed.a2thos")).nodes["service"].met


def test_bad_requests_are_named():
    model = known_model("out-of-reach")
    with pytest.raises(a2thos_gui.InputError, match='no node "servce"; did you mean "service"'):
        a2thos_gui.analyse(model, ["servce"])
    with pytest.raises(a2thos_gui.InputError, match="infeasible"):
        a2thos_gui.apply_choice(model, a2thos_gui.optimise(model))


def test_an_import_tells_what_it_could_not_know():
    compose = next((ROOT / "resources" / "examples" / "imports").glob("*.y*ml"))
    with pytest.warns(UserWarning, match="no figure is known"):
        model = a2thos_gui.load(compose)
    assert {result.guaranteed for result in a2thos_gui.analyse(model).nodes.values()} == {0}
