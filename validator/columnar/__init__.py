"""Judges a long list by column, in batches. What it cannot decide goes to the reference evaluator."""
