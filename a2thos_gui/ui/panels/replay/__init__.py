"""The Outage log tab."""
