"""The same node list and price list, as different people lay them out and word them."""

import io
from fractions import Fraction

import openpyxl
import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Gate
from a2thos_gui.periods.frames import Frame
from tests.formats.importing_support import imported, needs, warned, without_doubts, written
from tests.support import known_model

PRICES = {"Windows": [(1, 900), (6, 800)], "UNIX": [(1, 1400), (6, 1200)]}


def workbook(rows, merged=(), formats=()):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, number_format in formats:
        book.active[cell].number_format = number_format
    book.save(data)
    return data.getvalue()


def tiers(model, level=0):
    return {
        name: [(tier.quantity, tier.price) for tier in it.levels[level].prices] for name, it in model.catalogues.items()
    }


@pytest.mark.parametrize(
    "text",
    [
        "Dienst;Abhängig von;Verfügbarkeit;Ziel\nShop;Web und DB;;99,5 %\nWeb;keine;99,9 %;\nDB;;99;\nSumme;;;",
        "Naam;Afhankelijk van;Beschikbaarheid;Doel\nShop;Web en DB;;99,5\nWeb;geen;99,9;\nDB;;99;",
        "NOM;DEPEND DE;Disponibilité;Objectif\nShop;Web et DB;;99,5\nWeb;;99,9;\nDB;;99;",
        "IT Service;Direct dependencies;Supplier SLA;Business target\nShop;Web,DB;;99.5\nWeb;;>99.9%;\nDB;;99;",
        "Name;Needs;Availability (target);Availability (actual)\nShop;Web,DB;99.5;\nWeb;;;99.9\nDB;;;99",
        "Name;Needs;Max downtime (min);Target;Production\nShop;Web,DB;;99.5;yes\nWeb;;43,2;;yes\nDB;;432;;no",
        "Name;Needs;SLA (downtime, % of 720 h);Target;Redundancy\nShop;Web,DB;;99.5;no\nWeb;;0.1;;N+1\nDB;;1;;no",
        "Name;Needs;SLA (excl. planned downtime);Target\nShop;Web,DB;;99.5\nWeb;;99.9;\nDB;;99;",
    ],
)
def test_node_lists_in_other_words(tmp_path, text):
    plain = "name;depends on;availability;target\nShop;Web,DB;;99.5\nWeb;;99.9;\nDB;;99;"
    assert without_doubts(imported(tmp_path, "a.csv", text).model) == imported(tmp_path, "b.csv", plain).model


@pytest.mark.parametrize("heading", ["SLA (pro Jahr)", "SLA (%/yr)", "Disponibilité par an", "Uptime per jaar"])
def test_a_yearly_figure_is_never_taken_for_a_monthly_one(tmp_path, heading):
    assert imported(tmp_path, "n.csv", f"name;{heading}\na;99,9").model.nodes["a"].per is Frame.YEAR


def test_a_limit_on_each_outage_is_no_figure(tmp_path):
    result = imported(tmp_path, "n.csv", "name;needs;Max downtime (h per incident)\na;;4")
    assert result.model.nodes["a"].availability is None


def test_a_downtime_is_for_the_time_frame_that_it_ends_up_in(tmp_path):
    study = imported(tmp_path, "n.csv", "name,sla\na,99% a week").model
    node = imported(tmp_path, "n.csv", "name,sla\na,84 min", into=study, replace_figures=True).model.nodes["a"]
    assert (node.availability, node.per) == (Fraction(119, 120), Frame.WEEK)


def test_alternatives_among_other_dependencies_get_a_gate(tmp_path):
    model = imported(tmp_path, "n.csv", "name;needs;sla\nShop;web, a or b;\nweb;;99\na;;99\nb;;99").model
    assert needs(model) == {"Shop": ["a or b", "web"], "a or b": ["a", "b"]}
    assert model.nodes["a or b"].gate is Gate.OR


def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path):
    rows = [["Our services"], ["Name", "Needs", "SLA"], ["a", "db", 0.999], ["b"], ["db", None, 0.9]]
    model = imported(tmp_path, "n.xlsx", workbook(rows, ["A1:C1", "B3:B4", "C3:C4"], [("C3", "0.0%")])).model
    assert needs(model) == {"a": ["db"], "b": ["db"]}
    assert model.nodes["b"].availability == Fraction("0.999")


def test_relation_types_are_found_under_any_heading(tmp_path):
    assert needs(imported(tmp_path, "r.csv", "Parent,Rel,Child\nDB,Used by::Depends on,App").model) == {"App": ["DB"]}


@pytest.mark.parametrize(
    "content",
    [
        "Verfügbarkeit;Mindestmenge;Preis Windows;Preis UNIX\n99%;bis 5;900 €;1.400 €\n;ab 6 Server;800 €;1.200 €",
        "Niveau;Beschikbaarheid;Aantal;Windows;UNIX\nA;99%;1 stuk;€ 900,-;€ 1.400,-\n;;vanaf 6;€ 800,-;€ 1.200,-",
        "Disponibilité;Quantité;Prix Windows (€ HT/mois);Prix UNIX\n99 %;1 à 5;900;1 400\n;plus de 5;800;1 200",
        "SLA;Qty;Windows (k€);UNIX (EUR '000)\n99%;1;0,9;1,4\n;6;0,8;1,2",
        "Product;SLA;1-5;6+\nWindows;99%;900;800\nUNIX;99%;1400;1200",
        "SLA;Windows;;UNIX;\n;1-5;6+;1-5;6+\n99%;900;800;1400;1200",
        "Level;SLA;Qty;Price\nWindows\nA;99%;1;900\n;;6;800\nUNIX\nB;99%;1;1400\n;;6;1200",
        "Qty;SLA;Windows;UNIX\n1;98%;1;2\n;99%;900;1400\n6;98%;1;2\n;99%;800;1200",
        "SLA;Max downtime (h);Response time (h);Qty;Windows;UNIX\n99%;7;8;1;900;1400\n99%;7;8;6;800;1200",
        "Product;SLA;Qty;Cores;Price (per server);Total price\n"
        "Windows;99%;1;4;900;900\n;;6;4;800;4800\nUNIX;99%;1;4;1400;1400\n;;6;4;1200;7200",
        workbook(
            [["SLA", "Qty", "Price"], [None, None, "Windows", "UNIX"], [0.99, 1, 900, 1400], [None, 6, 800, 1200]],
            ["A1:A2", "B1:B2", "C1:D1", "A3:A4"],
        ),
    ],
    ids=range(11),
)
def test_price_lists_in_other_layouts(tmp_path, content):
    assert tiers(imported(tmp_path, "prices", content).model, level=-1) == PRICES


def test_numbered_products_are_no_tiers_and_free_is_a_price(tmp_path):
    model = imported(tmp_path, "p.csv", "SLA;Server 1;Server 2\n99%;included;20").model
    assert tiers(model) == {"Server 1": [(1, 0)], "Server 2": [(1, 20)]}


def test_a_price_that_is_merged_sideways_holds_for_both_products(tmp_path):
    content = workbook([["SLA", "Windows", "UNIX"], [0.99, 900], [0.999, 1000, 1500]], ["B2:C2"])
    assert tiers(imported(tmp_path, "p.xlsx", content).model) == {"Windows": [(1, 900)], "UNIX": [(1, 900)]}


def test_products_with_a_level_alike_keep_their_own_time_frames(tmp_path):
    text = "catalogue,level,availability,price,per\nA,x,99%,1,\nB,x,99%,2,year\nC,x,99%,3,"
    assert [it.per for it in imported(tmp_path, "p.csv", text).model.catalogues.values()] == [None, Frame.YEAR, None]


def test_a_price_list_that_no_node_buys_from_is_pointed_out(tmp_path):
    result = imported(tmp_path, "p.csv", "SLA;Windows server;unix\n99%;1;2", into=known_model("running-example"))
    assert warned(result, "no node buys", '"Windows server"')
    assert not warned(result, "no node buys", "unix")


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        (["Name;Max downtime\na;43"], "B2: .* has no unit"),
        (["SLA;Price\n99%;1 € per hour\n99,9%;900 € per month"], "B3: .* for an hour"),
        (["SLA;Price\n99%;1200 €/yr\n99,9%;150 €/Monat"], "B3: .* for a year"),
        (["SLA;Price;Billing\n99%;100;monthly\n99,9%;1500;yearly"], "C3: .* for a month"),
        (["SLA;A per month\n99%;100", "SLA;B per year\n99%;1200"], "B1: .* for a month"),
        ([workbook([["SLA", "A", "B"], [0.99, 9, 9]], [], [("B2", '0 "€"'), ("C2", "[$£-809]0")])], "C2: .* in GBP"),
    ],
    ids=range(6),
)
def test_what_would_be_misread_is_refused_by_its_cell(tmp_path, contents, words):
    with pytest.raises(InputError, match=words):
        read_model(written(tmp_path, {f"file{number}": content for number, content in enumerate(contents)}))
