"""Models and files that tests all over the tree use."""

import json
from pathlib import Path

import pytest

from a2thos_gui.formats import model_file
from tests.reference import estates

ROOT = Path(__file__).resolve().parents[1]
MODELS = ROOT / "tests" / "models"
ANSWERS = json.loads((MODELS / "answers.json").read_text(encoding="utf-8"))
PUBLIC = ROOT.parent / "shared" / "public"


def known_model(name):
    return model_file.load(MODELS / f"{name}.a2thos")


def model_from(document):
    """The model of a JSON-like dict; the format's header may be left out."""
    return model_file.loads(json.dumps({"format": "a2thos", "version": 1} | document))


def seeded_model(family, size, seed=1):
    return model_from(estates.model(family, size, seed))


def public_file(*names):
    path = PUBLIC.joinpath(*names)
    if not path.exists():
        pytest.skip(f"{'/'.join(names)} is third-party data that this repository does not hold")
    return path
