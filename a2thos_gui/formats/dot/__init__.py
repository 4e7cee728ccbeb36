"""Graphviz DOT, in and out, and Terraform's graphs. An arrow points from a node to what it needs."""
