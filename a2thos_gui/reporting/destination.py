"""Checking where a result is to go before the long work on it starts."""

import os
from pathlib import Path

from a2thos_gui.errors import InputError


def check_output(output: Path, source: Path | None) -> None:
    """Raise `InputError` if `output` cannot be written, or is the file `source` under any name."""
    folder = Path(os.path.realpath(output)).parent
    if output.is_dir():
        cause = "it is a folder"
    elif output.exists() and not output.is_file():
        cause = "it is not an ordinary file"
    elif not folder.is_dir():
        cause = f'there is no folder "{output.parent}"'
    elif not os.access(folder, os.W_OK) or (output.exists() and not os.access(output, os.W_OK)):
        cause = "permission is denied"
    elif source is not None and source.exists() and output.exists() and output.samefile(source):
        cause = "it is the input file, which would be lost"
    else:
        return
    raise InputError(f"cannot be written: {cause}", file=str(output))
