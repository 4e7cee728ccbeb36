"""The public functions. Each imports what it needs when called, so that the window starts quickly."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from a2thos_gui.errors import InputError
from a2thos_gui.runtime.control import Control

if TYPE_CHECKING:
    import networkx as nx

    from a2thos_gui.analysis.result import Analysis
    from a2thos_gui.model.graph import Model
    from a2thos_gui.optimisation.result import Frontier, Optimisation
    from a2thos_gui.replaying.result import Replay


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


def from_dict(data: Mapping[str, Any]) -> Model:
    """The model that a file with this content holds; "format" and "version" may be left out. Raises `InputError`."""
    from a2thos_gui.formats.model_file.plain_data import from_data

    return from_data(data)


def to_dict(model: Model) -> dict[str, Any]:
    """What the model's file holds, as data that `json` can write. A number that a float would round is text."""
    from a2thos_gui.formats.model_file.plain_data import to_data

    return to_data(model)


def from_networkx(graph: nx.DiGraph) -> Model:
    """The model of a graph whose edges run from a node to what it needs, and whose attributes are the file's keys.

    Raises `InputError`. Edge attributes that are skipped are told through `warnings`.
    """
    from a2thos_gui.formats.model_file.networkx_graph import from_graph
    from a2thos_gui.text.lists import first_few

    model, skipped = from_graph(graph)
    if skipped:
        warnings.warn(f"An edge only says that one node needs another; skipped {first_few(skipped)}.", stacklevel=2)
    return model


def to_networkx(model: Model) -> nx.DiGraph:
    """A new graph, as `from_networkx` takes it."""
    from a2thos_gui.formats.model_file.networkx_graph import to_graph

    return to_graph(model)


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


def frontier(model: Model, node: str, *, time_limit: float | None = 60.0) -> Frontier:
    """What each step up in the figure that `node` is judged on costs, while the other targets are kept.

    After `time_limit` seconds the points are a sample. Raises `InputError` for an unknown node.
    """
    from a2thos_gui.optimisation.queries import frontier as query

    return query.frontier(model, node, time_limit=time_limit)


def replay(
    model: Model,
    logs: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    nodes: Iterable[str] | None = None,
    *,
    first_day: date | None = None,
    last_day: date | None = None,
    minor: bool = False,
    date_order: Literal["day-first", "month-first", "year-first"] | None = None,
    log_time_zone: str = "",
) -> Replay:
    """What `nodes`, or else the services, achieved by these outage logs, and which parts broke their figures.

    Raises `InputError`. What could make the result look better or worse than it was is told through `warnings`.
    """
    from a2thos_gui.formats.outage_logs.options import LogOptions, LogRequest
    from a2thos_gui.model.outages import time_zone_named
    from a2thos_gui.reporting.replay.running import replay_files
    from a2thos_gui.reporting.replay.wording import caution_sentences
    from a2thos_gui.text.moments import DateOrder

    paths = tuple(map(Path, [logs] if isinstance(logs, str | os.PathLike) else logs))
    if not paths:
        raise InputError("name at least one outage log", "logs")
    if date_order not in (None, *DateOrder):
        raise InputError(f"it must be one of {', '.join(DateOrder)}", "date_order")
    time_zone_named(log_time_zone)
    options = LogOptions(minor, None if date_order is None else DateOrder(date_order), log_time_zone)
    request = LogRequest(paths, options, _day(first_day, "first_day"), _day(last_day, "last_day"))
    result = replay_files(model, request, Control(), [nodes] if isinstance(nodes, str) else nodes)
    for sentence in caution_sentences(result):
        warnings.warn(sentence, stacklevel=2)
    return result


def report(model: Model, path: str | os.PathLike[str], *, title: str | None = None, time_limit: float = 60.0) -> None:
    """Write the report in one step, as the extension says: .html, .pdf, .xlsx or .csv. It needs no display.

    `time_limit` is in seconds, for each search. Raises `InputError` and `OSError`.
    """
    from a2thos_gui._report_launcher import make_report
    from a2thos_gui.reporting.destination import check_output
    from a2thos_gui.reporting.options import ReportOptions, format_of

    output = Path(path)
    format_of(output)
    check_output(output, None)
    make_report(model, ReportOptions(title or model.name or output.stem, time_limit=time_limit), output)


def _day(day: object, place: str) -> date | None:
    if day is not None and not isinstance(day, date):
        raise InputError(f"expected a datetime.date, but found {day!r}", place)
    return day.date() if isinstance(day, datetime) else day
