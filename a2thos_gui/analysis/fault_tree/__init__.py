"""A node's fault tree, simplified and split into independent modules.

A fault tree is the model's graph seen from the side of failure: "true" means down. A node that needs all its
dependencies is an OR gate here, one that needs any one is an AND gate, and the rest are voting gates.
"""
