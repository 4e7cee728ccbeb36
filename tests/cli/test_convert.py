import json
import shutil
from fractions import Fraction

from a2thos_gui.cli.main import main
from a2thos_gui.formats import model_file
from tests.formats.importing_support import EXAMPLES, SAMPLES, needs, written
from tests.support import MODELS


def convert(*words):
    return main(["convert", *map(str, words)])


def test_several_files_become_one_model_and_warnings_go_to_standard_error(tmp_path, capsys):
    assert convert(EXAMPLES / "nodes.csv", EXAMPLES / "prices.csv", tmp_path / "m.a2thos") == 0
    out, err = capsys.readouterr()
    assert "7 nodes, 6 dependencies, 2 catalogues" in out
    assert "warning: " in err
    assert model_file.load(tmp_path / "m.a2thos").nodes["Web 1"].catalogue == "Windows"


def test_cycles_are_refused_until_they_may_be_merged(tmp_path, capsys):
    words = SAMPLES / "relations.csv", tmp_path / "m.a2thos"
    assert convert(*words) == 2
    assert "Directory → DNS → Directory" in capsys.readouterr().err
    assert not words[1].exists()
    assert convert(*words, "--merge-cycles", "--relation", "Hosted on::Hosts=parent-needs-child") == 0
    assert needs(model_file.load(words[1]))["app01"] == ["Directory", "esx01"]


def test_a_study_is_updated_in_place(tmp_path):
    data = shutil.copy(MODELS / "running-example.a2thos", tmp_path)
    (figures,) = written(tmp_path, {"new.csv": "name,availability\nFW1,99.99%\n"})
    for switches, figure in (((), "0.999"), (("--prefer-imported",), "0.9999")):
        assert convert(data, figures, data, *switches) == 0
        assert model_file.load(data).nodes["FW1"].availability == Fraction(figure)


def test_a_foreign_input_is_never_written_over(tmp_path, capsys):
    (path,) = written(tmp_path, {"list.csv": "name,availability,owner\na,99%,me\n"})
    assert convert(path, path) == 2
    assert "would be lost" in capsys.readouterr().err
    assert "owner" in path.read_text()


def test_an_export_says_what_it_could_not_carry(tmp_path, capsys):
    assert convert(MODELS / "running-example.a2thos", tmp_path / "m.xml") == 0
    assert "no place for prices" in capsys.readouterr().err


def test_analyse_reads_an_import_and_keeps_its_json_clean(tmp_path, capsys):
    (path,) = written(tmp_path, {"list.csv": "name,depends on,availability\nshop,db\x1b[2J,\n"})
    assert main(["analyse", str(path), "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["nodes"]["shop"]["guaranteed"] == 0
    assert "no figure is known" in err
    assert "\x1b" not in err
