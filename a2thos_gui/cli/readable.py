"""What each command shows to a person."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from a2thos_gui.analysis.result import Analysis, NodeResult
from a2thos_gui.cli.terminal import Terminal
from a2thos_gui.model.choice import cost_of, picks_of, todays_choice
from a2thos_gui.model.graph import Model
from a2thos_gui.optimisation.result import Frontier, Optimisation
from a2thos_gui.report import wording
from a2thos_gui.report.frontier import frontier_sentence, frontier_table
from a2thos_gui.report.order_list import changes_table, order_table
from a2thos_gui.report.services import by_urgency, services_table, without_idle_targets
from a2thos_gui.report.table import Table
from a2thos_gui.report.usage import usage_notes, usage_tables
from a2thos_gui.report.weak_points import cut_sets_table, outages_table, parts_table
from a2thos_gui.text.figures import format_percent
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.text.prices import format_price
from a2thos_gui.usage.result import UsageResult

if TYPE_CHECKING:
    from a2thos_gui.analysis.importance.weak_points import WeakPoints

_SPARE_COLUMNS = ("Can promise", "Down at most", "Margin")
_MOST_EXPLAINED = 5
_MOST_RANKED = 20


def show_analysis(terminal: Terminal, model: Model, analysis: Analysis, usage: UsageResult) -> None:
    results = analysis.nodes
    if not results:
        terminal.say("The model has no nodes.")
        return
    table = services_table(model, results, results)
    if len(results) > len(model.services):
        table = replace(table, columns=(table.columns[0]._replace(title="Node"), *table.columns[1:]))
    terminal.table(without_idle_targets(table), _SPARE_COLUMNS)
    ranked = by_urgency(results)
    urgent = [node_id for node_id in ranked if results[node_id].met is False] or ranked[:1]
    terminal.say(
        f"{wording.targets_sentence(results.values())} Figures are for one {model.period}.",
        *(wording.worst_case_sentence(node_id, results[node_id], model.period) for node_id in urgent[:_MOST_EXPLAINED]),
    )
    if difference := wording.difference_sentence(results[urgent[0]]):
        terminal.say(f"{urgent[0]}: {difference[0].lower()}{difference[1:]}")
    for usage_table in usage_tables(usage):
        terminal.table(usage_table)
    # The topmost nodes rest on all that the others do, and asking every node of a deep model would take minutes.
    topmost = [it for node_id, it in results.items() if results.keys().isdisjoint(model.dependants[node_id])]
    cautions = [*wording.figure_caveats(topmost), *wording.search_caveats(results), *analysis.notes]
    terminal.say(*dict.fromkeys([*cautions, *usage_notes(usage)]))


def show_explanation(
    terminal: Terminal, model: Model, node_id: str, result: NodeResult, weak_points: "WeakPoints"
) -> None:
    terminal.say(f"The worst case of {node_id}:" if result.worst_case else "")
    _show_first(terminal, outages_table({node_id: result}, model.period).without("Service"))
    if (single := weak_points.single_points) is not None:
        names = f": {listed(single, _MOST_RANKED)}" if single else ""
        terminal.say(f"{node_id} has {counted(len(single), 'single point', 'single points')} of failure{names}.")
    _show_first(terminal, parts_table(weak_points, model.period))
    if weak_points.cut_count is not None:
        terminal.say(f"{node_id} has {counted(weak_points.cut_count, 'minimal cut set')}.")
    _show_first(terminal, cut_sets_table(weak_points))
    terminal.say(*weak_points.notes)


def show_optimisation(terminal: Terminal, model: Model, optimisation: Optimisation, reasons: Sequence[str]) -> None:
    outsourced = sum(node.outsourced for node in model.nodes.values())
    if not outsourced:
        terminal.say("There is nothing to choose: no node has a catalogue or options.")
    terminal.say(wording.status_sentence(optimisation, model.currency), *reasons)
    if (choice := optimisation.choice) is None:
        return
    terminal.table(order_table(model, choice), ("For", "Availability"))
    changes, today = changes_table(model, choice), todays_choice(model)
    if outsourced and not changes.rows:
        terminal.say("These are today's contracts: nothing needs to change.")
    elif outsourced:
        priced = len(picks_of(model, today)) == outsourced
        cost = f", which cost {format_price(cost_of(model, today), model.currency)}" if priced else ""
        terminal.say(f"Changes to today's contracts{cost}:")
        terminal.table(changes)
    terminal.table(without_idle_targets(services_table(model, optimisation.nodes)), _SPARE_COLUMNS)
    terminal.say(*wording.caveats(optimisation.nodes))


def show_frontier(terminal: Terminal, model: Model, frontier: Frontier) -> None:
    terminal.table(frontier_table(model, frontier))
    terminal.say(frontier_sentence(frontier), _frontier_target(model, frontier))


def _frontier_target(model: Model, frontier: Frontier) -> str:
    target = model.nodes[frontier.node_id].target
    if target is None or not frontier.points:
        return ""
    named = f"the target of {format_percent(target)}"
    if (point := next((it for it in frontier.points if it.guaranteed >= target), None)) is None:
        return f"None of them reaches {named}."
    return f"The first that reaches {named} costs {format_price(point.cost, model.currency)}."


def _show_first(terminal: Terminal, table: Table) -> None:
    terminal.table(replace(table, rows=table.rows[:_MOST_RANKED]))
    if len(table.rows) > _MOST_RANKED:
        terminal.say(f"These are the first {_MOST_RANKED}; --json has {len(table.rows):,}.")
