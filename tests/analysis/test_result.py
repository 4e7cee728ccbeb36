from fractions import Fraction

import pytest

from a2thos_gui.analysis.result import Analysis, NodeResult, Verdict


@pytest.mark.parametrize(("at_most", "verdict"), [("0.99", Verdict.UNDECIDED), ("0.9899", Verdict.MISSED)])
def test_an_unfinished_result_misses_only_a_target_that_it_rules_out(at_most, verdict):
    result = NodeResult(Fraction("0.9"), False, target=Fraction("0.99"), at_most=Fraction(at_most))
    assert result.verdict is verdict
    assert not Analysis({"service": result}).all_met
