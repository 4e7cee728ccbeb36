"""Drawings as plain shapes, so that SVG, the window and PDF all show the same picture."""
