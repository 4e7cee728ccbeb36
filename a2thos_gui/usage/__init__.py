"""Availability as users see it: functions and user classes over the graph."""
