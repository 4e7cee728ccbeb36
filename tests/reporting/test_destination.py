import os

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.reporting.destination import check_output


def test_the_input_is_known_under_another_name(tmp_path):
    (source := tmp_path / "in.csv").write_text("data")
    (tmp_path / "other.csv").hardlink_to(source)
    with pytest.raises(InputError, match="it is the input file"):
        check_output(tmp_path / "other.csv", source)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_not_replaced_by_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    with pytest.raises(InputError, match="not an ordinary file"):
        check_output(tmp_path / "pipe.csv", None)
