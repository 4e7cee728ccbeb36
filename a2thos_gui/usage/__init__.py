"""Availability as users see it: functions and user classes over the graph.

A function runs along one of several paths, each a set of nodes. A user class moves between functions by its operational
profile, and the set of functions that one visit touches is its kind. The levels are those of Kaâniche, Kanoun and
Martinello, "A user-perceived availability evaluation of a web based travel agency" (2003).

A visit is taken as instant: it sees the parts as they are at one moment.
"""
