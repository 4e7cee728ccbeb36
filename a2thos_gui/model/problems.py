"""What is unfinished or doubtful in a sound model."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from msgspec import UNSET

from a2thos_gui.model import problems_of_contracts as contracts
from a2thos_gui.model.choice import allowed_bundles, allowed_levels
from a2thos_gui.model.graph import Model, Node


class ProblemKind(StrEnum):
    FAILURE = "Analysis failed"
    FIGURE = "Missing figure"
    GATE = "Unfinished gate"
    ESTIMATE = "Estimate"
    LEFT_OUT = "Left out"
    OFFER = "Nothing to buy"
    DOUBT = "Doubt"
    UNCOVERED = "Hours not covered"
    WINDOW = "Shared maintenance"
    LAPSED = "Joint SLA lapsed"
    IDLE_TERMS = "Terms do nothing"
    USAGE = "Users"
    UNNEEDED = "Not needed"
    NOTE = "Note"


class Problem(NamedTuple):
    kind: ProblemKind
    message: str
    node_id: str | None = None


def lacks_figure(node: Node) -> bool:
    """Whether the node counts as always down for want of a figure."""
    if node.availability is UNSET:
        return not (node.depends_on or node.outsourced or node.estimate is not None)
    return node.availability is None


def cautions(model: Model) -> list[Problem]:
    """What whoever reads the results must know: the doubts, and where the small print works against the design."""
    doubts = [Problem(ProblemKind.DOUBT, doubt) for doubt in dict.fromkeys(model.doubts)]
    for node in model.nodes.values():
        if node.doubts:
            doubts += [Problem(ProblemKind.DOUBT, doubt, node.id) for doubt in dict.fromkeys(node.doubts)]
    findings = {
        ProblemKind.LEFT_OUT: contracts.stranded_services(model),
        ProblemKind.LAPSED: contracts.lapsed_joint_slas(model),
        ProblemKind.IDLE_TERMS: contracts.idle_terms(model),
    }
    if terms := contracts.terms_in_force(model):
        demand = contracts.Demand(model)
        findings[ProblemKind.UNCOVERED] = contracts.uncovered_parts(terms, demand)
        findings[ProblemKind.WINDOW] = contracts.shared_windows(model, terms, demand)
    return doubts + [Problem(kind, message, node_id) for kind, found in findings.items() for node_id, message in found]


def model_problems(model: Model) -> Iterator[Problem]:
    """All problems that need no analysis, `cautions` among them."""
    used = (node_id for function in model.functions for node_id in function.node_ids)
    needed = model.below([*model.services, *used])
    bundled = {node_id for bundle in allowed_bundles(model) for node_id in bundle.availability}
    for node in model.nodes.values():
        in_use = node.id in model.in_use
        if in_use and node.unfinished:
            count = len(node.depends_on)
            message = f"It needs {node.k} dependencies up but has {f'only {count}' if count else 'none'}"
            yield Problem(ProblemKind.GATE, f"{message}, so it counts as always down.", node.id)
        elif in_use and lacks_figure(node):
            yield Problem(ProblemKind.FIGURE, "No availability is known, so it counts as always down.", node.id)
        if node.excluded and node.id not in bundled and not allowed_levels(model, node):
            yield Problem(ProblemKind.OFFER, "Every level is ruled out, so the optimiser can find no choice.", node.id)
        if node.id not in needed:
            yield Problem(
                ProblemKind.UNNEEDED, "No service needs it. Connect it, give it a target or delete it.", node.id
            )
    yield from cautions(model)
