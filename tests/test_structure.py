"""Rules about the code itself that the import contracts cannot state."""

import ast
from collections import Counter

import networkx as nx

from tests.support import ROOT

TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_bytes())
    for path in (ROOT / "a2thos_gui").rglob("*.py")
}


def test_no_class_name_means_two_things():
    names = Counter(node.name for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_no_modules_import_each_other_even_lazily():
    imports = nx.DiGraph()
    for module, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                named = {it if (it := f"{node.module}.{alias.name}") in TREES else node.module for alias in node.names}
                imports.add_edges_from((module, it) for it in named if it in TREES)
    assert [sorted(circle) for circle in nx.strongly_connected_components(imports) if len(circle) > 1] == []
