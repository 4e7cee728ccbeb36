"""Figures for the parts that are run in-house."""
