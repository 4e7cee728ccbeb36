"""`a2thos convert`: import, merge and export."""

import argparse
from pathlib import Path

from a2thos_gui.cli.cautions import show_cautions
from a2thos_gui.cli.inputs import add_input_options, print_warnings, read_input
from a2thos_gui.cli.running import DONE, add_example
from a2thos_gui.cli.terminal import Terminal
from a2thos_gui.formats.exporting import SUFFIXES, check_suffix, write_model
from a2thos_gui.formats.opening import is_model_file
from a2thos_gui.formats.registry import EXPORT_BY_SUFFIX
from a2thos_gui.model.graph import describe_contents
from a2thos_gui.reporting.destination import check_output


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "convert",
        help="import, merge and export",
        description="Read the files as one model and save it. If one of them is a model, the rest are merged into it.",
    )
    parser.add_argument("inputs", metavar="IN", type=Path, nargs="+", help="a model, or any file that can be imported")
    parser.add_argument("output", metavar="OUT", type=Path, help=f"its extension says the format: {' '.join(SUFFIXES)}")
    parser.add_argument(
        "--prefer-imported",
        action="store_true",
        help="in a merge, take the imported figures and dependencies where the model's differ",
    )
    add_input_options(parser)
    add_example(parser, "hosts.csv prices.xlsx shop.a2thos", "shop.a2thos shop.xlsx")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    check_suffix(output)
    export = EXPORT_BY_SUFFIX.get(output.suffix.lower())
    for path in arguments.inputs:
        # A model file may be updated in place, but no export gives back all that a foreign file held.
        in_place = export is None and path.name == output.name and is_model_file(path)
        check_output(output, None if in_place else path)
    model = read_input(arguments.inputs, arguments)
    print_warnings(write_model(model, output))
    written = model.replace(catalogues={}) if export and "model.catalogues" not in export.carries else model
    Terminal().say(f"Wrote {output}: {describe_contents(written)}.")
    show_cautions(model)
    return DONE
