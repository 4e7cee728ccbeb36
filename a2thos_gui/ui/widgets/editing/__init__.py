"""Fields, lists and tables that the user types or chooses in."""
