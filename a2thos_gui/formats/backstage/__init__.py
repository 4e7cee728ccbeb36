"""Backstage catalogues."""
