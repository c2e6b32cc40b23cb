"""Looks for a document that shows something, and lets only the engine say that it does."""
