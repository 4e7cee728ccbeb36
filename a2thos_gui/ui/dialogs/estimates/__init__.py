"""The editors of a node's estimate."""
