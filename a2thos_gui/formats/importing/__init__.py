"""What every reader shares: the options, the draft that it fills, and the way from a draft to a model."""
