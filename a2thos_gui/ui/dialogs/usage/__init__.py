"""The editor of functions and user classes."""
