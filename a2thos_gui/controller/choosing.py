"""The questions about what to buy: the cheapest choice, its runners-up, trade-offs and comparisons."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from a2thos_gui.analysis.result import NodeResult
from a2thos_gui.controller.contracts import Contracts, match_contracts
from a2thos_gui.controller.inquiry import Inquiry
from a2thos_gui.controller.previewing import Previewing
from a2thos_gui.controller.view_state import ChoicePreview
from a2thos_gui.controller.workspace import Workspace
from a2thos_gui.model.choice import Choice, apply_choice, cost_of, picks_of
from a2thos_gui.model.graph import Model
from a2thos_gui.model.projections import COMPARISON, OPTIMISER
from a2thos_gui.optimisation.queries.comparison import Comparison, compare
from a2thos_gui.optimisation.result import Alternatives, BudgetAnswer, Frontier, Infeasibility, Optimisation, Status
from a2thos_gui.runtime.control import Control
from a2thos_gui.text.figures import format_price

DEFAULT_SECONDS = 60
LONGEST_SECONDS = 86_400


class Choosing:
    """The engines are imported on the worker threads, because they take a second to load."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.time_limit = DEFAULT_SECONDS
        """For each search, in seconds."""
        self.previewing = Previewing(workspace)
        self._last_preview: ChoicePreview | None = None
        self.today: Inquiry[Contracts] = Inquiry(workspace, "today", COMPARISON)
        self.optimum: Inquiry[Optimisation] = Inquiry(workspace, "optimum", OPTIMISER)
        self.reach: Inquiry[Infeasibility] = Inquiry(workspace, "reach", OPTIMISER)
        self.alternatives: Inquiry[Alternatives] = Inquiry(workspace, "alternatives", OPTIMISER)
        self.frontier: Inquiry[Frontier] = Inquiry(workspace, "frontier", OPTIMISER)
        self.budget: Inquiry[BudgetAnswer] = Inquiry(workspace, "budget", OPTIMISER)
        self.comparison: Inquiry[Comparison] = Inquiry(workspace, "comparison", COMPARISON)
        self.optimum.answered.connect(self._act_on_optimum)
        workspace.results.asked_again.connect(self.today.expire)

    @property
    def anything_to_choose(self) -> bool:
        return any(node.outsourced for node in self._workspace.model.nodes.values())

    def follow_today(self) -> Contracts | None:
        """Those of the present model, once they are matched with what is on offer."""
        if not self.today.asked():
            self.today.ask("Pricing today's contracts", lambda model, _control: match_contracts(model))
        return self.today.answer

    def optimise(self) -> None:
        seconds = self.time_limit

        def work(model: Model, control: Control) -> Optimisation:
            from a2thos_gui.optimisation.queries.cheapest import optimise

            return optimise(model, time_limit=seconds, control=control)

        self._workspace.view.show_preview(None)
        self.reach.forget()
        self.alternatives.forget()
        self.optimum.ask("Optimising", work)

    def find_alternatives(self, count: int) -> None:
        seconds = self.time_limit

        def work(model: Model, control: Control) -> Alternatives:
            from a2thos_gui.optimisation.queries.alternatives import next_cheapest

            return next_cheapest(model, count, time_limit=seconds, control=control)

        self.alternatives.ask("Listing the next-cheapest choices", work, count)

    def trace_frontier(self, node_id: str) -> None:
        seconds = self.time_limit

        def work(model: Model, control: Control) -> Frontier:
            from a2thos_gui.optimisation.queries.frontier import frontier

            return frontier(model, node_id, time_limit=seconds, control=control)

        self.frontier.ask("Tracing cost against guarantee", work, node_id)

    def spend(self, budget: Decimal, node_id: str | None) -> None:
        """Find the best margin for one service with the other targets held, or for the worst-off of all."""
        seconds = self.time_limit

        def work(model: Model, control: Control) -> BudgetAnswer:
            from a2thos_gui.optimisation.queries.budget import best_for_budget

            return best_for_budget(model, budget, node_id, time_limit=seconds, control=control)

        self.budget.ask("Spending the budget", work, (budget, node_id))

    def compare(self, left_out: frozenset[str], *, retry: bool = False) -> None:
        """Compare all scenarios but those `left_out`. Searches that stopped early are run again only on `retry`."""
        seconds, earlier, optimum = self.time_limit, self.comparison.last, self.optimum.answer
        if optimum is not None and optimum.status in (Status.UNKNOWN, *([Status.FEASIBLE] if retry else [])):
            optimum = None
        if retry and earlier is not None:
            earlier = replace(earlier, variants=tuple(variant for variant in earlier.variants if variant.proven))

        def work(model: Model, control: Control) -> Comparison:
            scenarios = [scenario for scenario in model.scenarios if scenario.name not in left_out]
            return compare(model, scenarios, optimum=optimum, earlier=earlier, time_limit=seconds, control=control)

        self.comparison.ask("Comparing", work, left_out)

    def preview_of(
        self, name: str, choice: Choice, results: Mapping[str, NodeResult], remark: str = ""
    ) -> ChoicePreview:
        """A choice belongs to one answer, and the tabs ask for the same one at each refresh."""
        if (last := self._last_preview) is not None and last.choice is choice and last.title.startswith(f"{name}: "):
            return last
        model = self._workspace.model
        title = f"{name}: {format_price(cost_of(model, choice), model.currency)}{remark and ', '}{remark}"
        self._last_preview = ChoicePreview(title, picks_of(model, choice), results, choice)
        return self._last_preview

    def preview_of_optimum(self) -> ChoicePreview | None:
        if (found := self.optimum.answer) is None or found.choice is None:
            return None
        if found.status is Status.OPTIMAL:
            return self.preview_of("Cheapest choice", found.choice, found.nodes, "proven")
        return self.preview_of("Best choice found", found.choice, found.nodes, "not proven cheapest")

    def apply(self, choice: Choice) -> None:
        """Make a choice today's contracts, as one undo step."""
        self._workspace.try_edit("Apply choice", lambda model: apply_choice(model, choice))
        self._workspace.view.show_preview(None)

    def _act_on_optimum(self) -> None:
        seconds, found = self.time_limit, self.optimum.answer

        def work(model: Model, control: Control) -> Infeasibility:
            from a2thos_gui.optimisation.queries.infeasibility import out_of_reach

            return out_of_reach(model, time_limit=seconds, control=control)

        if (preview := self.preview_of_optimum()) is not None:
            self.previewing.show(preview)
        elif found is not None and found.status is Status.INFEASIBLE:
            self.reach.ask("Finding what is out of reach", work)
        if self.comparison.answer is not None and not self.comparison.answer.optimum.proven:
            self.comparison.expire()
