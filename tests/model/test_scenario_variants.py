from decimal import Decimal
from fractions import Fraction

from a2thos_gui.model.catalogue import Catalogue, Level, Option, Tier
from a2thos_gui.model.graph import Node, Scenario, model_of
from a2thos_gui.model.rules import check
from a2thos_gui.model.scenarios import apply_scenario
from a2thos_gui.periods.frames import Frame

LIST = Catalogue((Level("gold", Fraction("0.999"), (Tier(1, Decimal(10)),)),))
PART = Node("part", availability=Fraction("0.999"), catalogue="list", contract="gold", pinned="gold")
MODEL = model_of([PART], catalogues={"list": LIST})


def varied(**changes):
    model = apply_scenario(MODEL, Scenario("variant", **changes))
    check(model)
    return model.nodes["part"]


def test_another_figure_is_no_longer_todays_contract():
    assert varied(availability={"part": Fraction("0.9")}).contract is None


def test_a_price_list_of_its_own_replaces_the_catalogue_and_a_pin_to_it():
    options = (Option("basic", Fraction("0.9"), Decimal(1)),)
    part = varied(options={"part": options})
    assert (part.catalogue, part.options, part.pinned) == (None, options, None)


def test_a_choice_is_signed_in_the_time_frame_of_the_scenarios_catalogue():
    assert varied(catalogues={"list": LIST.replace(per=Frame.YEAR)}, choices={"part": "gold"}).per is Frame.YEAR
