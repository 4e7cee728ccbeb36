import pytest

from a2thos_gui.text.escaping import in_sentence, printable
from a2thos_gui.text.fitting import fitted, shortened, text_width, two_lines


def test_controls_are_spelt_out_and_real_writing_is_left_alone():
    assert printable("a\x1b[2J\n\x9b\u202eb\ud800") == r"a\x1b[2J\n\x9b\u202eb\ud800"
    joined = "می\u200cخواهم 決済 é\xa0x"
    assert printable(joined) == joined


def test_a_right_to_left_name_is_closed_off_once_after_its_last_word():
    assert in_sentence("خادم الدفع 99% x") == "خادم الدفع\u200e 99% x"
    assert in_sentence("plain 99%") == "plain 99%"


@pytest.mark.parametrize("name", ["production-database-replica-europe-west-17", "決済" * 30 + "17", "W" * 5000 + "17"])
def test_a_long_name_fits_and_keeps_its_end(name):
    for lines in ([shortened(name, 12, 120)], two_lines(name, 12, 120)):
        assert all(text_width(line, 12) <= 121 for line in lines)
        assert lines[-1].endswith("17")


def test_two_lines_break_between_words():
    assert two_lines("Customer sign-on portal", 12, 120) == ["Customer sign-on", "portal"]
    assert two_lines("db", 12, 120) == ["db"]


def test_text_shrinks_before_it_is_cut_and_a_figure_keeps_its_first_digits():
    assert fitted("database", 14, 56) == ("database", 12)
    assert fitted("99.99991234%", 14, 55) == ("99.9999…", 11)
