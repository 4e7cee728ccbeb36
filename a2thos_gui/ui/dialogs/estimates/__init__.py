"""The editors of a node's estimate, and its section of the inspector."""
