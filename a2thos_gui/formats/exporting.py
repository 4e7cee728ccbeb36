"""Saving a model in any format that can be written.

An export that is read back gives the same verdicts, or says what is lost, or stops. Fields that a format does not
declare as carried are reported here; each writer answers for its own names and figures.
"""

import math
from collections.abc import Callable, Collection
from fractions import Fraction
from pathlib import Path

from msgspec import UNSET

from a2thos_gui.errors import InputError, node_place
from a2thos_gui.formats import model_file, registry
from a2thos_gui.formats.files import MAX_BYTES, naming_file
from a2thos_gui.formats.merge.rules import BLANK_NODE, given_fields
from a2thos_gui.model.figures import levels_of, offer_frame, todays_terms
from a2thos_gui.model.graph import Model
from a2thos_gui.model.terms import NO_TERMS
from a2thos_gui.periods.hours import ALWAYS
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.lists import first_few, quoted

SUFFIXES = (model_file.SUFFIX, *registry.EXPORT_BY_SUFFIX)

_SCALE = 10**14
"""An estimate's figure is cut to 14 decimals, which a spreadsheet still holds as a number."""
_LOSSES = {
    "scenarios": "model.scenarios",
    "functions and user classes": "model.functions model.user_classes",
    "prices, catalogues and bundles": "model.catalogues model.bundles model.currency node.catalogue node.options "
    "node.contract node.pinned node.excluded",
    "contract terms": "node.terms",
    "measured figures": "node.measured",
    "joint SLAs": "model.joint_slas",
    "service hours": "node.service_hours",
    "which nodes are optional or left out": "node.optional node.left_out",
    "targets on the expected figure": "model.basis node.basis",
    "the common-cause share": "model.common_cause",
    "costs of downtime": "node.downtime_cost",
    "groups and icons": "model.groups node.kind",
    "doubts from imports": "model.doubts node.doubts",
    "the time zone and names of outage logs": "model.time_zone node.log_names",
    "the model's note": "model.note",
    "the drawing's positions": "model.layout",
}
"""The user's words for some fields. Any other is called by its key in the model file."""


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"the extension says which format to write: {', '.join(SUFFIXES)}", file=str(path))


def write_model(model: Model, path: Path, control: Control | None = None) -> list[str]:
    """Save in one step, in the format that the extension names. Returns sentences on what that could not carry."""
    check_suffix(path)
    if (export := registry.EXPORT_BY_SUFFIX.get(path.suffix.lower())) is None:
        model_file.save(model, path)
        return []
    control = control or Control()
    plain, warnings = _with_plain_figures(model, export.carries, control)
    with naming_file(path):
        warnings += registry.load(export.writer).write(plain, path, control)
    safer = _reads_back_safer(model, export.carries)
    return [*_lost_fields(plain, export.carries), *safer, *warnings, *size_warning(path.stat().st_size)]


def _lost_fields(model: Model, carries: Collection[str]) -> list[str]:
    lost = {f"model.{name}" for name in given_fields(model)}.difference(carries)
    for name in BLANK_NODE.__struct_fields__:
        blank = getattr(BLANK_NODE, name)
        if f"node.{name}" not in carries and any(getattr(node, name) != blank for node in model.nodes.values()):
            lost.add(f"node.{name}")
    if "node.terms" not in carries and _offers_have_terms(model):
        lost.add("node.terms")
    words = [text for text, fields in _LOSSES.items() if lost.intersection(fields.split())]
    for field in sorted(lost.difference(*map(str.split, _LOSSES.values()))):
        owner, name = field.split(".")
        words.append(f"a {owner}'s {quoted(name)}")
    return [f"this format has no place for {'; '.join(words)}"] if words else []


def _offers_have_terms(model: Model) -> bool:
    catalogues = model.catalogues.values()
    return (
        any(it.terms for it in catalogues)
        or any(level.terms for it in catalogues for level in it.levels)
        or any(option.terms for node in model.nodes.values() for option in node.options)
    )


def _reads_back_safer(model: Model, carries: Collection[str]) -> list[str]:
    """A warning for each loss that can raise a figure which a verdict rests on."""
    nodes = model.nodes.values()
    affected = {
        "terms": (
            "these lose the terms of their figure",
            [it.id for it in nodes if not it.virtual and todays_terms(model, it) != NO_TERMS],
        ),
        "left_out": ("these are left out, but come back as present", [it.id for it in nodes if it.left_out]),
        "service_hours": (
            "these are judged round the clock instead of in their service hours",
            [it.id for it in nodes if it.hours != ALWAYS],
        ),
    }
    return [
        warning
        for name, (text, node_ids) in affected.items()
        if f"node.{name}" not in carries
        for warning in warning_about(
            f"the result {'may read' if name == 'service_hours' else 'reads'} back safer than it is, since {text}",
            node_ids,
        )
    ]


def _with_plain_figures(model: Model, carries: Collection[str], control: Control) -> tuple[Model, list[str]]:
    """The model with today's figure stated wherever it comes from an estimate or an offer that is not carried."""
    from a2thos_gui.estimates.figures import own_figures

    with_estimates = {node.id: node for node in model.nodes.values() if node.estimate is not None}
    figures = own_figures(model.replace(nodes=with_estimates), control)
    control.check()
    keeps_offers = "node.options" in carries
    estimated, means, rounded, offered, changed = [], [], [], [], []
    for node in model.nodes.values():
        if node.estimate is not None and "node.estimate" not in carries:
            estimated.append(node.id)
            plain = node.replace(estimate=None)
            if node.availability is UNSET:
                figure = figures[node.id]
                share = figure.availability
                # A ratio such as 4319/4320 may lie exactly on a target. A numerical solver's long tail means nothing.
                if share.denominator > _SCALE:
                    share = Fraction(math.floor(share * _SCALE), _SCALE)
                    rounded.append(node.id)
                plain = plain.replace(availability=None if figure.missing else share)
                if figure.long_run:
                    means.append(node.id)
                    # A long-run mean belongs to no time frame, but the node's offers still need theirs.
                    plain = plain.replace(per=node.per if node.outsourced and keeps_offers else None)
            changed.append(plain)
        elif not keeps_offers and node.outsourced and node.availability is UNSET:
            offered.append(node.id)
            lowest = min(level.availability for level in levels_of(model, node))
            frame = offer_frame(model, node)
            changed.append(node.replace(availability=lowest, per=None if frame is model.period else frame))
    return model.with_nodes(changed), [
        *warning_about("an estimate is written as its figure, without its inputs", estimated),
        *warning_about("a long-run mean is no guarantee, but will be read back as one, with no caveat", means),
        *warning_about("an estimate's figure is rounded down to 14 decimals", rounded),
        *warning_about("a node with a price list and no contract is written with its lowest level's figure", offered),
    ]


def check_names(model: Model, as_read: Callable[[str], str]) -> list[str]:
    """Warn of the node names that change on their way back. Raises `InputError` if one vanishes or two become one."""
    original: dict[str, str] = {}
    for node_id in model.nodes:
        name = as_read(node_id)
        if not name or original.setdefault(name, node_id) != node_id:
            cause = f"tell its name from {quoted(original[name])}" if name else "hold its name"
            raise InputError(f"this format cannot {cause}; rename it", node_place(node_id))
    changed = [node_id for name, node_id in original.items() if name != node_id]
    return warning_about("spaces or invisible characters in these names will be tidied on import", changed)


def size_warning(size: int) -> list[str]:
    return [f"it holds more than {MAX_BYTES // 2**20} MB, so it cannot be imported again"] if size > MAX_BYTES else []


def warning_about(text: str, node_ids: Collection[str]) -> list[str]:
    """One warning for all these nodes, or none if there are none."""
    return [f"{text}: {first_few(node_ids)}"] if node_ids else []
