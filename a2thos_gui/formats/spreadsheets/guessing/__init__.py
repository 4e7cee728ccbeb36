"""Guessing what columns hold, from their headings and cells. A guess refuses nothing, so that it can be shown."""
