from a2thos_gui.formats.opening import read_model
from tests.formats.importing_support import EXAMPLES, imported, needs, warned, written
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


def test_only_a_dependency_that_is_not_required_is_skipped(tmp_path):
    text = "services: {web: {depends_on: {db: {required: true}, log: {required: false}}}, db: {}, log: {}}"
    assert needs(imported(tmp_path, "c.yml", text).model) == {"web": ["db"]}


def test_a_service_needs_its_own_dependencies_and_those_that_it_inherits(tmp_path):
    text = "services: {base: {depends_on: [db]}, web: {extends: base, depends_on: [cache]}, db: {}, cache: {}}"
    assert needs(imported(tmp_path, "c.yml", text).model)["web"] == ["cache", "db"]
