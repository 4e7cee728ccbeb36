"""Controls that several panels and dialogs use."""
