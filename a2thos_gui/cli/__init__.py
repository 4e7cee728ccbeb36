"""The a2thos command."""
