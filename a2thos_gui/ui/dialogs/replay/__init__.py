"""The dialogs of the Outage log tab."""
