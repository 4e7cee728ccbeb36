from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.formats.exporting import write_model
from a2thos_gui.model.catalogue import Catalogue, Level, Option, Tier
from a2thos_gui.model.figures import todays_terms
from a2thos_gui.model.graph import Node, model_of
from a2thos_gui.model.terms import Terms
from tests.formats.importing_support import imported, warned

OFFICE = Terms(("Mon-Fri 08:00-18:00",))
FIGURE = Fraction("0.999")
GOLD = Level("gold", FIGURE, (Tier(1, Decimal(5)),))
BUYER = Node("a", availability=FIGURE, catalogue="line")
MODELS = {
    "node": model_of([Node("a", availability=FIGURE, terms=OFFICE)]),
    "option": model_of([Node("a", availability=FIGURE, options=(Option("gold", FIGURE, Decimal(5), OFFICE),))]),
    "level": model_of([BUYER], catalogues={"line": Catalogue((GOLD.replace(terms=OFFICE),))}),
    "catalogue": model_of([BUYER], catalogues={"line": Catalogue((GOLD,), terms=OFFICE)}),
}


@pytest.mark.parametrize("owner", MODELS)
@pytest.mark.parametrize(
    "text",
    [
        "name,availability\na,99.95%",
        "level,availability,line\nGold,99.9%,7",
        "level,availability,line\nplatinum,99.9%,7",
        "node,option,availability,price\na,gold,99.9%,7",
        "node,option,availability,price\na,other,99.5%,7",
    ],
)
def test_a_file_without_terms_never_takes_them_away(tmp_path, owner, text):
    model = imported(tmp_path, "new.csv", text, into=MODELS[owner], replace_figures=True).model
    assert todays_terms(model, model.nodes["a"]) == OFFICE


def test_kept_terms_are_named_and_new_levels_without_any_are_a_doubt(tmp_path):
    result = imported(tmp_path, "new.csv", "level,availability,line\ngold,99.9%,7\nnew,99.99%,8", into=MODELS["level"])
    assert warned(result, "model's are kept", '"gold" of "line"')
    assert '"new" of "line"' in result.model.doubts[0]


@pytest.mark.parametrize("suffix", ["dot", "xml"])
@pytest.mark.parametrize("owner", MODELS)
def test_an_export_without_terms_says_that_it_reads_back_safer(tmp_path, owner, suffix):
    model = MODELS[owner].with_nodes([Node("spare", availability=FIGURE, left_out=True)])
    losses = write_model(model, tmp_path / f"model.{suffix}")
    assert "contract terms" in losses[0]
    assert [it.rpartition(": ")[2] for it in losses if "reads back safer" in it] == ['"a"', '"spare"']
