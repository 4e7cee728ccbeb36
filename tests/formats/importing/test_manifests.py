import pytest

from a2thos_gui.errors import InputError
from tests.formats.importing_support import imported, needs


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
