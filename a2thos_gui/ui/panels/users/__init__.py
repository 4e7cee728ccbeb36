"""The Users tab, and the dialog that edits its functions and user classes."""
