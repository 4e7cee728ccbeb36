"""Turning the model and its results into a picture, for the screen and for export."""
