from a2thos_gui.estimates.figures import own_figures
from a2thos_gui.reporting.figures import figures_table
from tests.support import model_from


def test_a_gate_inside_what_is_left_out_is_not_listed_as_a_part():
    nodes = [
        {"id": "top", "gate": "or", "depends_on": ["a", "region"]},
        {"id": "region", "depends_on": ["gate"], "left_out": True},
        {"id": "gate", "depends_on": ["b"]},
        *({"id": name, "availability": 0.9} for name in "ab"),
    ]
    model = model_from({"nodes": nodes})
    assert {row[0].text for row in figures_table(model, own_figures(model)).rows} == {"a", "b", "region"}
