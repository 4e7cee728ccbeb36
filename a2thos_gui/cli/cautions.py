"""The doubts and the problems of the contracts, at the end of a command's output."""

from a2thos_gui.cli.inputs import print_warnings
from a2thos_gui.cli.terminal import Terminal
from a2thos_gui.model.graph import Model
from a2thos_gui.reporting.cautions import caution_sentences

_MOST_SHOWN = 12


def show_cautions(model: Model, terminal: Terminal | None = None) -> None:
    """With no terminal, they go to standard error as warnings."""
    sentences = caution_sentences(model)
    if len(sentences) > _MOST_SHOWN:
        more = len(sentences) - _MOST_SHOWN + 1
        sentences[_MOST_SHOWN - 1 :] = [f"There are {more:,} more; `a2thos analyse --json` lists them all."]
    if terminal is None:
        print_warnings(sentences)
    else:
        terminal.say(*sentences)
