import pytest

from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.model.problems import ProblemKind, model_problems
from tests.support import MODELS, known_model, model_from


def test_each_kind_names_its_node():
    options = [{"name": "only", "availability": 0.99, "price": 1}]
    nodes = [
        {"id": "service", "depends_on": ["bare", "unknown", "quorum", "barred"], "target": 0.9},
        {"id": "bare"},
        {"id": "unknown", "availability": None, "depends_on": ["barred"]},
        {"id": "quorum", "gate": "k_of_n", "k": 2, "depends_on": ["bare"], "draft": True},
        {"id": "barred", "options": options, "excluded": ["only"]},
        {"id": "stray", "availability": 0.9},
        {"id": "visited", "availability": 0.9},
    ]
    functions = [{"id": "Browse", "paths": [{"probability": 1, "nodes": ["visited"]}]}]
    found = model_problems(model_from({"nodes": nodes, "functions": functions}))
    assert [(problem.node_id, problem.kind) for problem in found] == [
        ("bare", ProblemKind.FIGURE),
        ("unknown", ProblemKind.FIGURE),
        ("quorum", ProblemKind.GATE),
        ("barred", ProblemKind.OFFER),
        ("stray", ProblemKind.UNNEEDED),
    ]


@pytest.mark.parametrize("name", sorted(path.stem for path in MODELS.glob("*.a2thos")))
def test_the_missing_figures_are_those_that_the_engines_miss(name):
    model = known_model(name)
    listed = {
        problem.node_id for problem in model_problems(model) if problem.kind in (ProblemKind.FIGURE, ProblemKind.GATE)
    }
    assert listed == {node_id for node_id, figure in own_figures(model).items() if figure.missing}
