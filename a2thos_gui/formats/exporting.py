"""Saving a model in a foreign format. Light to import: each writer loads when it is used."""

import math
import zipfile
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.files import MAX_BYTES, write_atomically
from a2thos_gui.model.figures import levels_of, offer_frame
from a2thos_gui.model.graph import Model
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.figures import format_figure, parse_figure
from a2thos_gui.text.lists import first_few
from a2thos_gui.text.spelling import tidy

TABLE_SUFFIXES = (".xlsx", ".csv", ".tsv")
OPEN_PSA_SUFFIXES = (".xml", ".opsa")
DOT_SUFFIXES = (".dot", ".gv")
SUFFIXES = (model_file.SUFFIX, *TABLE_SUFFIXES, *OPEN_PSA_SUFFIXES, *DOT_SUFFIXES)


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"the extension says which format to write: {', '.join(SUFFIXES)}", file=str(path))


def write_model(model: Model, path: Path, control: Control | None = None) -> list[str]:
    """Save in one step, in the format that the extension names. Returns sentences on what that could not carry."""
    check_suffix(path)
    suffix, control = path.suffix.lower(), control or Control()
    if suffix == model_file.SUFFIX:
        model_file.save(model, path)
        return []
    as_tables = suffix in TABLE_SUFFIXES
    plain, warnings = _with_plain_figures(model, control, offers_too=not as_tables)
    lost: dict[str, object] = {
        "scenarios": model.scenarios,
        "functions and user classes": model.functions or model.user_classes,
    }
    if as_tables:
        from a2thos_gui.formats.spreadsheets.export import tables_of
        from a2thos_gui.formats.table_io.writer import write_tables

        tables = tables_of(plain, dependencies_apart=suffix == ".xlsx")
        control.check()
        write_tables(path, tables)
        return [*_left_out(lost), *warnings, *_changed_by_cells(plain), *_too_large(path)]

    lost |= {"prices, catalogues and bundles": model.catalogues or any(it.options for it in model.nodes.values())}
    lost |= {"the model's note": model.note}
    if suffix in DOT_SUFFIXES:
        from a2thos_gui.formats.dot import writer as dot

        data = dot.dumps(plain).encode()
    else:
        from a2thos_gui.formats.open_psa import writer as open_psa

        plain, assumed = _for_fault_trees(plain)
        data = open_psa.dumps(plain)
        lost |= {"the drawing's positions": model.layout}
        warnings += assumed
    control.check()
    write_atomically(path, data)
    return [*_left_out(lost), *warnings, *_too_large(path)]


def _with_plain_figures(model: Model, control: Control, *, offers_too: bool) -> tuple[Model, list[str]]:
    """The model with each estimate, and perhaps each lowest level on offer, as the figure that it gives today."""
    from a2thos_gui.estimates.figures import own_figures

    figures = own_figures(model, control)
    control.check()
    estimated, offered, changed = [], [], []
    for node in model.nodes.values():
        if node.estimate is not None:
            estimated.append(node.id)
            plain = node.replace(estimate=None)
            if node.availability is UNSET:
                figure = figures[node.id]
                # A long-run mean belongs to no time frame, and a spreadsheet keeps no more digits than these.
                share = Fraction(math.floor(figure.availability * 10**14), 10**14)
                per = None if node.estimate.long_run and not node.outsourced else node.per
                plain = plain.replace(availability=None if figure.missing else share, per=per)
            changed.append(plain)
        elif offers_too and node.outsourced and node.availability is UNSET:
            offered.append(node.id)
            lowest = min(level.availability for level in levels_of(model, node))
            frame = offer_frame(model, node)
            changed.append(node.replace(availability=lowest, per=None if frame is model.period else frame))
    return model.with_nodes(changed), [
        *_about("an estimate is written as its figure, without its inputs", estimated),
        *_about("an outsourced node with no contract is written with its lowest level's figure", offered),
    ]


def _for_fault_trees(model: Model) -> tuple[Model, list[str]]:
    unknown = [
        node.replace(availability=None)
        for node in model.nodes.values()
        if node.availability is None or node.unfinished or (node.availability is UNSET and not node.depends_on)
    ]
    framed = [node.id for node in model.nodes.values() if node.per not in (None, model.period)]
    return model.with_nodes(unknown), [
        *_about("a node that promises nothing is written as certain to fail", [node.id for node in unknown]),
        *_about("other tools will not see that these figures are for another time frame", framed),
    ]


def _changed_by_cells(model: Model) -> list[str]:
    from a2thos_gui.formats.table_io.writer import LONGEST_TEXT

    nodes = model.nodes.values()
    rounded = [
        node.id
        for node in nodes
        for figure, frame in ((node.availability, node.per or model.period), (node.target, model.period))
        if isinstance(figure, Fraction) and parse_figure(format_figure(figure, frame), frame) != figure
    ]
    return [
        *_about("spaces in these names will be tidied on import", [it.id for it in nodes if tidy(it.id) != it.id]),
        *_about("a figure whose decimals never end is rounded down", rounded),
        *_about(
            "a spreadsheet's cell cannot hold all of a note", [it.id for it in nodes if len(it.note) > LONGEST_TEXT]
        ),
    ]


def _too_large(path: Path) -> list[str]:
    size = path.stat().st_size
    if path.suffix.lower() == ".xlsx":
        from a2thos_gui.formats.table_io.workbook import unpacked_size

        with zipfile.ZipFile(path) as archive:
            size = unpacked_size(archive)
    return [f"it holds more than {MAX_BYTES // 2**20} MB, so it cannot be imported again"] if size > MAX_BYTES else []


def _left_out(things: Mapping[str, object]) -> list[str]:
    names = [name for name, present in things.items() if present]
    return [f"this format has no place for {'; '.join(names)}"] if names else []


def _about(text: str, node_ids: list[str]) -> list[str]:
    return [f"{text}: {first_few(node_ids)}"] if node_ids else []
