from fractions import Fraction

from a2thos_gui.analysis.fault_tree.module_tree import Circuit, Core, Part
from a2thos_gui.analysis.guarantee.bounds import DowntimeBounds, gate_bounds
from a2thos_gui.analysis.guarantee.column_generation import pack


def test_a_core_over_unfinished_inputs_is_bounded_by_their_upper_bounds():
    parts = tuple(map(Part, "abc"))
    two_of_three = Core(Circuit(3, ((2, (0, 1)), (2, (1, 2)), (2, (0, 2)), (1, (3, 4, 5)))), parts)
    bounds = gate_bounds(two_of_three, [DowntimeBounds(part, Fraction(2), Fraction(4)) for part in parts], pack, None)
    assert (bounds.lower, bounds.upper) == (3, 6)
