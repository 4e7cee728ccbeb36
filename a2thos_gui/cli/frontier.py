"""`a2thos frontier`: cost against one node's availability."""

import argparse
from functools import partial

from a2thos_gui.cli.inputs import print_warnings, read_input
from a2thos_gui.cli.running import DONE, TARGET_MISSED, add_example, add_file, add_json, add_time_limit, run_stoppably


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "frontier",
        help="cost against one node's availability",
        description="List what each step up in the figure that NODE is judged on costs, with the other targets kept.",
    )
    add_file(parser)
    parser.add_argument("node", metavar="NODE", help="the node's id")
    add_json(parser)
    add_time_limit(parser, "stop after S seconds, with a sample of the points")
    add_example(parser, "shop.a2thos checkout")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    model = read_input([arguments.file], arguments)

    from a2thos_gui.cli.cautions import show_cautions
    from a2thos_gui.cli.terminal import Terminal
    from a2thos_gui.optimisation.queries.frontier import frontier
    from a2thos_gui.reporting import json_output
    from a2thos_gui.reporting.frontier import frontier_sentence, frontier_table, frontier_target_sentence

    work = partial(frontier, model, arguments.node, time_limit=arguments.time_limit)
    found = run_stoppably("Tracing cost against availability", lambda control: work(control=control), arguments.file)
    if arguments.json:
        print_warnings([] if found.complete and found.points else [frontier_sentence(found)])
        show_cautions(model)
        print(json_output.dumps(json_output.frontier_json(found) | json_output.cautions_json(model)))
    else:
        terminal = Terminal()
        terminal.say(frontier_target_sentence(model, found), frontier_sentence(found))
        terminal.table(frontier_table(model, found))
        show_cautions(model, terminal)
    target = model.nodes[arguments.node].target or 0
    return DONE if any(point.judged >= target for point in found.points) else TARGET_MISSED
