"""Results as text, JSON, HTML and tables."""
