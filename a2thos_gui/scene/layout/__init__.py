"""Automatic layout."""
