from decimal import Decimal
from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from a2thos_gui.optimisation.queries.cheapest import optimise
from a2thos_gui.periods.frames import Frame
from tests.formats.importing_support import EXAMPLES, imported, warned
from tests.support import known_model

WIDE = """Level;Availability;Minimal quantity;windows;unix
bronze;99%;1 server;1.000 €;900 €
bronze;99%;6 servers;900 €;800 €
silver;99,5%;1 server;1.300 €;1.200 €
silver;99,5%;11 servers;1.200 €;1.100 €
gold;99,8%;1 server;1.500 €;1.400 €
gold;99,8%;6 servers;1.400 €;1.300 €
"""
UNNAMED = """Availability level\tMinimal quantity\tWindows price\tUNIX price
0.99\t1 server\t1.000 €\t900 €
\t6 servers\t900 €\t800 €
0.995\t1 server\t1.300 €\t1.200 €
\t11 servers\t1.200 €\t1.100 €
0.998\t1 server\t1.500 €\t1.400 €
\t6 servers\t1.400 €\t1.250 €
"""


@pytest.mark.parametrize(
    "text",
    [
        WIDE,
        WIDE.replace(" €", ""),
        WIDE.replace(" €", " € per server / month").replace("windows;unix", "Price (windows);unix price, net"),
        WIDE.replace("Minimal quantity", "Order size"),
        WIDE.replace("Minimal quantity", "Minimal quantitty"),
        WIDE.replace(".", "").replace("windows;unix", "windows (EUR/month);Price for unix in €"),
        WIDE.replace(".", ",").replace(" €", ".00").replace("99,", "99."),
        "Offer 2026;;\n\n" + WIDE.replace("bronze;99%;6", ";;6").replace("gold;99,8%;6", ";99,8%;6") + "Total;;;9;9\n",
        WIDE.replace("Level;Availability", "Service level").replace(";99", " (99").replace("%;", "%);"),
        WIDE.replace("1 server;", "up to 5;").replace(" servers", "+").replace("Level", "Name"),
    ],
)
def test_a_price_list_gives_the_same_catalogues_however_it_is_kept(tmp_path, text):
    assert imported(tmp_path, "prices.csv", text).model.catalogues == known_model("running-example").catalogues


def test_a_new_price_list_updates_a_study_and_keeps_its_level_names(tmp_path):
    study = known_model("running-example")
    model = imported(tmp_path, "prices.tsv", UNNAMED, into=study).model
    assert (model.nodes, model.catalogues["windows"]) == (study.nodes, study.catalogues["windows"])
    gold = model.catalogues["unix"].levels[2]
    assert (list(model.catalogues), gold.name, gold.unit_price(6)) == (["windows", "unix"], "gold", 1250)


def test_new_prices_need_not_repeat_the_figures_and_a_lost_level_is_unpinned(tmp_path):
    study = known_model("running-example")
    study = study.with_nodes([study.nodes["Srv4"].replace(pinned="silver")])
    result = imported(tmp_path, "prices.csv", "level,unix\nGold,1350\n", into=study)
    assert [(it.name, it.availability) for it in result.model.catalogues["unix"].levels] == [
        ("gold", Fraction("0.998"))
    ]
    assert result.model.nodes["Srv4"].pinned is None
    assert warned(result, "no longer on offer", '"Srv4"')


def test_the_manuals_node_list_and_price_list_can_be_optimised():
    model = read_model([EXAMPLES / "prices.csv", EXAMPLES / "nodes.csv"]).model
    # The web pair and the database server share 0.85% of downtime: one at 99.5% and the other at 99.9%.
    assert (model.currency, optimise(model).cost) == ("EUR", 950 + 1600 + 1050)


def test_a_node_list_without_its_price_list_says_so():
    assert warned(read_model([EXAMPLES / "nodes.csv"]), "no price list", '"Windows"')


def test_the_heading_gives_the_time_frame_and_a_gap_means_not_on_offer(tmp_path):
    text = "level,availability per year,a,b\nlow,99%,10,-\nhigh,99.9%,20,30\n"
    catalogues = imported(tmp_path, "prices.csv", text).model.catalogues
    assert (catalogues["a"].per, [level.name for level in catalogues["b"].levels]) == (Frame.YEAR, ["high"])


def test_a_product_may_be_named_after_a_time_frame(tmp_path):
    text = "level,availability,Daily backup,Weekly backup (EUR per month)\nlow,99%,10,5\n"
    assert list(imported(tmp_path, "prices.csv", text).model.catalogues) == ["Daily backup", "Weekly backup"]


def test_the_decimal_mark_settles_an_ambiguous_price(tmp_path):
    text = "level,availability,unix\ngold,99.8%,1.400\n"
    with pytest.raises(InputError, match=r'cell C2: "1\.400" is ambiguous'):
        imported(tmp_path, "prices.csv", text)
    for mark, price in ((",", "1400"), (".", "1.4")):
        (level,) = imported(tmp_path, "prices.csv", text, decimal_mark=mark).model.catalogues["unix"].levels
        assert level.unit_price() == Decimal(price)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("bronze;99%;1 server", "bronze;99%;2 servers", 'cell D2: "bronze" of "windows" has no price from quantity 1'),
        ("6 servers;900", "1 server;900", 'cell D3: "bronze" already has another price'),
        ("bronze;99%;6", "bronze;98%;6", "cell B3"),
        ("800 €", "$800", "cell E3: this is in $"),
        ("800 €", "cheap", 'cell E3: "cheap" is not a price'),
        ("800 €", "-800", "cell E3"),
        ("windows;unix", "windows per month;unix per year", "cell E1: this is for a year"),
    ],
)
def test_a_fault_names_its_cell(tmp_path, old, new, message):
    with pytest.raises(InputError) as refusal:
        imported(tmp_path, "prices.csv", WIDE.replace(old, new))
    assert message in str(refusal.value)


def test_prices_in_another_currency_than_the_models_are_refused(tmp_path):
    with pytest.raises(InputError, match="in GBP, but the model's are in EUR"):
        imported(
            tmp_path, "prices.csv", "level,availability,unix\ngold,99%,£900\n", into=known_model("running-example")
        )


def test_a_dash_can_be_part_of_a_levels_name(tmp_path):
    model = imported(tmp_path, "p.csv", "level;sla;unix\nA-;99%;1\nA;99,9%;2").model
    assert [level.name for level in model.catalogues["unix"].levels] == ["A-", "A"]
