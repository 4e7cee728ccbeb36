import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from tests.formats.importing_support import EXAMPLES, SAMPLES, imported, needs, warned, written
from tests.support import public_file


def test_the_voting_app():
    model = read_model([public_file("imports", "voting-app.compose.yml")]).model
    assert needs(model) == {"vote": ["redis"], "result": ["db"], "worker": ["db", "redis"], "seed": ["vote"]}
    assert [node.availability for node in model.nodes.values()] == [None] * 6


def test_compose_lists_maps_and_merge_keys():
    both = ["cache", "database"]
    expected = {"proxy": ["checkout", "storefront"], "storefront": both, "checkout": both}
    assert needs(read_model([EXAMPLES / "compose.yaml"]).model) == expected


def test_a_services_own_key_wins_over_merged_ones_and_the_first_of_those_over_the_second(tmp_path):
    text = """
x-a: &a {depends_on: [no]}
x-b: &b {depends_on: [010]}
services:
  own: {depends_on: [010], <<: *a}
  first: {<<: [*a, *b]}
  no:
  010:
"""
    assert needs(imported(tmp_path, "c.yml", text).model) == {"own": ["010"], "first": ["no"]}


def test_compose_has_other_ways_to_say_that_a_service_needs_another(tmp_path):
    text = """
include: [other.yml]
services:
  web: {links: ["db:database"], volumes_from: ["data:ro"], network_mode: "service:vpn", deploy: {replicas: 3}}
  admin: {extends: web, depends_on: {mail: {required: false}, auth: {}}}
  db:
  data:
  vpn: {network_mode: host}
"""
    result = imported(tmp_path, "c.yml", text)
    assert needs(result.model) == {"web": ["data", "db", "vpn"], "admin": ["auth", "data", "db", "vpn"]}
    for words in (("required: false", "mail"), ("elsewhere", "auth"), ("replicas", "web"), ("other.yml",)):
        assert warned(result, *words)


def test_an_override_file_adds_replaces_and_resets(tmp_path):
    base = "services: {a: {depends_on: [x]}, b: {depends_on: [x]}, c: {depends_on: [x]}, x: {}, y: {}}"
    over = "services: {a: {depends_on: [y]}, b: {depends_on: !override [y]}, c: {depends_on: !reset []}}"
    assert needs(read_model(written(tmp_path, {"1.yml": base, "2.yml": over})).model) == {"a": ["x", "y"], "b": ["y"]}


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


def test_aliases_are_never_multiplied_out(tmp_path):
    laughs = "".join(f"x-{i + 1}: &a{i + 1} [*a{i}, *a{i}, *a{i}]\n" for i in range(80))
    merges = "".join(f"y-{i + 1}: &m{i + 1} {{<<: [*m{i}, *m{i}, *m{i}]}}\n" for i in range(80))
    text = (
        f"x-0: &a0 [ha]\ny-0: &m0 {{depends_on: [db]}}\n{laughs}{merges}services: {{web: {{<<: *m80, command: *a80}}}}"
    )
    assert needs(imported(tmp_path, "c.yml", text).model) == {"web": ["db"]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("services:\n  a: {}\n  a: {}\n", 'line 3: duplicate key "a"'),
        ("services:\n  a:\n    depends-on: [b]\n", 'did you mean "depends_on"'),
        ("services:\n  a:\n    depends_on: [[b]]\n", 'line 3, service "a"'),
        ("services:\n\ta: {}\n", "indent with spaces"),
        ("services: {a: {extends: b}, b: {extends: a}}", "extends it in turn"),
        ("services: &a {a: *a}", "no finished &a"),
        ("services: " + "[" * 500, "nested more than"),
        ("apiVersion: v1\nkind: Pod\n", "neither a Compose file"),
        (
            f"x: &a {{{', '.join(f'k{i}: 1' for i in range(20_000))}}}\nservices:\n" + "  - {<<: *a}\n" * 101,
            "expand to more than",
        ),
    ],
    ids=lambda text: text[:30],
)
def test_faults(tmp_path, text, message):
    with pytest.raises(InputError) as refusal:
        imported(tmp_path, "c.yml", text)
    assert message in str(refusal.value)
