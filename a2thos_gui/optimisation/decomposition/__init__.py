"""Models with many targets, taken service by service: a local search for choices, and Lagrangian bounds."""
