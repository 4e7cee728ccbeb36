"""Which parts matter most to a node."""
