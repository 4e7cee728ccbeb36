import json
import runpy
from fractions import Fraction

import jsonschema
import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats import files, model_file
from a2thos_gui.formats.model_file.versions import oldest_version_for
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.resources import resource_path
from tests.support import MODELS, ROOT, known_model

VERSION_1 = ROOT / "tests" / "formats" / "version-1.a2thos"
VERSION_2 = VERSION_1.with_stem("version-2")
ALL_FILES = [
    VERSION_1,
    VERSION_2,
    *sorted(MODELS.rglob("*.a2thos")),
    *sorted(resource_path("examples").glob("*.a2thos")),
]
EXAMPLE = (MODELS / "running-example.a2thos").read_text(encoding="utf-8")
SCHEMAS = {it: json.loads(resource_path("schema", f"a2thos-{it}.schema.json").read_bytes()) for it in (1, 2)}


@pytest.mark.parametrize("path", ALL_FILES, ids=lambda path: path.stem)
def test_saving_loses_nothing_is_stable_and_fits_the_schema(path):
    model = model_file.load(path)
    text = model_file.dumps(model)
    assert model_file.loads(text) == model
    assert model_file.dumps(model_file.loads(text)) == text
    for form in (text, path.read_text(encoding="utf-8")):
        jsonschema.Draft202012Validator(SCHEMAS[json.loads(form)["version"]]).validate(json.loads(form))


@pytest.mark.parametrize("path", [VERSION_1, VERSION_2], ids=lambda path: path.stem)
def test_a_file_of_each_version_opens_whole_and_is_saved_as_that_version(path):
    """Released files must open for ever, so these are never edited once their version is released."""
    assert json.loads(model_file.dumps(model_file.load(path))) == json.loads(path.read_text(encoding="utf-8"))


def keys_of(version):
    records = {"top": SCHEMAS[version], **SCHEMAS[version]["$defs"]}
    return {(name, key) for name, record in records.items() for key in record.get("properties", ())}


def test_the_file_of_each_version_uses_every_key_that_it_adds():
    for path, keys in ((VERSION_1, keys_of(1)), (VERSION_2, keys_of(2) - keys_of(1))):
        assert {key for _, key in keys if f'"{key}":' not in path.read_text(encoding="utf-8")} <= {"$schema"}
    assert keys_of(1) <= keys_of(2)


def test_any_one_new_key_makes_a_file_version_2():
    old, new = (json.loads(path.read_text(encoding="utf-8")) for path in (VERSION_1, VERSION_2))
    assert oldest_version_for(old) == 1
    catalogue = next(iter(old["catalogues"].values()))
    option = next(node["options"][0] for node in old["nodes"] if "options" in node)
    records = {"top": old, "Node": old["nodes"][0], "Scenario": old["scenarios"][0], "Function": old["functions"][0]}
    records |= {"Catalogue": catalogue, "Level": catalogue["levels"][0], "Option": option}
    records["History"] = next(it["estimate"] for it in old["nodes"] if "periods" in it.get("estimate", ()))
    for name, key in keys_of(2) - keys_of(1):
        if name == "top" or name in SCHEMAS[1]["$defs"]:
            records[name][key] = "anything"
            assert oldest_version_for(old) == new["version"], (name, key)
            del records[name][key]


def test_the_shipped_schema_is_up_to_date():
    assert json.loads(runpy.run_path(str(ROOT / "packaging" / "make_schema.py"))["schema_text"]()) == SCHEMAS[2]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"EUR",', '"EUR"', "line 7, column 3: broken JSON"),
        ('"version": 1', '"version": 3', "version: the file has format version 3"),
        ('"version": 1', '"version": true', "version: it must be a whole number from 1 to 2"),
        ('"a2thos"', '"other"', "not an A²THOS model"),
        ('"currency"', '"curency"', 'unknown key "curency"; did you mean "currency"?'),
        ('"target": 0.99', '"tagret": 0.99', 'node "Service1": unknown key "tagret"; did you mean "target"?'),
        ('"target": 0.99', '"target": 0.99, "target": 0.9', 'node "Service1": duplicate key "target"'),
        ('["FW1", "OR1"]', '["FW1", "or1"]', 'unknown node "or1"; did you mean "OR1"?'),
        ('["FW1", "OR1"]', '["FW1", "FW1"]', 'node "Service1": duplicate dependency "FW1"'),
        ('"id": "Srv2"', '"id": "Srv1"', 'node "Srv1": duplicate id'),
        ('"id": "Srv2"', '"id": 2', "node number 11, id: expected text, but found 2"),
        ('["Srv3"]', '["App3"]', "cycle: App2 → App3 → App2"),
        ("0.999}", "1.5}", 'node "FW1", availability: 1.5 is out of range'),
        ("0.999}", "-0.1}", 'node "FW1", availability: -0.1 is out of range'),
        ("0.999}", "NaN}", 'node "FW1", availability: NaN is not a number'),
        ("0.999}", "true}", 'node "FW1", availability: true is not a figure'),
        ("0.999}", "1e-999999999}", "more than 400 digits"),
        ('"gate": "or"', '"gate": "k_of_n", "k": 3', 'node "OR1": k is 3, but must be from 1 to'),
        ('"gate": "or"', '"gate": "k_of_n", "k": 0', 'node "OR1": k is 0'),
        ('"gate": "or"', '"gate": "k_of_n"', 'node "OR1": a k_of_n gate needs "k"'),
        ('"gate": "or"', '"k": 1', 'node "OR1": "k" belongs to the gate "k_of_n"'),
        ('"from": 1,', '"from": 2,', 'catalogue "windows", level "bronze": it has no price from quantity 1'),
        ('"price": 1000', '"price": -1', 'catalogue "windows", level "bronze": the price -1 is out of range'),
        ('"price": 1000', '"price": "1.000"', 'level "bronze", price number 1, price: expected a number'),
        ('"catalogue": "unix"', '"catalogue": "linux"', 'node "Srv4": unknown catalogue "linux"'),
        ('"catalogue": "unix"', '"catalogue": "unix", "pinned": "tin"', 'node "Srv4": unknown level "tin"'),
        ('"month"', '"monthly"', 'period: "monthly" is not one of day, week, month, quarter, year'),
        ('"EUR"', '"\\ud800"', "half of a character"),
        ('"EUR"', "[" * 100_000, "nested too deeply"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_input_names_the_file_the_place_and_the_cause(tmp_path, old, new, message):
    path = tmp_path / "bad.a2thos"
    path.write_text(EXAMPLE.replace(old, new, 1), encoding="utf-8")
    with pytest.raises(InputError) as error:
        model_file.load(path)
    assert str(error.value).startswith(f"{path}: ")
    assert message in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    path = tmp_path / "model.a2thos"
    retyped = EXAMPLE.replace("0.999}", '"99,9 %"}').replace('"from": 6', '"from": 6.0')
    path.write_text(retyped, encoding=encoding, newline="\r\n")
    assert model_file.load(path) == known_model("running-example")


def test_the_limits_are_refused_at_once(tmp_path):
    path = tmp_path / "huge.a2thos"
    with path.open("wb") as file:
        file.truncate(files.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 50 MB"):
        model_file.load(path)
    with pytest.raises(InputError, match="limit of 100,000"):
        model_file.loads(json.dumps({"format": "a2thos", "version": 1, "nodes": [0] * 100_001}))


def test_half_drawn_nodes_odd_fractions_and_deep_chains_survive():
    chain = [Node(f"n{i}", depends_on=(f"n{i + 1}",)) for i in range(10_000)]
    model = model_of([*chain, Node("n10000", Gate.K_OF_N, 2, availability=Fraction(4319, 4320))])
    assert model_file.loads(model_file.dumps(model)) == model


def test_moving_a_node_changes_one_line():
    model = model_file.load(VERSION_1)
    moved = model.replace(layout={**model.layout, next(iter(model.layout)): (1.5, 2.0)})
    lines = zip(model_file.dumps(model).splitlines(), model_file.dumps(moved).splitlines(), strict=True)
    assert sum(before != after for before, after in lines) == 1


@pytest.mark.parametrize(
    ("node", "message"),
    [(Node("a", depends_on=("gone",)), "unknown node"), (Node("a", note="x" * 2000), "larger than the limit")],
    ids=["broken", "too large"],
)
def test_a_model_that_could_not_be_opened_again_is_not_saved(tmp_path, monkeypatch, node, message):
    monkeypatch.setattr(files, "MAX_BYTES", 1000)
    path = tmp_path / "model.a2thos"
    path.write_text("old")
    with pytest.raises(InputError, match=rf"model\.a2thos.*{message}"):
        model_file.save(model_of([node]), path)
    assert path.read_text() == "old"


def test_a_position_left_over_from_a_deleted_node_is_dropped():
    text = json.dumps({"format": "a2thos", "version": 1, "nodes": [{"id": "a"}], "layout": {"a": [1, 2], "b": [3, 4]}})
    assert model_file.loads(text).layout == {"a": (1, 2)}


def test_only_a_draft_may_be_short_of_dependencies():
    with pytest.raises(InputError, match="k is 3"):
        model_file.loads(EXAMPLE.replace('"gate": "or"', '"gate": "k_of_n", "k": 3, "draft": false', 1))
