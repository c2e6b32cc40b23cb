"""Writes documents: starters, schemas, and the values that the rules fill in."""
