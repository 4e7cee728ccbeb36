"""Outage logs: tables as ticket and monitoring tools export them, and Statuspage's incidents.json."""
