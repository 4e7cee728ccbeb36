"""The reasons for one node's guarantee, worked out on worker threads."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.connecting_advice import connecting_advice
from a2thos_gui.controller.engine_query import EngineQuery
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import GUARANTEES
from a2thos_gui.reporting.downtime import worst_base
from a2thos_gui.reporting.small_print import has_small_print, small_print_sentences
from a2thos_gui.reporting.timeline import Timeline, timeline_of
from a2thos_gui.reporting.wording import caveats, difference_sentence
from a2thos_gui.reporting.worst_case import worst_case_sentence
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.durations import TimeBase

if TYPE_CHECKING:
    from a2thos_gui.analysis.importance.weak_points import WeakPoints

WEAK_POINTS_SECONDS = 30
SMALL_PRINT_SECONDS = 10


class WorstCaseExplanation(NamedTuple):
    """One node's worst case, laid out in time and put into words."""

    node_id: str
    result: NodeResult
    base: TimeBase
    timeline: Timeline
    contributions: Mapping[str, Fraction]
    sentence: str
    remarks: str
    """Why the expected figure differs, and what the guarantee rests on."""


class ExplanationController:
    """Works out worst cases and weak points on demand, for the service in view.

    A visible panel calls a `request` method at each refresh. That gives the answer if it is there; otherwise it gives
    None and starts the job, unless the same question has been asked already.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.worst_case: EngineQuery[WorstCaseExplanation] = EngineQuery(workspace, "worst case", GUARANTEES)
        self.weak_points: EngineQuery[WeakPoints] = EngineQuery(workspace, "weak points", GUARANTEES)
        self.small_print: EngineQuery[list[str]] = EngineQuery(workspace, "small print", GUARANTEES)
        for query in (self.worst_case, self.weak_points, self.small_print):
            workspace.results.asked_again.connect(query.expire)

    def request_worst_case(self) -> WorstCaseExplanation | None:
        results, node_id = self._workspace.results, self._workspace.view.service
        if node_id is None or results.stale or (result := results.nodes.get(node_id)) is None:
            return None

        def work(model: Model, control: Control) -> WorstCaseExplanation:
            advice = connecting_advice(model, result)
            remarks = advice or " ".join([*caveats({node_id: result}), difference_sentence(result, model)]).strip()
            named = advice or node_id in (*result.missing_figures, *result.long_run_figures)
            if remarks and not named and model.services != (node_id,):
                remarks = f"{node_id}: {remarks}"
            sentence = f"{worst_case_sentence(node_id, result, model.period)} {advice}".strip()
            base, timeline = worst_base(result, model.period), timeline_of(result.worst_case)
            return WorstCaseExplanation(node_id, result, base, timeline, result.contributions, sentence, remarks)

        question = node_id, result.guaranteed, result.exact, result.expected_unavailability
        return self.worst_case.request("Laying out the worst case", work, question)

    def request_small_print(self, worst_case: WorstCaseExplanation) -> list[str] | None:
        """What the small print costs, in sentences. It takes further analyses, so the worst case does not wait."""
        node_id, result = worst_case.node_id, worst_case.result
        if not has_small_print(self._workspace.model, result):
            return []

        def work(model: Model, control: Control) -> list[str]:
            return small_print_sentences(model, node_id, result, control.limited(SMALL_PRINT_SECONDS))

        return self.small_print.request("Weighing the small print", work, node_id)

    def request_weak_points(self, improvement: Fraction) -> "WeakPoints | None":
        """`improvement` is the share of its downtime that each part in turn is supposed to lose."""
        if (node_id := self._workspace.view.service) is None:
            return None

        def work(model: Model, control: Control) -> "WeakPoints":
            from a2thos_gui.analysis.importance.weak_points import explain

            return explain(model, node_id, improvement=improvement, control=control.limited(WEAK_POINTS_SECONDS))

        return self.weak_points.request("Finding weak points", work, (node_id, improvement))
