"""Figures for the parts that are run in-house, worked out from the inputs in `a2thos_gui.model.estimate`.

`solving` works out any one estimate, and `figures` gives the engines every node's figure. No figure is rounded up.
"""
