"""Binary decision diagrams, for the expected figure and the minimal cut sets."""
