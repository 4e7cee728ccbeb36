"""The questions about what to buy: the cheapest choice, its spares and runners-up, the frontier and comparisons."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.contracts import TodaysContracts, match_contracts
from a2thos_gui.controller.engine_query import EngineQuery
from a2thos_gui.controller.preview import PreviewController
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.choice import Choice, cost_of, left_out_by, picks_of
from a2thos_gui.model.edits.nodes import change_nodes
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import COMPARISON, OPTIMISER
from a2thos_gui.optimisation.queries.comparison import Comparison, compare
from a2thos_gui.optimisation.queries.spares import Spares, weigh_spares
from a2thos_gui.optimisation.result import Alternatives, BudgetAnswer, Frontier, Infeasibility, Optimisation, Status
from a2thos_gui.reporting.choice import anything_to_choose
from a2thos_gui.reporting.choice_costs import has_downtime_cost, per_period
from a2thos_gui.reporting.services import expected_loss
from a2thos_gui.runtime.control import Control

DEFAULT_SECONDS = 60
LONGEST_SECONDS = 86_400


def preview_title(model: Model, name: str, cost: Decimal, remark: str = "") -> str:
    prices = " in prices" if has_downtime_cost(model) else ""
    return f"{name}: {per_period(model, cost)}{prices}{remark and ', '}{remark}"


class OptimisationController:
    """Runs the optimiser's queries for the tabs that answer what to buy, and holds their answers.

    The engines are imported on the worker threads, because they take a second to load.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.time_limit = DEFAULT_SECONDS
        """For each search, in seconds."""
        self.preview = PreviewController(workspace)
        self._last_preview: ChoicePreview | None = None
        self.today: EngineQuery[TodaysContracts] = EngineQuery(workspace, "today", COMPARISON)
        self.optimum: EngineQuery[Optimisation] = EngineQuery(workspace, "optimum", OPTIMISER)
        self.infeasibility: EngineQuery[Infeasibility] = EngineQuery(workspace, "infeasibility", OPTIMISER)
        self.alternatives: EngineQuery[Alternatives] = EngineQuery(workspace, "alternatives", OPTIMISER)
        self.frontier: EngineQuery[Frontier] = EngineQuery(workspace, "frontier", OPTIMISER)
        self.budget: EngineQuery[BudgetAnswer] = EngineQuery(workspace, "budget", OPTIMISER)
        self.comparison: EngineQuery[Comparison] = EngineQuery(workspace, "comparison", COMPARISON)
        self.spares: EngineQuery[Spares] = EngineQuery(workspace, "spares", COMPARISON)
        self._preview_optimum = True
        self.optimum.answered.connect(self._on_optimum)
        workspace.results.asked_again.connect(self.today.expire)

    @property
    def anything_to_choose(self) -> bool:
        return anything_to_choose(self._workspace.model)

    @property
    def infeasible(self) -> bool:
        """Whether it is proven that no choice meets every target."""
        return (found := self.optimum.answer) is not None and found.status is Status.INFEASIBLE

    def request_today(self) -> TodaysContracts | None:
        """Today's contracts with their prices; None until a job, which this starts if need be, has matched them."""
        return self.today.request("Pricing today's contracts", lambda model, _control: match_contracts(model))

    @property
    def todays_loss(self) -> Decimal | None:
        """The expected loss under today's contracts; None until the live results have it."""
        model, results = self._workspace.model, self._workspace.results
        costly = [name for name in model.services if model.nodes[name].downtime_cost]
        if costly and (results.stale or not results.nodes.keys() >= set(costly)):
            return None
        losses = [expected_loss(model, name, results.nodes[name]) for name in costly]
        return None if None in losses else sum(filter(None, losses), Decimal(0))

    def request_spares(self, choice: Choice | None) -> Spares | None:
        """The spares under a choice, or today's; None until a job, which this starts if need be, has weighed them."""

        def work(model: Model, control: Control) -> Spares:
            return weigh_spares(model, choice, time_limit=self.time_limit, control=control)

        return self.spares.request("Weighing the spares", work, choice)

    def make_optional(self, node_ids: Sequence[str]) -> None:
        """Let the optimiser decide on these nodes, as one undo step, and optimise again."""
        change = partial(change_nodes, node_ids=node_ids, change=lambda node: node.replace(optional=True))
        if self._workspace.try_edit("Make optional", change):
            self.optimise()

    def optimise(self, *, preview: bool = True) -> None:
        """Without `preview`, the canvas is left as it is."""

        def work(model: Model, control: Control) -> Optimisation:
            from a2thos_gui.optimisation.queries.cheapest import optimise

            return optimise(model, time_limit=self.time_limit, control=control)

        self._preview_optimum = preview
        if preview:
            self._workspace.view.show_preview(None)
        self.infeasibility.forget()
        self.alternatives.forget()
        self.spares.forget()
        self.optimum.ask("Optimising", work)

    def find_alternatives(self, count: int) -> None:
        def work(model: Model, control: Control) -> Alternatives:
            from a2thos_gui.optimisation.queries.alternatives import next_cheapest

            return next_cheapest(model, count, time_limit=self.time_limit, control=control)

        self.alternatives.ask("Listing the next-cheapest choices", work, count)

    def trace_frontier(self, node_id: str) -> None:
        def work(model: Model, control: Control) -> Frontier:
            from a2thos_gui.optimisation.queries.frontier import frontier

            return frontier(model, node_id, time_limit=self.time_limit, control=control)

        self.frontier.ask("Tracing cost against availability", work, node_id)

    def spend(self, budget: Decimal, node_id: str | None) -> None:
        """Find the best margin for one service with the other targets held, or for the worst-off of all."""

        def work(model: Model, control: Control) -> BudgetAnswer:
            from a2thos_gui.optimisation.queries.budget import best_for_budget

            return best_for_budget(model, budget, node_id, time_limit=self.time_limit, control=control)

        self.budget.ask("Spending the budget", work, (budget, node_id))

    def compare(self, left_out: frozenset[str], *, retry: bool = False) -> None:
        """Compare all scenarios but those `left_out`. Searches that stopped early are run again only on `retry`."""
        earlier, optimum = self.comparison.last, self.optimum.answer
        if optimum is not None and optimum.status in (Status.UNKNOWN, *([Status.FEASIBLE] if retry else [])):
            optimum = None
        if retry and earlier is not None:
            earlier = replace(earlier, variants=tuple(variant for variant in earlier.variants if variant.proven))

        def work(model: Model, control: Control) -> Comparison:
            scenarios = [scenario for scenario in model.scenarios if scenario.name not in left_out]
            return compare(
                model, scenarios, optimum=optimum, earlier=earlier, time_limit=self.time_limit, control=control
            )

        self.comparison.ask("Comparing", work, left_out)

    def preview_of(
        self, name: str, choice: Choice, results: Mapping[str, NodeResult], remark: str = ""
    ) -> ChoicePreview:
        """The preview of a choice. The last one is cached, since the tabs ask for the same at each refresh."""
        if (last := self._last_preview) is not None and last.choice is choice and last.title.startswith(f"{name}: "):
            return last
        model = self._workspace.model
        title = preview_title(model, name, cost_of(model, choice), remark)
        absent = frozenset(model.nodes.keys() - model.in_use_without(left_out_by(model, choice)))
        self._last_preview = ChoicePreview(title, picks_of(model, choice), results, choice, absent)
        return self._last_preview

    def preview_of_optimum(self) -> ChoicePreview | None:
        if (found := self.optimum.answer) is None or found.choice is None:
            return None
        if found.status is Status.OPTIMAL:
            return self.preview_of("Cheapest choice", found.choice, found.nodes, "proven")
        return self.preview_of("Best choice found", found.choice, found.nodes, "not proven cheapest")

    def _on_optimum(self) -> None:
        def work(model: Model, control: Control) -> Infeasibility:
            from a2thos_gui.optimisation.queries.infeasibility import out_of_reach

            return out_of_reach(model, time_limit=self.time_limit, control=control)

        if (preview := self.preview_of_optimum()) is not None:
            if self._preview_optimum:
                self.preview.show(preview)
        elif self.infeasible:
            self.infeasibility.ask("Finding what is out of reach", work)
        if self.comparison.answer is not None and not self.comparison.answer.optimum.proven:
            self.comparison.expire()
