"""What really happened: an outage log played through the graph, and held against every promise."""
