from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.formats.opening import read_model
from tests.formats.importing_support import EXAMPLES, imported, needs, warned, written
from tests.support import ROOT, public_file

INPUTS = ROOT / "tests" / "inputs" / "manifests"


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


def test_a_host_in_the_environment_is_needed():
    result = read_model([INPUTS / "host-in-environment.yaml", INPUTS / "host-in-environment.csv"])
    blog = analyse(result.model).nodes["blog"]
    assert (blog.guaranteed, blog.met) == (Fraction("0.989"), False)
    assert warned(result, "inferred", '"blog" → "store" (DB_HOST in environment)')


SERVICES = """
  postgres: {container_name: main-db, networks: {back: {aliases: [sql.internal]}}}
  cache: {hostname: memory, image: 'redis:7'}
"""


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("environment: [URL=postgres://u:secret@cache/postgres]", ["cache"]),
        ("environment: {URL: 'redis://postgres:secret@cache'}", ["cache"]),
        ("environment: {A: 'jdbc:postgresql://main-db:5432/x'}", ["postgres"]),
        ("environment: {A: 'Server=sql.internal;User=cache;Password=secret'}", ["postgres"]),
        ("environment: {A: 'u:secret@tcp(postgres:5432)/x'}", ["postgres"]),
        ("environment: {NODES: 'postgres:1,memory:2'}", ["cache", "postgres"]),
        ("environment: {PGHOST: '${HOST:-postgres}'}", ["postgres"]),
        ("environment: {STORE: cache}", ["cache"]),
        ("environment: {SESSION_DRIVER: cache, DB_HOST_NAME: postgres}", ["cache", "postgres"]),
        ("environment: {OPTS: '-Xmx1g -Ddb.host=postgres -Dq=failover:(nio://cache:1)?a=b'}", ["cache", "postgres"]),
        ("command: [serve, --db-host, postgres, --peer=cache:80]", ["cache", "postgres"]),
        ("entrypoint: wait-for postgres 5432", ["postgres"]),
        ("environment: {POSTGRES_USER: postgres, DB_TYPE: postgres, DIR: /var/cache/x}", None),
        ("environment: {URL: 'https://cache.example.com/postgres', CORS_ORIGIN: 'http://cache'}", None),
        ("command: clear cache", None),
        ("network_mode: 'container:main-db'", ["postgres"]),
        ("external_links: ['main-db:db']", ["postgres"]),
        ("depends_on: {cache: {required: false}}, environment: {HOST: cache}", None),
    ],
)
def test_where_a_service_is_named(tmp_path, keys, expected):
    result = imported(tmp_path, "c.yml", f"services:\n  web: {{{keys}}}{SERVICES}")
    assert needs(result.model).get("web") == expected
    assert not warned(result, "secret")


def test_a_url_of_a_service_or_of_itself_leaves_no_doubt(tmp_path):
    text = f"services:\n  web: {{environment: [API_URL=http://cache:80/x, SELF_URL=http://localhost]}}{SERVICES}"
    assert imported(tmp_path, "c.yml", text).model.nodes["web"].doubts == ()


def test_an_inferred_dependency_that_would_close_a_cycle_is_a_doubt(tmp_path):
    text = "services: {a: {depends_on: [b]}, b: {environment: [URL=http://c]}, c: {environment: [URL=http://a]}}"
    model = imported(tmp_path, "c.yml", text).model
    assert needs(model) == {"a": ["b"], "b": ["c"]}
    assert 'it may need "a" (URL in environment)' in model.nodes["c"].doubts[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("env_file: web.env", "env_file"),
        ("environment: {DB_HOST: db.example.com}", "DB_HOST"),
        ("environment: {QUEUE: 'amqp://u:secret@elsewhere/x', APP_URL: 'https://example.com'}", "(QUEUE)"),
        ("environment: [DATABASE_URL]", "DATABASE_URL"),
        ("links: ['${DB}']", "no default"),
        ("image: traefik, volumes: ['/var/run/docker.sock:/var/run/docker.sock']", "labels"),
    ],
)
def test_what_may_hide_a_dependency_is_a_doubt(tmp_path, keys, words):
    text = f"services:\n  web: {{depends_on: [cache], {keys}}}{SERVICES}"
    (doubt,) = imported(tmp_path, "c.yml", text).model.nodes["web"].doubts
    assert words in doubt


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["interpolation.yaml"], {"web": ["postgres"], "torrent": ["vpn"], "app": ["postgres"]}),
        (["external-links.yaml"], {"web": ["shared_db"]}),
        (["extends-main.yaml", "extends-lib.yaml"], {"web": ["cache"]}),
        (["extends-lib.yaml", "extends-main.yaml"], {"web": ["cache"]}),
        (["extends/app/compose.yaml", "extends/common/compose.yaml"], {"api": ["db"]}),
    ],
)
def test_variables_links_and_templates(names, expected):
    model = read_model([INPUTS / name for name in names]).model
    assert needs(model) == expected
    assert set(model.nodes) == {*expected, *(name for below in expected.values() for name in below)}


def test_a_file_of_the_same_name_in_another_folder_is_not_the_one_imported():
    model = read_model([INPUTS / "extends" / "app" / "compose.yaml"]).model
    assert any("../common/compose.yaml" in doubt for doubt in model.nodes["api"].doubts)


def test_an_included_file_lies_under_the_one_that_includes_it(tmp_path):
    files = {
        "main.yml": "include: [{path: part.yml}]\nservices: {web: {environment: {HOST: b}}, b: {}}",
        "part.yml": "services: {web: {environment: {HOST: a}}, a: {}}",
    }
    model = read_model(written(tmp_path, files)).model
    assert (needs(model), model.doubts) == ({"web": ["b"]}, ())
