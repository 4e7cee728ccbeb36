import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from tests.formats.importing_support import SAMPLES, imported, needs, warned, written
from tests.support import ROOT, public_file

INPUTS = ROOT / "tests" / "inputs" / "manifests"


def test_the_claims_catalogue():
    result = read_model([public_file("imports", "backstage-claims.yaml")])
    assert (len(result.model.nodes), sum(map(len, needs(result.model).values()))) == (28, 22)
    assert warned(result, "defined elsewhere", "policy-coverage-query-service", "policy-search-index-service")


def test_backstage_references_ignore_case_and_take_their_entitys_namespace():
    result = read_model([SAMPLES / "catalog-info.yaml"])
    assert needs(result.model) == {
        "Orders": ["Orders-DB", "billing/invoices", "billing/queue"],
        "billing/invoices": ["billing/queue"],
    }
    assert warned(result, "left out entities", "group:sales")


def test_backstage_namesakes_of_two_kinds_in_two_files_stay_apart(tmp_path):
    entity = "apiVersion: backstage.io/v1alpha1\nkind: {}\nmetadata: {{name: shop}}\nspec: {{dependsOn: [{}]}}\n"
    files = {"a.yaml": entity.format("Component", "resource:shop"), "b.yaml": entity.format("Resource", "")}
    assert needs(read_model(written(tmp_path, files)).model) == {"shop": ["resource:shop"]}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("backstage-apis.yaml", {"shop": ["pay"]}),
        ("backstage-relations.json", {"shop": ["db"]}),
        ("backstage-subcomponent.yaml", {"shop": ["cart"], "cart": ["db"]}),
    ],
)
def test_apis_relations_and_subcomponents_are_followed(name, expected):
    assert needs(read_model([INPUTS / name]).model) == expected


def test_json_may_escape_an_emoji(tmp_path):
    text = (INPUTS / "backstage-relations.json").read_text().replace('"name"', r'"title":"\ud83d\uded2","name"')
    assert imported(tmp_path, "c.json", text).model.nodes["shop"].note == "🛒"


def catalogue(**specs):
    entity = "apiVersion: backstage.io/v1alpha1\nkind: Component\nmetadata: {{name: {}}}\nspec: {{{}}}\n"
    return "---\n".join(entity.format(name, spec) for name, spec in specs.items())


def test_an_api_with_no_provider_is_a_part_in_doubt(tmp_path):
    model = imported(tmp_path, "c.yaml", catalogue(shop="consumesApis: [maps]")).model
    assert needs(model) == {"shop": ["maps"]}
    assert "nothing here provides" in model.nodes["maps"].doubts[0]


def test_components_that_call_each_other_still_import(tmp_path):
    text = catalogue(a="consumesApis: [y], providesApis: [x]", b="consumesApis: [x], providesApis: [y]")
    model = imported(tmp_path, "c.yaml", text).model
    assert needs(model) == {"a": ["b"]}
    assert 'it may need "a"' in model.nodes["b"].doubts[0]
    assert needs(imported(tmp_path, "c.yaml", text, merge_cycles=True).model)["b"] == ["a + b"]


def test_a_system_is_a_group_and_whatever_needs_it_needs_its_parts(tmp_path):
    model = imported(tmp_path, "c.yaml", catalogue(a="dependsOn: [system:s]", b="system: s", c="system: s")).model
    assert needs(model) == {"a": ["s"], "s": ["b", "c"]}
    assert [(group.name, group.nodes) for group in model.groups] == [("s", ("b", "c"))]


def test_a_misspelt_relation_stops_the_import(tmp_path):
    with pytest.raises(InputError, match='did you mean "dependsOn"'):
        imported(tmp_path, "c.yaml", catalogue(a="depends_on: [b]"))
