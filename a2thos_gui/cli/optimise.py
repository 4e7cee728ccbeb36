"""`a2thos optimise`: the cheapest choice that meets every target."""

import argparse
from functools import partial
from pathlib import Path

from a2thos_gui.cli.inputs import print_warnings, read_input
from a2thos_gui.cli.running import DONE, TARGET_MISSED, add_example, add_file, add_json, add_time_limit, run_stoppably
from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file, registry
from a2thos_gui.model.choice import apply_choice
from a2thos_gui.reporting.destination import check_output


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
    parser.add_argument("--details", action="store_true", help="list every spare, and all that is out of reach")
    add_example(parser, "shop.a2thos", "shop.a2thos --output cheapest.a2thos")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if (output := arguments.output) is not None:
        _check_model_output(output, arguments.file)
    model = read_input([arguments.file], arguments)

    from a2thos_gui.cli.optimise_advice import advise, print_advice_json, show_advice

    work = partial(advise, model, arguments.time_limit, details=arguments.details)
    advice = run_stoppably("Optimising", work, arguments.file)
    optimisation = advice.optimisation
    try:
        if output is not None and optimisation.choice is not None:
            model_file.save(apply_choice(model, optimisation.choice), output)
    finally:
        # The answer may have taken a minute, so it is shown even if the disk is full.
        if arguments.json:
            print_advice_json(model, advice, details=arguments.details)
        else:
            show_advice(model, advice, details=arguments.details)
    if optimisation.choice is None and output is not None:
        print_warnings([f"{output} was not written, as there is no choice to apply"])
    return TARGET_MISSED if optimisation.choice is None else DONE


def _check_model_output(output: Path, source: Path) -> None:
    if output.suffix.lower() in registry.EXPORT_BY_SUFFIX:
        cause = f"--output saves a model file; name it *{model_file.SUFFIX}, and export that with `a2thos convert`"
        raise InputError(cause, file=str(output))
    # Naming a model twice updates it and loses nothing but the old contracts. An imported file would be lost.
    check_output(output, None if source.suffix.lower() == model_file.SUFFIX else source)
