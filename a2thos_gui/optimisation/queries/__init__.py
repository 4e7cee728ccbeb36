"""The questions that the optimiser answers."""
