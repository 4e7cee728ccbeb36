"""Where nodes and edges go in the drawing. No Qt."""
