"""Forms that are made from declared facts."""
