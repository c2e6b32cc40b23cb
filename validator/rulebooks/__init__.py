"""Finds, loads and caches arrangements, with their tables."""
