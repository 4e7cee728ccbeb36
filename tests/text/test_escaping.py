from xml.etree import ElementTree

import pytest

from a2thos_gui.text.escaping import guard_formula, unguard_formula, xml_safe


@pytest.mark.parametrize("text", ["=1+1", "+a", "-a", "@a", " =a", "\ta", "\ra", "'=a", "''=a"])
def test_a_formula_is_guarded_and_comes_back(text):
    assert guard_formula(text) == "'" + text
    assert unguard_formula(guard_formula(text)) == text


@pytest.mark.parametrize("text", ["", "a=b", "'s-Hertogenbosch", "'"])
def test_other_text_is_left_alone(text):
    assert guard_formula(text) == unguard_formula(text) == text


def test_xml_holds_what_is_left():
    text = xml_safe("a\x00\x0b\x1f\ud800\uffff\tb\n", "?")
    assert ElementTree.fromstring(f"<a>{text}</a>").text == "a?????\tb\n"
