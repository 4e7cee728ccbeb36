"""A drawing of a small directed graph with labelled arrows, cycles included."""

from a2thos_gui.ui.widgets.state_diagram.parts import Arrow, Vertex, VertexShape, VertexTone
from a2thos_gui.ui.widgets.state_diagram.view import StateDiagram

__all__ = ["Arrow", "StateDiagram", "Vertex", "VertexShape", "VertexTone"]
