"""`a2thos analyse`: each service's guarantee."""

import argparse
import sys
from functools import partial
from typing import TYPE_CHECKING

from a2thos_gui.cli.inputs import print_warnings, read_input
from a2thos_gui.cli.running import DONE, TARGET_MISSED, add_example, add_file, add_json, add_time_limit, run_stoppably
from a2thos_gui.runtime.control import Control

if TYPE_CHECKING:
    from a2thos_gui.analysis.importance.weak_points import WeakPoints
    from a2thos_gui.analysis.result import Analysis


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "analyse",
        aliases=["analyze"],
        help="each service's guaranteed and expected availability",
        description="Analyse the services: the nodes with a target or a cost of downtime, or else the topmost.",
    )
    add_file(parser)
    parser.add_argument("--all", action="store_true", help="every node")
    parser.add_argument("--explain", metavar="NODE", help="add NODE's worst case, weak points and failure combinations")
    add_json(parser)
    add_time_limit(parser, "stop after S seconds; every guarantee is still safe", default=None)
    add_example(parser, "shop.a2thos", "shop.a2thos --explain checkout --json")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    model = read_input([arguments.file], arguments)
    node_ids = list(model.nodes if arguments.all else model.services)
    if (explained := arguments.explain) is not None:
        node_ids = list(dict.fromkeys([*node_ids, explained]))

    from a2thos_gui.analysis.engine import analyse
    from a2thos_gui.cli import readable
    from a2thos_gui.cli.cautions import show_cautions
    from a2thos_gui.usage.result import UsageResult

    def work(control: Control) -> tuple["Analysis", UsageResult, "WeakPoints | None", dict[str, list[str]]]:
        control = control.limited(arguments.time_limit)
        analysis, usage, weak_points = analyse(model, node_ids, control=control), UsageResult(), None
        control.report("Analysing", partial=analysis)
        small_print = {} if arguments.json else readable.weigh_small_print(model, analysis, explained, control)
        if model.functions or model.user_classes:
            from a2thos_gui.usage.engine import analyse_usage

            usage = analyse_usage(model, control)
        if explained is not None:
            from a2thos_gui.analysis.importance.weak_points import explain

            weak_points = explain(model, explained, control=control)
        return analysis, usage, weak_points, small_print

    preview = partial(readable.preview_lines, model) if sys.stdout.isatty() and not arguments.json else None
    analysis, usage, weak_points, small_print = run_stoppably("Analysing", work, arguments.file, preview)
    if arguments.json:
        from a2thos_gui.reporting import json_output

        first = model.services if explained is None else (explained, *model.services)
        document = json_output.analysis_json(model, analysis.nodes, usage, first)
        if weak_points is not None:
            document["explanation"] = json_output.explanation_json(explained, weak_points)
        notes = [*analysis.notes, *usage.notes, *(weak_points.notes if weak_points else ())]
        print_warnings([*notes, *json_output.omissions(document)])
        show_cautions(model)
        print(json_output.dumps(document | json_output.cautions_json(model)))
    else:
        from a2thos_gui.cli.terminal import Terminal

        terminal = Terminal()
        readable.show_analysis(terminal, model, analysis, usage, small_print)
        if weak_points is not None:
            readable.show_explanation(terminal, model, explained, analysis.nodes[explained], weak_points)
        show_cautions(model, terminal)
    return DONE if analysis.all_met else TARGET_MISSED
