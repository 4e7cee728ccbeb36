"""Merging what files say into a model."""
