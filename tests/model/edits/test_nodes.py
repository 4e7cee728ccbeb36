import random
from decimal import Decimal
from fractions import Fraction

from a2thos_gui.model.catalogue import Catalogue, Level, Option, Tier
from a2thos_gui.model.edits.nodes import with_gate, with_period_alone
from a2thos_gui.model.figures import offer_frame
from a2thos_gui.model.graph import Gate, Node, Scenario, model_of
from a2thos_gui.model.rules import check
from a2thos_gui.model.scenarios import apply_scenario
from a2thos_gui.periods.frames import Frame
from tests.support import known_model

FIGURE = Fraction("0.99")


def stated_frames(model):
    """The time frame of each figure and offer, today and in each scenario."""
    return [
        (
            node.id,
            isinstance(node.availability, Fraction) and (node.per or it.period),
            node.outsourced and offer_frame(it, node),
        )
        for it in (model, *(apply_scenario(model, scenario) for scenario in model.scenarios))
        for node in it.nodes.values()
    ]


def test_another_period_leaves_every_figure_in_its_time_frame():
    rng = random.Random(1)
    frames, price = [None, None, *Frame], Decimal(1)

    def catalogue():
        return Catalogue((Level("only", FIGURE, (Tier(1, price),)),), per=rng.choice(frames))

    supplies = [{}, {"catalogue": "a"}, {"catalogue": "b"}, {"options": (Option("only", FIGURE, price),)}]
    for _ in range(500):
        nodes = [
            Node(
                f"n{number}",
                per=rng.choice(frames),
                **rng.choice([{}, {"availability": FIGURE}]),
                **rng.choice(supplies),
            )
            for number in range(4)
        ]
        scenario = Scenario("other", availability={"n0": FIGURE}, catalogues={"a": catalogue()})
        catalogues = {"a": catalogue(), "b": catalogue()}
        model = model_of(nodes, period=rng.choice(list(Frame)), catalogues=catalogues, scenarios=(scenario,))
        period = rng.choice(list(Frame))
        changed = with_period_alone(model, period)
        check(changed)
        assert changed.period is period
        assert stated_frames(changed) == stated_frames(model)


def test_another_period_and_back_leaves_no_trace():
    model = known_model("running-example")
    assert with_period_alone(with_period_alone(model, Frame.YEAR), Frame.MONTH) == model


def test_a_new_k_of_n_gate_needs_a_majority():
    node = with_gate(Node("quorum", depends_on=tuple("abcde")), Gate.K_OF_N)
    assert node.k == 3
    assert with_gate(node, Gate.OR).k is None
