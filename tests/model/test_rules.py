from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.model.catalogue import Catalogue, Level, Tier
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.model.rules import check

GOLD = Level("gold", Fraction("0.999"), (Tier(1, Decimal(10)),))
SERVICE, PART = Node("service", depends_on=("part",)), Node("part", catalogue="list")
SOUND = model_of([SERVICE, PART], catalogues={"list": Catalogue((GOLD,))})
ONLY_IN_PAIRS = Catalogue((GOLD.replace(prices=(Tier(2, Decimal(10)),)),))


@pytest.mark.parametrize(
    ("edited", "cause"),
    [
        (SOUND.with_nodes([PART.replace(availability=Fraction("1.001"))]), "out of range"),
        (SOUND.with_nodes([SERVICE.replace(target=Fraction("-0.001"))]), "out of range"),
        (SOUND.with_nodes([PART.replace(pinned="gold", excluded=("gold",))]), "both pinned and excluded"),
        (SOUND.with_nodes([PART.replace(depends_on=("service",))]), "cycle"),
        (SOUND.replace(catalogues={}), 'unknown catalogue "list"'),
        (SOUND.replace(catalogues={"list": ONLY_IN_PAIRS}), "no price from quantity 1"),
    ],
)
def test_a_broken_rule_is_found_afresh_and_as_an_edit_of_a_sound_model(edited, cause):
    check(SOUND)
    for sound in (None, SOUND):
        with pytest.raises(InputError, match=cause):
            check(edited, sound)
