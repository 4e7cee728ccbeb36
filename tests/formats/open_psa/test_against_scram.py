import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.formats.exporting import write_model
from a2thos_gui.formats.opening import read_model
from tests.formats.importing_support import SAMPLES, random_model, written
from tests.support import known_model, seeded_model

pytestmark = pytest.mark.skipif(shutil.which("scram") is None, reason="SCRAM (Debian's scram) is not installed")


def scram_probabilities(path):
    command = ["scram", "--bdd", "--probability", "true", "-l", "1", path]
    done = subprocess.run(command, capture_output=True, timeout=120, check=False)
    assert done.returncode == 0, done.stderr
    results = ElementTree.fromstring(done.stdout).iter("sum-of-products")
    return {result.get("name"): float(result.get("probability")) for result in results}


def check_export(model, path):
    write_model(model, path)
    ids = {}
    for gate in ElementTree.parse(path).iter("define-gate"):
        kept = gate.find("attributes/attribute[@name='a2thos-id']")
        ids[gate.get("name")] = gate.get("name") if kept is None else kept.get("value")
    theirs = {ids[name]: probability for name, probability in scram_probabilities(path).items()}
    assert set(model.services) <= theirs.keys()
    ours = {node_id: result.expected_unavailability for node_id, result in analyse(model, theirs).nodes.items()}
    assert theirs == pytest.approx(ours, rel=1e-5)


@pytest.mark.parametrize("name", ["running-example", "quorum", "no-figure", "own-failure", "three-nines", "triangle"])
def test_scram_gives_our_expected_figure(tmp_path, name):
    check_export(known_model(name), tmp_path / "trees.xml")


def test_scram_agrees_on_random_models_with_awkward_names(tmp_path):
    for seed in range(25):
        check_export(random_model(seed), tmp_path / f"{seed}.xml")
    check_export(seeded_model("estate", 65), tmp_path / "estate.xml")


def test_scram_reads_a_file_as_we_do():
    model = read_model([SAMPLES / "pumps.xml"]).model
    ours = {node_id: result.expected_unavailability for node_id, result in analyse(model).nodes.items()}
    assert scram_probabilities(SAMPLES / "pumps.xml") == pytest.approx(ours, rel=1e-5)


def test_scram_evaluates_expressions_as_we_do(tmp_path):
    laws = {
        "exponential": "1e-5 T",
        "GLM": "0.01 1e-4 0.05 T",
        "Weibull": "90000 1.5 100 T",
        "uniform-deviate": "0.1 0.3",
        "lognormal-deviate": "-5 0.5",
        "beta-deviate": "2 900",
        "gamma-deviate": "2 0.001",
        "sub": "0.9 0.2 0.3",
        "div": "1 4 5",
        "pow": "0.5 3",
        "mean": "0.1 0.2 0.6",
    }
    text = ""
    for law, arguments in laws.items():
        inner = "".join("<system-mission-time/>" if it == "T" else f'<float value="{it}"/>' for it in arguments.split())
        text += f'<define-gate name="{law}"><event name="e-{law}"/></define-gate>'
        text += f'<define-basic-event name="e-{law}"><{law}>{inner}</{law}></define-basic-event>'
    (path,) = written(
        tmp_path, {"laws.xml": f'<opsa-mef><define-fault-tree name="t">{text}</define-fault-tree></opsa-mef>'}
    )
    nodes = read_model([path]).model.nodes
    ours = {law: float(1 - nodes[f"e-{law}"].availability) for law in laws}
    assert scram_probabilities(path) == pytest.approx(ours, rel=1e-5)
