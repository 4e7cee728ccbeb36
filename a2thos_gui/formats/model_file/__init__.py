"""The model file, `*.a2thos`."""

from a2thos_gui.formats.model_file.reader import load, loads
from a2thos_gui.formats.model_file.record import SUFFIX
from a2thos_gui.formats.model_file.writer import dumps, save

__all__ = ["SUFFIX", "dumps", "load", "loads", "save"]
