"""`a2thos optimise`: the cheapest choice that meets every target."""

import argparse
import time
from pathlib import Path

from a2thos_gui.cli.inputs import print_warnings, read_input
from a2thos_gui.cli.running import DONE, TARGET_MISSED, add_file, add_json, add_time_limit, run_stoppably
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file, registry
from a2thos_gui.model.choice import apply_choice
from a2thos_gui.report.destination import check_output
from a2thos_gui.runtime.control import Control

_LEAST_SECONDS_FOR_REASONS = 1.0


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "optimise",
        aliases=["optimize"],
        help="the cheapest choice that meets every target",
        description="Find the cheapest choice that meets every target. Ctrl+C keeps the best one found so far.",
    )
    add_file(parser)
    add_json(parser)
    add_time_limit(parser, "stop after S seconds, with the best choice so far")
    parser.add_argument("--output", type=Path, metavar="FILE", help="save the model with the choice applied")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if (output := arguments.output) is not None:
        _check_model_output(output, arguments.file)
    model = read_input([arguments.file], arguments)

    from a2thos_gui.optimisation.queries.cheapest import optimise
    from a2thos_gui.optimisation.queries.infeasibility import out_of_reach
    from a2thos_gui.optimisation.result import Infeasibility, Optimisation, Status
    from a2thos_gui.report import json_output
    from a2thos_gui.report.infeasibility import infeasibility_sentences

    def work(control: Control) -> tuple[Optimisation, Infeasibility | None]:
        deadline = time.monotonic() + arguments.time_limit
        optimisation = optimise(model, time_limit=arguments.time_limit, control=control)
        if optimisation.status is not Status.INFEASIBLE:
            return optimisation, None
        seconds = max(deadline - time.monotonic(), _LEAST_SECONDS_FOR_REASONS)
        return optimisation, out_of_reach(model, time_limit=seconds, control=control)

    optimisation, infeasibility = run_stoppably("Optimising", work, arguments.file)
    reasons = [] if infeasibility is None else infeasibility_sentences(infeasibility, model.period)
    try:
        if output is not None and optimisation.choice is not None:
            model_file.save(apply_choice(model, optimisation.choice), output)
    finally:
        # The answer may have taken a minute, so it is shown even if the disk is full.
        if arguments.json:
            document = json_output.optimisation_json(optimisation, infeasibility)
            print_warnings([*reasons, *json_output.omissions(document)])
            print(json_output.dumps(document))
        else:
            from a2thos_gui.cli.readable import show_optimisation
            from a2thos_gui.cli.terminal import Terminal

            show_optimisation(Terminal(), model, optimisation, reasons)
    if optimisation.choice is None and output is not None:
        print_warnings([f"{output} was not written, as there is no choice to apply"])
    return TARGET_MISSED if optimisation.choice is None else DONE


def _check_model_output(output: Path, source: Path) -> None:
    if output.suffix.lower() in registry.EXPORT_BY_SUFFIX:
        cause = f"--output saves a model file; name it *{model_file.SUFFIX}, and export that with `a2thos convert`"
        raise InputError(cause, file=str(output))
    # Naming a model twice updates it and loses nothing but the old contracts. An imported file would be lost.
    check_output(output, None if source.suffix.lower() == model_file.SUFFIX else source)
