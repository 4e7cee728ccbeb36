"""The expected figure and the safe floor of every function and user class."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.errors import InputError
from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.edits.references import fresh_name
from a2thos_gui.model.graph import Model, Node
from a2thos_gui.model.usage import UserClass
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.usage.expectation import expected_losses
from a2thos_gui.usage.floor import class_floor, expected_over_unions
from a2thos_gui.usage.paths import NumberedPath, numbered_paths, paths_of
from a2thos_gui.usage.problems import usage_problems
from a2thos_gui.usage.profile import OperationalProfile
from a2thos_gui.usage.result import ClassFigures, Loss, PathShares, UsageFigures, UsageResult, VisitKind

MOST_KINDS_LISTED = 20
_NEGLIGIBLE = 1e-12
_STOPPED = "the analysis was stopped before it had figures"

PathResults = Mapping[tuple[str, ...], NodeResult]
"""The nodes of a path → the result of needing them all."""


def analyse_usage(model: Model, control: Control | None = None) -> UsageResult:
    """Weigh each path and kind of visit by its probability, counting a part once however many functions share it.

    Whatever has a problem, or is stopped by `control`, has no figures, and a note says so.
    """
    if not model.functions and not model.user_classes:
        return UsageResult()
    control = (control or Control()).quiet()
    # A path through a node that is not in use must not bring it into use.
    model = model.with_nodes(it.replace(left_out=True) for it in model.nodes.values() if it.id not in model.in_use)
    problems = usage_problems(model)
    broken = {(problem.kind, problem.id) for problem in problems}
    notes = [problem.message for problem in problems]

    shares: dict[str, PathShares] = {}
    for function in model.functions:
        if ("function", function.id) not in broken:
            try:
                shares[function.id] = paths_of(function, control)
            except Cancelled:
                notes.append(f'Function "{function.id}": {_STOPPED}.')
    results = _analyse_paths(model, numbered_paths(shares.values()), control)
    functions = {function.id: UsageFigures() for function in model.functions}
    functions |= {name: _function_figures(numbered_paths([it]), results) for name, it in shares.items()}

    classes = {user_class.id: ClassFigures() for user_class in model.user_classes}
    for user_class in model.user_classes:
        if ("user class", user_class.id) not in broken:
            try:
                control.check()
                classes[user_class.id], remark = _class_figures(model, user_class, functions, shares, results, control)
            except Cancelled:
                remark = _STOPPED
            except InputError as error:
                remark = str(error)
            if remark:
                notes.append(f'User class "{user_class.id}": {remark}.')
    return UsageResult(functions, classes, tuple(notes), shares)


def _analyse_paths(model: Model, paths: Sequence[NumberedPath], control: Control) -> PathResults:
    """Analyse each distinct path, as an added node that needs all the path's nodes."""
    needs = dict.fromkeys(path.nodes for path in paths)
    tops = [Node(fresh_name(f"path {n} of all", model.nodes), depends_on=nodes) for n, nodes in enumerate(needs)]
    results = analyse(model.with_nodes(tops), [top.id for top in tops], control=control).nodes
    return {top.depends_on: results[top.id] for top in tops}


def _function_figures(paths: Sequence[NumberedPath], results: PathResults) -> UsageFigures:
    """The means of the paths' figures, weighted by the paths' probabilities."""
    weighted = [(path.probability, results[path.nodes]) for path in paths]
    lost = [float(share) * down for share, result in weighted if (down := result.expected_unavailability) is not None]
    return UsageFigures(
        expected=max(0.0, 1 - sum(lost)) if len(lost) == len(paths) else None,
        guaranteed=sum((share * result.guaranteed for share, result in weighted), Fraction(0)),
        missing_figures=_distinct(result.missing_figures for _, result in weighted),
        long_run_figures=_distinct(result.long_run_figures for _, result in weighted),
    )


def _class_figures(
    model: Model,
    user_class: UserClass,
    functions: Mapping[str, UsageFigures],
    path_shares: Mapping[str, PathShares],
    results: PathResults,
    control: Control,
) -> tuple[ClassFigures, str]:
    """The figures, and a remark if the expected one is approximate. Raises `InputError` and `Cancelled`."""
    profile = OperationalProfile(user_class, control)
    paths = numbered_paths(path_shares[name] for name in profile.functions)
    figures = own_figures(model, control)
    losses = expected_losses(model, figures, profile, paths, control)
    promising = [path for path in paths if results[path.nodes].guaranteed > 0]
    shares = profile.probabilities.astype(float)
    likeliest = np.argsort(-shares, kind="stable")[:MOST_KINDS_LISTED]
    function_losses = {
        name: float(shares[profile.kinds >> bit & 1 == 1].sum()) * (1 - expected)
        for bit, name in enumerate(profile.functions)
        if (expected := functions[name].expected) is not None
    }
    answer = ClassFigures(
        expected=1 - losses.total,
        guaranteed=class_floor(model, figures, profile, promising, control),
        missing_figures=_distinct(functions[name].missing_figures for name in profile.functions),
        long_run_figures=_distinct(functions[name].long_run_figures for name in profile.functions),
        kinds=tuple(
            VisitKind(tuple(name for bit, name in enumerate(profile.functions) if kind >> bit & 1), float(share))
            for kind, share in zip(profile.kinds[likeliest], shares[likeliest], strict=True)
        ),
        function_losses=_ranked(function_losses),
        part_losses=_ranked(losses.by_part),
    )
    if model.common_cause or model.joint_slas_in_force:
        mixed, exact = expected_over_unions(model, figures, profile, paths, control)
        # Without a common cause the sweep is safe too, since a joint SLA can only take losses away.
        answer = replace(answer, expected=mixed if exact or model.common_cause else max(mixed, 1 - losses.total))
        return answer, "" if exact else "its expected figure errs low, as it has too many combinations of paths"
    if losses.sampled <= _NEGLIGIBLE:
        return answer, ""
    return answer, f"its expected figure samples the rarest failures, which fill {losses.sampled:.1e} of the time"


def _distinct(name_lists: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for names in name_lists for name in names))


def _ranked(losses: Mapping[str, float]) -> tuple[Loss, ...]:
    return tuple(Loss(name, losses[name]) for name in sorted(losses, key=lambda it: -losses[it]) if losses[name] > 0)
