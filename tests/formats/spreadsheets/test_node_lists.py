import io
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from msgspec import UNSET

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.options import ImportOptions, Relation
from a2thos_gui.formats.opening import read_model
from a2thos_gui.model.graph import Gate, Node, model_of
from a2thos_gui.periods.frames import Frame
from tests.formats.importing_support import SAMPLES, imported, needs, warned

HEAD = "name,depends on,availability,target\n"
CLEAN = HEAD + 'Café,"Web, DB",,99%\nWeb,DB,99.9%,\nDB,,99.5%,\n'
MODEL = model_of(
    [
        Node("Café", depends_on=("Web", "DB"), target=Fraction("0.99")),
        Node("Web", depends_on=("DB",), availability=Fraction("0.999")),
        Node("DB", availability=Fraction("0.995")),
    ]
)


def workbook(rows, change=lambda sheet: None):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *[CLEAN.encode(it) for it in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman")],
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\n\r\n,,,\r\n"),
        CLEAN.replace("é", "e\u0301").replace("Web,DB", " Web\xa0, db "),
        "Services, as of May\n\n" + CLEAN + "\nTotal,,199.4%,\nKept by the operations team since 2024\n",
        "Availability,2026\n" + CLEAN,
        "NAME;Depends_On;Availability (%);Target SLA\nCafé;Web, DB;;99\nWeb;DB;99,9;\nDB;-;99,5 %;n/a\n",
        "\tService\tDependencies\tSLA\tTarget\n\tCafé\tWeb; DB\t\t0.99\n\tWeb\tDB\t43 min 12 s\n\tDB\t\t≥ 99.5%\n",
        HEAD + "Café,Web;DB,,0.99\nWeb,DB,9.99E-01,\nDB,,.995,\n",
        HEAD + "Café,Web,,99%\n,DB,,\nWeb,DB,99.9%,\n" + HEAD + "DB,,99.5%,\n",
        HEAD + "Café,Web,,99%\nCafé,DB,,99%\nWeb,DB,99.9%,\nDB,,99.5%,\n",
        HEAD + 'Café,"- Web\n- DB",,99%\nWeb,[DB],99.9%,\nDB,,99.5%,\n',
        HEAD + "Café,Web and DB,,99%\nWeb,DB,99.9%,\nDB,,99.5%,\n",
        "name,depends on 1,depends on 2,availability,target,owner\nCafé,Web,DB,,99%,x\nWeb,DB,,99.9%\nDB,,,99.5%\n",
        "name,availability,target\nCafé,,99%\nWeb,99.9%\nDB,99.5%\n\nfrom,to\n".replace("from,to", "node,needs")
        + "Café,Web\nCafé,DB\nWeb,DB\n",
        workbook(
            [["Title"], [], HEAD.split(","), ["Café", "Web\nDB", None, 0.99], ["Web", "DB", 99.9], ["DB", None, 0.995]]
        ),
    ],
)
def test_a_list_gives_the_same_model_however_it_is_kept(tmp_path, content):
    assert imported(tmp_path, "list.csv", content).model == MODEL


def test_a_blank_figure_is_virtual_only_for_services_and_gates(tmp_path):
    text = "name,depends on,availability,target,gate\nTop,Shop\nShop,App,,99%\nApp,Pair\nPair,a;b,,,any\na,,99%\nb\n"
    result = imported(tmp_path, "list.csv", text)
    figures = {name: node.availability for name, node in result.model.nodes.items() if name != "a"}
    assert figures == {"Top": UNSET, "Shop": UNSET, "App": None, "Pair": UNSET, "b": None}
    assert warned(result, "cannot fail by themselves", '"Top", "Shop" and "Pair"')
    assert warned(result, "can fail by themselves", '"App"')


def test_a_table_of_pairs_has_only_parts_and_can_be_turned_round(tmp_path):
    for head in ("name,depends on", "From,To", "source,target"):
        model = imported(tmp_path, "pairs.csv", f"{head}\na,b\n").model
        assert (needs(model), model.nodes["a"].availability) == ({"a": ["b"]}, None)
        assert needs(imported(tmp_path, "pairs.csv", f"{head}\na,b\n", reverse=True).model) == {"b": ["a"]}


def test_gates_time_frames_and_names_with_commas(tmp_path):
    text = (
        'name,needs,SLA,target per year,gate\nQuorum,"a, Acme, Inc., b",,99%,Needs 2 of 3\nEither,a or b\n'
        'a,,99% a month\nb,,99%\n"Acme, Inc.",,unknown\n'
    )
    model = imported(tmp_path, "list.csv", text).model
    assert (model.nodes["Quorum"].k, model.nodes["Quorum"].depends_on) == (2, ("a", "Acme, Inc.", "b"))
    assert (model.nodes["Either"].gate, model.period, model.nodes["a"].per) == (Gate.OR, Frame.YEAR, Frame.MONTH)


def test_a_node_may_be_called_total(tmp_path):
    for text in (HEAD + "a,Total,,\nTotal,,99%,\n", "name,availability\na,9%\nTotal,99%\n\nname,needs\nTotal,a\n"):
        assert imported(tmp_path, "list.csv", text).model.nodes["Total"].availability == Fraction("0.99")


def test_a_type_column_gives_gates_only_if_it_holds_nothing_else(tmp_path):
    for kind, gate in (("", Gate.OR), ("server", Gate.AND)):
        model = imported(tmp_path, "list.csv", f"name,type,needs\na,OR,b;c\nb,{kind}\nc\n").model
        assert model.nodes["a"].gate is gate


def test_an_unquoted_decimal_comma_that_fits_the_columns_is_pointed_out(tmp_path):
    assert warned(imported(tmp_path, "list.csv", HEAD + "a,,99,9\n"), "below 50%", '"a"')


def test_dependencies_choose_between_id_and_name(tmp_path):
    model = imported(tmp_path, "list.csv", "ID,Name,Depends on,Availability\n1,Web,2,99%\n2,DB,,99%\n").model
    assert list(model.nodes) == ["1", "2"]


def test_a_dependency_with_no_row_is_not_known_and_a_near_name_is_suggested(tmp_path):
    result = imported(tmp_path, "list.csv", HEAD + "Shop,Databse,,99%\nDatabase,,99%,\n")
    assert result.model.nodes["Databse"].availability is None
    assert warned(result, 'did you mean "Database"')


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEAD + "a,,99.9%,\nb,,lots,\n", 'cell C3: "lots" is not a figure'),
        (HEAD + "a,,101,\n", "cell C2"),
        (HEAD + "a,,99,9,\n", "row 2: it has 5 cells"),
        (HEAD + "a,,99%,\na,,98%,\n", 'row 3: node "a": its availability is given twice'),
        (HEAD + ",,99%,\n", "cell A2: the row has no name"),
        (HEAD + "a,#REF!,99%,\n", "cell B2: the cell holds the error #REF!"),
        (HEAD + "a,,,99% a year\n", "cell D2"),
        (
            "name,depends on,availabilty\na,,99%\n",
            'cell C1: unknown heading "availabilty"; did you mean "availability"',
        ),
        ("name,depend ons,availability\na,b,99%\n", 'did you mean "depends on"'),
        ("name,availability,Availability\na,99%,98%\n", "cell C1: two columns"),
        ("name,depends on,gate\na,b;c,xor\n", 'cell C2: "xor" is not a gate'),
        ("name,depends on,gate\na,b;c,2 of 3\n", "it needs 2 of 3, but has 2 dependencies"),
        ("name,depends on,k\na,b;c,3\n", "has 2 dependencies"),
        (HEAD + "a,b or c,,\na,d,,\nb\nc\n", "cell B3: alternatives"),
        ("colour,size\nred,3\n", "no row of known headings"),
        (
            workbook([HEAD.split(","), ["a", None, "=1-0.001"]]),
            'sheet "Sheet", cell C2: its formula was never calculated',
        ),
        (workbook([HEAD.split(","), ["a", None, "#DIV/0!"]]), 'cell C2: "#DIV/0!" is not a figure'),
        (workbook([HEAD.split(",")])[:900], "damaged"),
    ],
)
def test_a_fault_names_its_cell(tmp_path, content, message):
    with pytest.raises(InputError) as refusal:
        imported(tmp_path, "list.csv", content)
    assert message in str(refusal.value)


def test_a_percent_cell_is_no_bare_number(tmp_path):
    def as_percent(sheet):
        sheet["C2"].number_format = "0%"

    content = workbook([HEAD.split(","), ["a", None, 1], ["b", None, 99.9]], as_percent)
    assert imported(tmp_path, "list.xlsx", content).model.nodes["a"].availability == 1


def test_the_size_limit_holds_after_unpacking(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 51 * 2**20)
    with pytest.raises(InputError, match="unpacked workbook is larger than the limit of 50 MB"):
        read_model([tmp_path / "big.xlsx"])


def test_cmdb_relations_skip_other_types_until_they_are_mapped():
    result = read_model([SAMPLES / "relations.csv"], ImportOptions(merge_cycles=True))
    assert needs(result.model)["Payroll"] == ["HR database", "app01"]
    assert result.model.nodes["Payroll"].availability is None
    assert "esx01" not in result.model.nodes
    assert warned(result, '"Hosted on::Hosts" (1 row)', "Contains::Contained by")

    relations = {"hosted on::hosts": Relation.PARENT_NEEDS_CHILD, "Contains::Contained by": Relation.CHILD_NEEDS_PARENT}
    result = read_model([SAMPLES / "relations.csv"], ImportOptions(merge_cycles=True, relations=relations))
    assert (needs(result.model)["db01"], needs(result.model)["app01"][1]) == (["Rack 4"], "esx01")
    assert not warned(result, "skipped")


def test_a_list_far_past_the_limit_is_refused_before_its_end_is_read(tmp_path):
    text = "name,sla\n" + "".join(f"n{number},99\n" for number in range(210_000)) + '"never closed'
    with pytest.raises(InputError, match="more nodes than the limit"):
        imported(tmp_path, "n.csv", text)
