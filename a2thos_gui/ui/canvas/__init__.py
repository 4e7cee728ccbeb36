"""The drawing: its items, gestures and navigation."""
