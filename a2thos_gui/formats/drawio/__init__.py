"""draw.io diagrams. A shape is a part, and an arrow points from a part to what it needs."""
