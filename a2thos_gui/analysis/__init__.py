"""The guaranteed and the expected availability of a model's nodes, and what stands behind them.

`engine` is the way in. `fault_tree` splits what takes a node down into independent modules, `guarantee` finds their
worst downtime, `bdd` their probability of being down and their minimal cut sets, and `importance` ranks the parts.
"""
