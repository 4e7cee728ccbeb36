import random
import subprocess
import sys
from contextlib import suppress

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats import model_file
from a2thos_gui.formats.exporting import write_model
from a2thos_gui.formats.importing.options import ImportOptions
from a2thos_gui.formats.opening import is_model_file, read_model
from a2thos_gui.runtime.control import Cancelled, Control
from tests.formats.importing_support import EXAMPLES, SAMPLES, imported, random_model, without_doubts
from tests.support import MODELS

FILES = [*sorted(SAMPLES.iterdir()), *sorted(EXAMPLES.iterdir()), MODELS / "quorum.a2thos"]
each_file = pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)


@each_file
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_content_tells_the_format_whatever_the_name_encoding_and_line_ends(tmp_path, path, encoding):
    content = path.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding)
    expected = read_model([path], ImportOptions(merge_cycles=True)).model
    # A doubt names its file.
    assert without_doubts(imported(tmp_path, "download", content, merge_cycles=True).model) == without_doubts(expected)
    assert is_model_file(tmp_path / "download") == (path.suffix == ".a2thos")


def mangled(data, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(data) + 1)
        other = chance.randrange(len(data) + 1)
        insert = chance.choice([b"", data[other : other + 20], bytes([chance.choice(b'",;:<>{}[]&*-\n\t\xe9 0')])])
        data = data[:start] + insert + data[start + chance.choice([0, 1, 5, 30]) :]
    return data


@each_file
def test_a_mangled_file_gives_a_model_that_can_be_saved_or_a_message(tmp_path, path):
    chance, data, read = random.Random(1), path.read_bytes(), 0
    for _ in range(150):
        try:
            model = imported(tmp_path, path.name, mangled(data, chance), merge_cycles=True).model
        except InputError as error:
            assert path.name in error.file
        else:
            read += 1
            assert model_file.loads(model_file.dumps(model)) == model
    assert 0 < read < 150


def test_a_mangled_export_merges_or_gives_a_message(tmp_path):
    chance, merged = random.Random(1), 0
    for seed in range(150):
        model = random_model(seed)
        write_model(model, tmp_path / "m.csv")
        with suppress(InputError):
            data = mangled((tmp_path / "m.csv").read_bytes(), chance)
            result = imported(tmp_path, "m.csv", data, into=model, merge_cycles=True).model
            assert {name: result.layout[name] for name in model.layout} == model.layout
            merged += 1
    assert merged > 10


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "", "the file is empty"),
        ("a.xml", "<html></html>", "neither Open-PSA nor"),
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as XLSX"),
        ("a.a2thos", "{", "broken JSON"),
        ("a.csv", "name,depends on\n", "nothing in it"),
        ("a.dot", f"digraph {{ {' '.join(map(str, range(100_001)))} }}", "limit of 100,000"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_says_why(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, name, content)


@pytest.mark.parametrize("path", FILES[:-1], ids=lambda path: path.name)
def test_an_import_can_be_cancelled(path):
    control = Control()
    control.cancel()
    with pytest.raises(Cancelled):
        read_model([path], control=control)


def test_a_formats_libraries_load_only_when_it_is_met():
    script = (
        "import sys; from a2thos_gui.formats.opening import read_model; read_model(sys.argv[1:]);"
        "print({'yaml', 'openpyxl', 'networkx', 'numpy', 'PySide6'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, MODELS / "quorum.a2thos", EXAMPLES / "prices.csv", SAMPLES / "pumps.xml"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip() == "set()"
