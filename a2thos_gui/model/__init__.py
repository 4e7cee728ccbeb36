"""The graph, its figures and catalogues: immutable values and their rules. No Qt, no I/O."""
