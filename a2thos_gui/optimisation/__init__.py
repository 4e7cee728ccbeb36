"""The cheapest choice (CP-SAT), the cost frontier, and why a target is out of reach."""
