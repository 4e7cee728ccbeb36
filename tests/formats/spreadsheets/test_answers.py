"""Saying what a table's columns hold."""

import pytest

from a2thos_gui.errors import InputError
from tests.formats.importing_support import imported, written
from tests.formats.spreadsheets.sheet_support import AS_KEPT, answers, offers, outline, read

GREEK = "Όνομα;Χρειάζεται;Λεπτά\nshop;db;\nmail;;432"


@pytest.mark.parametrize(
    ("text", "tables", "result"),
    [
        (
            GREEK,
            answers("όνομα=name", "B=depends-on", "C=availability:min per month"),
            "shop virtual > db; mail 99/month; db ?",
        ),
        ("p,q\nshop,db", answers("p=child", "q=parent"), "db ? > shop; shop ?"),
        ("shop,db\nshop,web", answers("A=tier", "B=tier", headings=["none"]), "shop ? > db, web; db ?; web ?"),
        ("name,sla\nname,uptime\na,99%", answers(headings=["2"]), "a 99"),
        ("name,a,b\nneeds,b,\nsla,9%,8%", answers(headings=["a"]), "a 9 > b; b 8"),
        ("name,sla,uptime\na,99%,98%", answers("uptime=availability:year"), "a 98/year"),
        ("name,sla\na,99%\n  b,99%", answers("name=name"), "a 99; b 99"),
        ("name,sla\na,99%\n b,99%", answers("name=name:indented"), "a 99 > b; b 99"),
        ("name,sla,b\na,99%,x\nb,99%,", answers("C=marks:reversed"), "a 99; b 99 > a"),
        ("name,sla,availabilty\na,99%,5", answers("C=skip"), "a 99"),
        ("ακ,βκ,γκ\nx,70%,1.5", answers("A=level", "B=availability", "C=price:thousands"), "γκ: x 70 1500"),
        ("level,sla,per month,per year\nx,99%,10,100", answers("D=price:year"), "t: x 99 100"),
    ],
)
def test_the_users_word_holds(tmp_path, text, tables, result):
    model = imported(tmp_path, "t.csv", text, tables=tables).model
    assert (outline(model) or offers(model)) == result


def test_a_guess_that_is_confirmed_is_no_doubt():
    tables = answers("A=name", "B=depends on", "C=availability", "D=target")
    assert read(AS_KEPT / "japanese.csv", tables=tables).doubts == ()


def test_a_rule_can_name_its_file_or_sheet(tmp_path):
    paths = written(tmp_path, {"a.csv": "name,sla\na,99%", "b.csv": "name,sla\nb,99%"})
    assert outline(read(*paths, tables=answers("b.csv!B=target")).model) == "a 99; b ? for 99"
    with pytest.raises(InputError, match="several tables have a column B"):
        read(*paths, tables=answers("B=target"))
    assert not read(AS_KEPT / "looks.ods", tables=answers(headings=["prices!skip"])).model.catalogues


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (["B"], "COLUMN=ROLE"),
        (["B=availabilty"], 'did you mean "availability"'),
        (["B=price:fortnight"], "takes the units"),
        (["B=note:month"], "takes no unit"),
        (["slaa=target"], 'no column "slaa".*did you mean "sla"'),
        (["Other!B=target"], 'no column "B" in "Other"'),
        (["A=name", "B=name"], 'cell B1: only one column can be "name"'),
        (["A=skip"], "no column holds the nodes' names"),
        (["B=from quantity"], "cell B1: .* no use for"),
    ],
)
def test_a_wrong_rule_gets_a_clear_message(tmp_path, rules, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, "t.csv", "name,sla,needs\na,99%,", tables=answers(*rules))
