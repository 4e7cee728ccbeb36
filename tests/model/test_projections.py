from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.analysis.engine import analyse
from a2thos_gui.model.choice import Choice, apply_choice
from a2thos_gui.model.graph import Model, Node, Scenario
from a2thos_gui.model.projections import COMPARISON, GUARANTEES, OPTIMISER, REPLAY, UNREAD, USAGE
from a2thos_gui.model.usage import UserClass
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.periods.frames import Frame
from tests.support import known_model

ENGINES = {"guarantees": GUARANTEES, "usage": USAGE, "optimiser": OPTIMISER, "comparison": COMPARISON}
MODEL = known_model("three-nines").replace(scenarios=(Scenario("s"),))
A, SERVICE = MODEL.nodes["a"], MODEL.nodes["service"]
ALL = " ".join(ENGINES)


def test_every_field_is_read_by_some_engine_or_declared_unread():
    read = set().union(*(projection.fields for projection in (*ENGINES.values(), REPLAY)))
    assert {*Model.__struct_fields__, *Node.__struct_fields__} == read | UNREAD
    assert not read & UNREAD


@pytest.mark.parametrize(
    ("edited", "outdated"),
    [
        (MODEL.replace(name="new", note="new", layout={"a": (1.0, 2.0)}), ""),
        (MODEL.with_nodes([A.replace(note="new")]), ""),
        (MODEL.replace(scenarios=(Scenario("s", note="new"),)), ""),
        (MODEL.replace(scenarios=(Scenario("s", optimise=False),)), "comparison"),
        (MODEL.replace(user_classes=(UserClass("new"),)), "usage"),
        (MODEL.with_nodes([A.replace(pinned="gold")]), "optimiser comparison"),
        (MODEL.with_nodes([A.replace(excluded=("gold",))]), "optimiser comparison"),
        (MODEL.replace(bundles=known_model("bundle").bundles), ALL),
        (apply_choice(MODEL, Choice({"a": "gold", "b": "silver"})), "guarantees usage comparison"),
        (MODEL.replace(period=Frame.YEAR), ALL),
        (MODEL.with_nodes([A.replace(per=Frame.YEAR)]), ALL),
        (MODEL.with_nodes([A.replace(options=(A.options[0].replace(price=Decimal(1)), *A.options[1:]))]), ALL),
        (MODEL.with_nodes([A.replace(id="c")]), ALL),
        (MODEL.with_nodes([SERVICE.replace(availability=Fraction("0.9"))]), ALL),
        (MODEL.with_nodes([SERVICE.replace(target=Fraction("0.9"))]), ALL),
        (MODEL.with_nodes([SERVICE.replace(depends_on=("a",))]), ALL),
    ],
)
def test_an_edit_outdates_only_the_engines_that_read_it(edited, outdated):
    for name, projection in ENGINES.items():
        same = name not in outdated.split()
        assert projection.same(MODEL, edited) == projection.same(edited, MODEL) == same, name
        if not outdated or not same:
            assert (projection.of(MODEL) == projection.of(edited)) == same, name


def test_the_optimiser_is_given_todays_contracts_to_break_ties_with():
    signed = apply_choice(MODEL, Choice({"a": "gold", "b": "silver"}))
    assert OPTIMISER.of(signed).nodes == signed.nodes


def test_applying_a_level_of_another_time_frame_leaves_the_optimisers_answers():
    model = known_model("running-example")
    model = model.replace(catalogues={name: it.replace(per=Frame.YEAR) for name, it in model.catalogues.items()})
    assert OPTIMISER.same(model, apply_choice(model, Choice({"Srv1": "gold"})))


@pytest.mark.parametrize("name", ["running-example", "bundle", "three-nines"])
def test_an_engine_gives_the_same_for_its_projection(name):
    def figures(results):
        return {node_id: (it.guaranteed, it.target, it.missing_figures) for node_id, it in results.items()}

    model = known_model(name)
    assert figures(analyse(GUARANTEES.of(model)).nodes) == figures(analyse(model).nodes)
    projected, whole = optimise(OPTIMISER.of(model)), optimise(model)
    assert (projected.choice, figures(projected.nodes)) == (whole.choice, figures(whole.nodes))
