import pytest

from a2thos_gui.formats import model_file
from tests.support import ROOT, known_model
from tests.ui.canvas.hands import Hands


@pytest.fixture
def empty(window):
    return Hands(window)


@pytest.fixture
def example(window):
    return Hands(window).open(known_model("running-example"))


@pytest.fixture
def platform(window):
    return Hands(window).open(model_file.load(ROOT / "tests" / "models" / "web-platform.a2thos"))
