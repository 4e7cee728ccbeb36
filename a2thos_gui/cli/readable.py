"""What `a2thos analyse` shows to a person."""

import io
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from a2thos_gui.analysis.result import Analysis, NodeResult
from a2thos_gui.cli.terminal import Terminal
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting import wording
from a2thos_gui.reporting.downtime import worst_base
from a2thos_gui.reporting.services import by_urgency, services_table, times_sentence, without_idle_targets
from a2thos_gui.reporting.small_print import small_print_sentences
from a2thos_gui.reporting.table import Table
from a2thos_gui.reporting.usage import usage_notes, usage_tables
from a2thos_gui.reporting.weak_points import cut_sets_table, outages_table, parts_table
from a2thos_gui.reporting.worst_case import worst_case_sentence
from a2thos_gui.runtime.control import Cancelled, Control
from a2thos_gui.text.lists import counted, listed
from a2thos_gui.usage.result import UsageResult

if TYPE_CHECKING:
    from a2thos_gui.analysis.importance.weak_points import WeakPoints

_SPARE_COLUMNS = ("Can promise", "Margin", "Down at most", "Counted in")
_MOST_EXPLAINED = 5
_MOST_RANKED = 20
_SECONDS = 5
"""For weighing one node's small print."""


def preview_lines(model: Model, partial: object, most: int) -> list[str]:
    """The guarantees that are known while the expected figures are still being worked out."""
    if not isinstance(partial, Analysis):
        return []
    shown = by_urgency(partial.nodes)[: max(most - 3, 1)]
    table = without_idle_targets(services_table(model, partial.nodes, shown))
    Terminal(stream := io.StringIO()).table(table.without("Expected", "Can promise"))
    more = len(partial.nodes) - len(shown)
    return [*stream.getvalue().splitlines(), *([f"and {more:,} more"] if more else [])]


def weigh_small_print(model: Model, analysis: Analysis, asked: str | None, control: Control) -> dict[str, list[str]]:
    """The nodes whose worst case is told, each with its sentences on the small print. The most urgent has them."""
    results, ranked = analysis.nodes, by_urgency(analysis.nodes)
    told = ([node_id for node_id in ranked if results[node_id].met is False] or ranked[:1])[:_MOST_EXPLAINED]
    sentences: dict[str, list[str]] = {node_id: [] for node_id in told}
    for node_id in dict.fromkeys([*told[:1], *([] if asked is None else [asked])]):
        sentences[node_id] = []
        with suppress(Cancelled):
            sentences[node_id] = small_print_sentences(model, node_id, results[node_id], control.limited(_SECONDS))
    return sentences


def show_analysis(
    terminal: Terminal, model: Model, analysis: Analysis, usage: UsageResult, small_print: Mapping[str, Sequence[str]]
) -> None:
    """`small_print` is from `weigh_small_print`."""
    results = analysis.nodes
    if not results:
        terminal.say("The model has no nodes.")
        return
    table = services_table(model, results, results)
    if len(results) > len(model.services):
        table = replace(table, columns=(table.columns[0]._replace(title="Node"), *table.columns[1:]))
    terminal.table(without_idle_targets(table), _SPARE_COLUMNS)
    terminal.say(
        f"{wording.targets_sentence(results.values())} {times_sentence(results.values(), model.period)}".strip()
    )
    for number, (node_id, sentences) in enumerate(small_print.items()):
        result = results[node_id]
        terminal.say(
            worst_case_sentence(node_id, result, model.period),
            *sentences,
            wording.difference_sentence(result, model, briefly=number > 0),
            wording.loss_sentence(model, node_id, result),
        )
    for usage_table in usage_tables(usage):
        terminal.table(usage_table)
    # The topmost nodes rest on all that the others do, and asking every node of a deep model would take minutes.
    topmost = [it for node_id, it in results.items() if results.keys().isdisjoint(model.dependants[node_id])]
    cautions = [*wording.figure_caveats(topmost), *wording.search_caveats(results), *analysis.notes]
    terminal.say(*dict.fromkeys([*cautions, *usage_notes(usage)]))


def show_explanation(
    terminal: Terminal, model: Model, node_id: str, result: NodeResult, weak_points: "WeakPoints"
) -> None:
    if result.left_out:
        return
    base = worst_base(result, model.period)
    terminal.say(f"The worst case of {node_id}, in {base.name}:" if result.worst_case else "")
    _show_first(terminal, outages_table({node_id: result}, model.period).without("Service"))
    if (single := weak_points.single_points) is not None:
        some = f"{counted(len(single), 'single point')} of failure: {listed(single, _MOST_RANKED)}"
        terminal.say(f"{node_id} has {some if single else 'no single point of failure'}.")
    _show_first(terminal, parts_table(weak_points, base))
    if weak_points.cut_count is not None:
        terminal.say(f"{node_id} has {counted(weak_points.cut_count, 'failure combination')}.")
    _show_first(terminal, cut_sets_table(weak_points))
    terminal.say(*weak_points.notes)


def _show_first(terminal: Terminal, table: Table) -> None:
    terminal.table(replace(table, rows=table.rows[:_MOST_RANKED]))
    if len(table.rows) > _MOST_RANKED:
        terminal.say(f"These are the first {_MOST_RANKED}; --json has {len(table.rows):,}.")
