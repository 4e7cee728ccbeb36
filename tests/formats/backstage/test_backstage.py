from a2thos_gui.formats.opening import read_model
from tests.formats.importing_support import SAMPLES, needs, warned, written
from tests.support import public_file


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
    assert warned(result, "consumesApis", '"Orders"')
    assert warned(result, "skipped entities", "group:sales")


def test_backstage_namesakes_of_two_kinds_in_two_files_stay_apart(tmp_path):
    entity = "apiVersion: backstage.io/v1alpha1\nkind: {}\nmetadata: {{name: shop}}\nspec: {{dependsOn: [{}]}}\n"
    files = {"a.yaml": entity.format("Component", "resource:shop"), "b.yaml": entity.format("Resource", "")}
    assert needs(read_model(written(tmp_path, files)).model) == {"shop": ["resource:shop"]}
