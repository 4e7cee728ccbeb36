"""`a2thos frontier`: cost against one node's guarantee."""

import argparse
from functools import partial

from a2thos_gui.cli.inputs import print_warnings, read_input
from a2thos_gui.cli.running import DONE, TARGET_MISSED, add_file, add_json, add_time_limit, run_stoppably


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "frontier",
        help="cost against one node's guarantee",
        description="List what each step up in NODE's guarantee costs, while the other targets are kept.",
    )
    add_file(parser)
    parser.add_argument("node", metavar="NODE", help="the node's id")
    add_json(parser)
    add_time_limit(parser, "stop after S seconds, with a sample of the points")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    model = read_input([arguments.file], arguments)

    from a2thos_gui.cli.readable import show_frontier
    from a2thos_gui.cli.terminal import Terminal
    from a2thos_gui.optimisation.queries.frontier import frontier
    from a2thos_gui.report import json_output
    from a2thos_gui.report.frontier import frontier_sentence

    work = partial(frontier, model, arguments.node, time_limit=arguments.time_limit)
    found = run_stoppably("Tracing the frontier", lambda control: work(control=control), arguments.file)
    if arguments.json:
        print_warnings([] if found.complete and found.points else [frontier_sentence(found)])
        print(json_output.dumps(json_output.frontier_json(found)))
    else:
        show_frontier(Terminal(), model, found)
    target = model.nodes[arguments.node].target or 0
    return DONE if any(point.guaranteed >= target for point in found.points) else TARGET_MISSED
