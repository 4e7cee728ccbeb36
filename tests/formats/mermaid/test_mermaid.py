import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.model.graph import PartKind
from tests.formats.importing_support import imported, needs, warned


def chart(tmp_path, body, **options):
    return imported(tmp_path, "chart", f"flowchart LR\n{body}", **options)


@pytest.mark.parametrize(
    "link",
    [
        *("-->", " ---> ", "==>", "-.->", "-..->", " --o ", " --x ", "-->|a | ", '--> |"a|b"|', " e1@--> "),
        *("-- a-b -->", "-- x==y -->", " == text ==> ", "-. v1.2 .->", ' -- "a --> b" --> ', "\n  --> "),
    ],
)
def test_each_kind_of_arrow(tmp_path, link):
    model = chart(tmp_path, f"web-1{link}db.main").model
    assert (needs(model), model.doubts) == ({"web-1": ["db.main"]}, ())


@pytest.mark.parametrize("link", ["---", "===", "-.-", "<-->", " o--o ", "-- text ---", "<-. text .->"])
def test_a_link_with_no_arrowhead_or_two_is_a_doubt(tmp_path, link):
    model = chart(tmp_path, f"a{link}b").model
    assert needs(model) == {"a": ["b"]}
    assert "no arrowhead" in model.doubts[0]


@pytest.mark.parametrize(
    "shape",
    [
        *("[R&D 1]", "(R&D 1)", "([R&D 1])", "[[R&D 1]]", "[(R&D 1)]", "((R&D 1))", "(((R&D 1)))", ">R&D 1]"),
        *("{R&D 1}", "{{R&D 1}}", "[/R&D 1/]", "[\\R&D 1/]", '["R#amp;D<br/>#49;"]', '["`**R&D**\n 1`"]'),
        *("[fa:fa-user R&D 1]:::big", '@{ shape: rect, label: "R&D 1" }'),
    ],
)
def test_each_kind_of_shape(tmp_path, shape):
    assert needs(chart(tmp_path, f"a{shape} --> b; b --> c").model) == {"R&D 1": ["b"], "b": ["c"]}


def test_chains_lists_gates_and_what_only_styles(tmp_path):
    text = """---
title: Shop
---
%%{init: {"theme": "dark"}}%%
graph TD;
  %% a --> z
  accTitle: a --> z
  a & b --> any{OR} --> c[(Orders)] & class1
  classDef big fill:#f9f,stroke:#333; c --> endpoint
  click a "https://example.com/a;b"
  a ~~~ b
"""
    result = imported(tmp_path, "a.txt", text)
    assert needs(result.model) == {"a": ["OR"], "b": ["OR"], "OR": ["Orders", "class1"], "Orders": ["endpoint"]}
    assert result.model.down_with(["class1"]) == {"class1"}
    assert result.model.nodes["Orders"].kind is PartKind.DATABASE
    assert warned(result, "invisible", '"a" → "b"')


NESTED = """shop --> data
subgraph data [Data tier]
  direction TB
  db
  subgraph Fast store
    cache
  end
end
data --> power
"""


def test_subgraphs_are_groups_and_a_link_to_one_means_all_in_it(tmp_path):
    model = chart(tmp_path, NESTED).model
    assert needs(model) == {"shop": ["Data tier"], "Data tier": ["cache", "db"], "db": ["power"], "cache": ["power"]}
    assert model.nodes["Data tier"].virtual
    groups = {group.name: (set(group.nodes) - {"Data tier"}, group.parent) for group in model.groups}
    assert groups == {"Data tier": ({"db"}, None), "Fast store": ({"cache"}, "Data tier")}


def test_turned_round_a_subgraph_is_needed_as_a_whole(tmp_path):
    expected = {"power": ["Data tier"], "Data tier": ["cache", "db"], "db": ["shop"], "cache": ["shop"]}
    assert needs(chart(tmp_path, NESTED, reverse=True).model) == expected


def test_nodes_that_share_a_label_stay_apart(tmp_path):
    assert needs(chart(tmp_path, "a --> b[DB] & c[DB]").model) == {"a": ["DB (b)", "DB (c)"]}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_each_flowchart_in_markdown_is_read_and_other_diagrams_are_doubts(tmp_path, line_end):
    text = """# Design
````text
```mermaid
graph TD
  not --> this
```
````
```mermaid
graph TD
  A[Web] --> B[API]
```
> ~~~mermaid
> flowchart
>   A[API] --> B[DB]
> ~~~
```mermaid
sequenceDiagram
  Web->>Mail: send
```
"""
    model = imported(tmp_path, "README.md", text.replace("\n", line_end)).model
    assert needs(model) == {"Web": ["API"], "API": ["DB"]}
    assert '"sequenceDiagram" in line 17' in model.doubts[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph TD\na -> b", "line 2: broken Mermaid: expected an arrow such as -->, or the end of the line"),
        ("graph TD\na -->", "expected the id of a node"),
        ("graph TD\na[web --> b\nc[x] --> d", "holds an arrow"),
        ("graph TD\na[web\nb --> c[x]", "never closed"),
        ("graph TD\nsubgraph s\na", 'has no "end"'),
        ("graph TD\na\nend", "closes no subgraph"),
        ("graph TD\n" + "subgraph s\n" * 500, "nested more than"),
        ("text\n\n```mermaid\ngraph TD\na b\n```", "line 5"),
        ("classDiagram\nA <|-- B", "only Mermaid flowcharts"),
        ("graph TD\n{0} --> {0}".format(" & ".join(f"n{i}" for i in range(1500))), "more dependencies than the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_faults(tmp_path, text, message):
    with pytest.raises(InputError) as refusal:
        imported(tmp_path, "g.mmd", text)
    assert message in str(refusal.value)
