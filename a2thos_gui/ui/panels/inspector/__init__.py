"""The inspector: the selected nodes, or else the model itself."""
