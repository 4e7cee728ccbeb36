"""Binary decision diagrams (BDDs), for the expected figure and the minimal cut sets.

A BDD asks about one input at each level, in a fixed order, and ends at "up" or "down" (Bryant, "Graph-based algorithms
for Boolean function manipulation", 1986). Their use on fault trees follows Rauzy, "New algorithms for fault trees
analysis" (1993).
"""
