"""The public functions. Each imports what it needs when called, so that the window starts quickly."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from a2thos_gui.errors import InputError
from a2thos_gui.runtime.control import Control

if TYPE_CHECKING:
    from a2thos_gui.analysis.result import Analysis
    from a2thos_gui.model.graph import Model
    from a2thos_gui.optimisation.result import Optimisation


def load(path: str | os.PathLike[str]) -> Model:
    """Read a model file, or any file that can be imported; what an import skips is told through `warnings`.

    Raises `InputError`, which names the file, the place and the cause.
    """
    from a2thos_gui.formats.opening import read_model

    imported = read_model([Path(path)])
    for warning in imported.warnings:
        warnings.warn(str(warning), stacklevel=2)
    return imported.model


def save(model: Model, path: str | os.PathLike[str]) -> None:
    """Write a model file in one step. Raises `OSError`, and then leaves the old file whole."""
    from a2thos_gui.formats import model_file

    model_file.save(model, path)


def analyse(
    model: Model, nodes: Iterable[str] | None = None, *, expected: bool = True, time_limit: float | None = None
) -> Analysis:
    """The guarantee, and if `expected` the expected figure, of `nodes`, or else of the services.

    After `time_limit` seconds the guarantees are still safe, but not `exact`. Raises `InputError` for an unknown node.
    """
    from a2thos_gui.analysis import engine

    wanted = [nodes] if isinstance(nodes, str) else nodes
    return engine.analyse(model, wanted, expected=expected, control=Control().limited(time_limit))


def optimise(model: Model, *, time_limit: float | None = 60.0) -> Optimisation:
    """The cheapest choice of levels and bundles that meets every target, or the best found in `time_limit` seconds."""
    from a2thos_gui.optimisation.queries import cheapest

    return cheapest.optimise(model, time_limit=time_limit)


def apply_choice(model: Model, optimisation: Optimisation) -> Model:
    """The model with the optimiser's choice as today's contracts. Raises `InputError` if there is no choice."""
    from a2thos_gui.model import choice

    if optimisation.choice is None:
        raise InputError(f'there is no choice to apply: the status is "{optimisation.status}"')
    return choice.apply_choice(model, optimisation.choice)
