"""A choice, its cost and its guarantees, written as a CP-SAT model."""
