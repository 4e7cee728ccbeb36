"""The drawing of the graph, with no Qt: a rectangle and a card for each node, frames, layout and edge routes.

`scene.Scene` says where things are and `card.Card` what a node says. They are kept apart because results change
without anything moving. `card_shapes` turns a card and its rectangle into the plain `shapes` that the canvas, the
exports and the report all render.
"""
