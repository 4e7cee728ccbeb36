"""A program and the commands of the first release give what they gave then. Keys may be added; nothing may go."""

import json
import math
from pathlib import Path

import pytest

from tests.first_release import program

ANSWERS = json.loads(Path(program.__file__).with_name("answers.json").read_text(encoding="utf-8"))


def differences(old, new, place=""):
    if type(old) is not type(new):
        yield f"{place}: {old!r} became {new!r}"
    elif isinstance(old, dict):
        for key, value in old.items():
            yield from differences(value, new.get(key, ...), f"{place}/{key}")
    elif isinstance(old, list) and len(old) == len(new):
        for position, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{place}/{position}")
    elif not (math.isclose(old, new, rel_tol=1e-12) if isinstance(old, float) else old == new):
        yield f"{place}: {old!r} became {new!r}"


@pytest.mark.parametrize("case", ANSWERS)
def test_it_gives_what_the_first_release_gave(case, qapp):
    assert list(differences(ANSWERS[case], program.answer(case))) == []


def test_every_case_has_its_answer():
    assert list(ANSWERS) == list(program.CASES)


@pytest.mark.parametrize("new", [{}, {"a": [1.0]}, {"a": [True]}, {"a": [2]}, {"a": [1, 1]}, {"a": None}])
def test_a_loss_or_a_change_would_be_seen(new):
    assert list(differences({"a": [1]}, new))
    assert not list(differences({"a": [1]}, {"a": [1], "added": 0}))
