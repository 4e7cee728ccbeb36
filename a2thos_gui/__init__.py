"""A²THOS: guaranteed availability of IT services, and the cheapest contracts that keep every promise."""

__version__ = "1.0.0"
