"""Reports and diagrams painted by Qt, which can set every script. No widgets, so any thread will do."""
