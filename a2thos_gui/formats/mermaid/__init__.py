"""Mermaid flowcharts, alone or inside Markdown. An arrow points from a node to what it needs."""
