"""The reference evaluator: typed records to findings."""
