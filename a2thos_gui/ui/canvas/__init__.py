"""The canvas, where the graph is drawn and edited."""
