from fractions import Fraction

import pytest

from a2thos_gui.errors import InputError
from a2thos_gui.formats.spreadsheets.history import history_in
from a2thos_gui.formats.table_io.rows import rows_of_text
from a2thos_gui.periods.frames import Frame
from tests.formats.importing_support import imported

OPTIONS = "node,option,availability,price\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OPTIONS + "a,x,99.9,5\nb,y,1,5\n", "cell C3: .* ambiguous among percentages"),
        (OPTIONS + "a,x,99%,5\n,x,98%,4\n", 'cell B3: another level is already called "x"'),
        (OPTIONS + "a,x,99%,cheap\n", 'cell D2: "cheap" is not a price'),
        ("bundle,price,node,availability\nb,5,a,99%\n,6,c,99%\n", "cell B3: .* one price"),
        ("level,availability,qty,price\ngold,99%,1,5\ngold,98%,6,4\n", "cell B3: .* another availability"),
    ],
)
def test_a_fault_in_an_offer_names_its_cell(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        imported(tmp_path, "offers.csv", text)


def test_a_downtime_in_a_bundle_is_for_the_time_frame_of_the_nodes_catalogue(tmp_path):
    text = (
        "name,catalogue,availability\na,rack,\n\ncatalogue,level,availability,price,per\nrack,gold,99%,5,year\n\n"
        "bundle,price,node,availability\nb,5,a,876 h\n"
    )
    assert imported(tmp_path, "all.csv", text).model.bundles[0].availability == {"a": Fraction("0.9")}


@pytest.mark.parametrize("cell", ["0.1", "99.9"])
def test_a_percentage_under_a_downtime_heading(tmp_path, cell):
    model = imported(tmp_path, "nodes.csv", f"name,max downtime (%)\na,{cell}\n").model
    assert model.nodes["a"].availability == Fraction("0.999")


def test_hours_of_uptime_are_no_downtime():
    assert history_in(rows_of_text("Month,Uptime (h)\nMay,648"), Frame.MONTH).periods == [("May", "90%")]
