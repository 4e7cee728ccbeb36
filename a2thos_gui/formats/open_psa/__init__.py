"""Static coherent fault trees in the Open-PSA Model Exchange Format.

A fault tree says when things fail, and a model when they work: their OR is our AND, and "m of n failed" needs
n − m + 1 up.
"""

ATTRIBUTE_PREFIX = "a2thos-"
"""Of the attributes in which an export keeps what the format has no word for."""
