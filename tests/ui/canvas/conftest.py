import pytest

from tests.support import known_model
from tests.ui.canvas.hands import Hands


@pytest.fixture
def empty(window):
    return Hands(window)


@pytest.fixture
def example(window):
    return Hands(window).open(known_model("running-example"))
