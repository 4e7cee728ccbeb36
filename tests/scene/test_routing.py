import random

import pytest

from a2thos_gui.scene.geometry import Rect, bounds
from a2thos_gui.scene.layout.layered import arrange
from a2thos_gui.scene.routing import direct_route, routes
from tests.support import known_model, seeded_model


def samples(route, count):
    start = route.points[0]
    for first, second, end in route.curves():
        for step in range(count + 1):
            t = step / count
            weights = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3
            controls = list(zip(weights, (start, first, second, end), strict=True))
            yield tuple(sum(weight * point[axis] for weight, point in controls) for axis in (0, 1))
        start = end


def inside(box, point):
    return box.holds(Rect(*point, *point))


@pytest.mark.parametrize("model", [known_model("running-example"), seeded_model("estate", 65)], ids=["example", "65"])
def test_no_edge_of_an_arranged_drawing_passes_behind_a_node(model):
    centres = arrange(model)
    boxes = [bounds([centre]).grown(-1, -1) for centre in centres.values()]
    found = routes(model, {name: Rect.around(centre) for name, centre in centres.items()})
    assert found.keys() == {(node.id, name) for node in model.nodes.values() for name in node.depends_on}
    for route in found.values():
        assert not any(inside(box, point) for point in samples(route, 20) for box in boxes)


@pytest.mark.parametrize("destination", [(0, 200), (300, 200), (300, 10), (-300, -10), (50, -200)])
def test_the_arrow_ends_on_the_rim_of_the_dependency_and_points_at_it(destination):
    route, box = direct_route(Rect.around((0, 0)), Rect.around(destination)), bounds([destination])
    assert inside(box, route.tip)
    assert not inside(box.grown(-0.1, -0.1), route.tip)
    assert not inside(box, route.points[-1])


def test_crossing_agrees_with_points_along_the_curve():
    rng, crossed = random.Random(1), 0
    for _ in range(300):
        route = direct_route(Rect.around((0, 0)), Rect.around((rng.uniform(-400, 400), rng.uniform(-400, 400))))
        x, y = rng.uniform(-150, 150), rng.uniform(-150, 150)
        box, points = Rect(x, y, x, y).grown(40, 40), [*samples(route, 300), route.tip]
        if any(inside(box, point) for point in points):
            assert route.crosses(box)
            crossed += 1
        elif not any(inside(box.grown(5, 5), point) for point in points):
            assert not route.crosses(box)
    assert 30 < crossed < 270
