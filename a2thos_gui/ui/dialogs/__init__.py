"""Editors and questions that open in a window of their own."""
